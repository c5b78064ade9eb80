"""Calls the library's own feature code, by running `describe.rs` as a child process."""

import json
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]
# Each word's weight in an element that has one text block, and in an element that has several.
ClassWeights = dict[str, tuple[float, float]]


@dataclass(frozen=True)
class Outline:
    """A page as the library sees it. `index` identifies the page in later requests."""

    index: int
    # Each text block's owner node and text.
    blocks: list[tuple[int, str]]
    # Each node's parent, number of blocks and class words.
    nodes: list[tuple[int, int, list[str]]]


@dataclass(frozen=True)
class Rows:
    """The index of each block that a network scores, and a row of features for it."""

    blocks: NDArray[np.intp]
    features: Floats


class Client:
    def __init__(self) -> None:
        command = ["cargo", "run", "--quiet", "--profile", "bench", "--example", "describe"]
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(command, cwd=Path(__file__).parent, stdin=pipe, stdout=pipe)
        self.count = 0
        # The names of the first network's features, and those of the second's.
        self.feature_names: list[list[str]] = []

    def request(self, kind: str, payload: object) -> bytes:
        assert self.process.stdin and self.process.stdout
        self.process.stdin.write(json.dumps({kind: payload}).encode() + b"\n")
        self.process.stdin.flush()
        response: bytes = self.process.stdout.read(int.from_bytes(self.process.stdout.read(8), "little"))
        return response

    def outline(self, html: str) -> Outline:
        self.count += 1
        return Outline(self.count - 1, *json.loads(self.request("page", html)))

    def set_class_weights(self, class_weights: ClassWeights) -> None:
        """Sets the class weights for later requests."""
        response = self.request("weights", [[word, *it] for word, it in class_weights.items()])
        self.feature_names = json.loads(response)

    def features(self, outline: Outline, first_scores: Floats | None = None) -> Rows:
        """Returns the features of the first network or, given its scores, those of the second."""
        scores = None if first_scores is None else first_scores.tolist()
        response = self.request("features", [outline.index, scores])
        rows = np.frombuffer(response, "<f4").reshape(-1, 1 + len(self.feature_names[scores is not None]))
        return Rows(rows[:, 0].astype(np.intp), rows[:, 1:])

    def text(self, outline: Outline, first: Floats, second: Floats) -> str:
        """Returns the main text for the scores of the two networks."""
        return self.request("text", [outline.index, [first.tolist(), second.tolist()]]).decode()
