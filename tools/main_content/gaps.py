"""Weighs the blocks for the second network, so that its loss counts a gap as an error.

F1 hardly notices a short line, but a reader notices one that is missing from the middle of the text.
"""

import numpy as np
from client import Floats, Rows
from examples import AUGMENTED_WEIGHT, Example, Flags

# The weight of the gaps of one page falls from the first of `GAP_WEIGHTS` to the second, as the share of the
# content in its top path group rises over `TOP_GROUP_SHARES`. On a mixed page a short line is usually part of
# the text. Between the similar paragraphs of an article it is usually an advert or a caption.
GAP_WEIGHTS, TOP_GROUP_SHARES = (4, 0.2), (0.3, 0.7)
# The weight of the boilerplate between the kept blocks of one page.
INTRUSION_WEIGHT = 0.1
# A page's weight for each missing block falls by this power of their number. Above 1, the network first learns
# to complete the pages that are nearly complete, and does not keep everything on the others.
GAP_EXPONENT = 1.5
# The first network's threshold.
LIKELY = 0.45


def weights_with_gaps(example: Example, first_scores: Floats, rows: Rows, names: list[str]) -> Floats:
    """Returns the example's weights, raised for the blocks inside its main content.

    `rows` has the features of the second network, which have these `names`.
    """
    is_content = example.labels > 0
    found = np.flatnonzero(is_content & (first_scores >= LIKELY))
    if not example.page.text or not example.weights.any() or len(found) < 2 or not len(rows.blocks):
        return example.weights
    is_inside = np.zeros_like(is_content)
    is_inside[found[0] : found[-1]] = True
    missing, intruding = (is_inside & is_content) * (1 - first_scores), is_inside & ~is_content
    features = dict(zip(names, rows.features.T))
    missing[rows.blocks[is_optional(features)]] = 0
    gap_weight = float(np.interp(features["page: top group share"][0], TOP_GROUP_SHARES, GAP_WEIGHTS))
    extra = gap_weight * missing / (1 + missing.sum()) ** GAP_EXPONENT
    extra += INTRUSION_WEIGHT * intruding / (1 + intruding.sum())
    weights: Floats = example.weights + (AUGMENTED_WEIGHT if example.augmentation else 1) * extra
    return weights


def is_optional(features: dict[str, Floats]) -> Flags:
    """Returns whether each row is a caption, an author, a date, a button's label or a "Read more:" link.

    The labelled sets disagree on these, and the text reads well without them, so a missing one is no gap.
    """

    def has(name: str) -> Flags:
        return features[name] > 0.5

    is_in_figure = has("ancestor: figure") & ~has("ancestor: table") & ~has("markup: code")
    is_label = has("markup: controls") & (features["text: size"] < np.log2(32))
    others = ("class: caption", "class: author", "markup: time", "markup: labelled link")
    optional: Flags = np.any([is_in_figure, is_label, *map(has, others)], axis=0)
    return optional
