//! The HTML elements that the standard treats in some special way, and how.

/// A set of the flags below.
pub(crate) type Traits = u16;

/// Never the open ancestor that an end tag closes: void, or kept track of apart from the stack.
pub(crate) const UNSTACKED: Traits = 1;
/// In the standard's "special" category: the end tag of an inline element does not reach past it.
pub(crate) const SPECIAL: Traits = 1 << 1;
/// Bounds the standard's "scope": only table and template end tags reach past it.
pub(crate) const SCOPE: Traits = 1 << 2;
/// Closed by the adoption agency algorithm.
pub(crate) const FORMATTING: Traits = 1 << 3;
/// Belongs inside a table.
pub(crate) const TABLE_PART: Traits = 1 << 4;
/// Closed by the end tag of any heading.
pub(crate) const HEADING: Traits = 1 << 5;
/// Its start tag ends SVG and MathML.
pub(crate) const BREAKS_OUT: Traits = 1 << 6;
/// Its start tag closes an open `p`.
pub(crate) const CLOSES_P: Traits = 1 << 7;
/// After its start tag, `frameset` is ignored.
pub(crate) const BARS_FRAMESET: Traits = 1 << 8;
/// Its start tag may change how the input after it is read.
pub(crate) const SWITCHES: Traits = 1 << 9;
/// Shown on lines of its own.
pub(crate) const BLOCK: Traits = 1 << 10;
/// Shown with its white space kept.
pub(crate) const PREFORMATTED: Traits = 1 << 11;
/// Hides text from the body, though that is neither a script nor raw text.
pub(crate) const UNSEEN: Traits = 1 << 12;
/// Holds a link, or bears on the links around it.
pub(crate) const LINKS: Traits = 1 << 13;
/// Its start tag closes one of its own kind just before it.
pub(crate) const SIBLING: Traits = 1 << 14;
/// Every element has this, those that are not listed too.
pub(crate) const ANY: Traits = 1 << 15;

/// Each element's name and traits. The first row is not a name that a tag can have: it marks the
/// place of an SVG or MathML integration point among HTML ancestors.
#[rustfmt::skip]
pub(super) const ELEMENTS: &[(&str, Traits)] = &[
    ("#point", SPECIAL | SCOPE),
    ("a", FORMATTING | LINKS),
    ("address", SPECIAL | CLOSES_P | BLOCK),
    ("applet", SPECIAL | SCOPE | BARS_FRAMESET),
    ("area", UNSTACKED | BARS_FRAMESET | LINKS),
    ("article", SPECIAL | CLOSES_P | BLOCK),
    ("aside", SPECIAL | CLOSES_P | BLOCK),
    ("b", FORMATTING | BREAKS_OUT),
    ("base", UNSTACKED | LINKS),
    ("basefont", UNSTACKED),
    ("bgsound", UNSTACKED),
    ("big", FORMATTING | BREAKS_OUT),
    ("blockquote", SPECIAL | BREAKS_OUT | CLOSES_P | BLOCK),
    ("body", UNSTACKED | BREAKS_OUT | BARS_FRAMESET | BLOCK),
    ("br", UNSTACKED | BREAKS_OUT | BARS_FRAMESET | BLOCK),
    ("button", SPECIAL | BARS_FRAMESET),
    ("caption", SPECIAL | SCOPE | TABLE_PART | BLOCK),
    ("center", SPECIAL | BREAKS_OUT | CLOSES_P | BLOCK),
    ("code", FORMATTING | BREAKS_OUT),
    ("col", UNSTACKED | TABLE_PART),
    ("colgroup", SPECIAL | TABLE_PART),
    ("dd", SPECIAL | BREAKS_OUT | CLOSES_P | BARS_FRAMESET | BLOCK | SIBLING),
    ("details", SPECIAL | CLOSES_P | BLOCK),
    ("dialog", SPECIAL | CLOSES_P | BLOCK),
    ("dir", SPECIAL | CLOSES_P | BLOCK),
    ("div", SPECIAL | BREAKS_OUT | CLOSES_P | BLOCK),
    ("dl", SPECIAL | BREAKS_OUT | CLOSES_P | BLOCK),
    ("dt", SPECIAL | BREAKS_OUT | CLOSES_P | BARS_FRAMESET | BLOCK | SIBLING),
    ("em", FORMATTING | BREAKS_OUT),
    ("embed", UNSTACKED | BREAKS_OUT | BARS_FRAMESET),
    ("fieldset", SPECIAL | CLOSES_P | BLOCK),
    ("figcaption", SPECIAL | CLOSES_P | BLOCK),
    ("figure", SPECIAL | CLOSES_P | BLOCK),
    ("font", FORMATTING),
    ("footer", SPECIAL | CLOSES_P | BLOCK),
    ("form", UNSTACKED | CLOSES_P | BLOCK | LINKS),
    ("frame", UNSTACKED | LINKS),
    ("frameset", UNSTACKED | SWITCHES | UNSEEN),
    ("h1", SPECIAL | HEADING | BREAKS_OUT | CLOSES_P | BLOCK),
    ("h2", SPECIAL | HEADING | BREAKS_OUT | CLOSES_P | BLOCK),
    ("h3", SPECIAL | HEADING | BREAKS_OUT | CLOSES_P | BLOCK),
    ("h4", SPECIAL | HEADING | BREAKS_OUT | CLOSES_P | BLOCK),
    ("h5", SPECIAL | HEADING | BREAKS_OUT | CLOSES_P | BLOCK),
    ("h6", SPECIAL | HEADING | BREAKS_OUT | CLOSES_P | BLOCK),
    ("head", UNSTACKED | BREAKS_OUT),
    ("header", SPECIAL | CLOSES_P | BLOCK),
    ("hgroup", SPECIAL | CLOSES_P | BLOCK),
    ("hr", UNSTACKED | BREAKS_OUT | CLOSES_P | BARS_FRAMESET | BLOCK),
    ("html", UNSTACKED),
    ("i", FORMATTING | BREAKS_OUT),
    ("iframe", SPECIAL | BARS_FRAMESET | SWITCHES | LINKS),
    ("image", UNSTACKED | BARS_FRAMESET | LINKS),
    ("img", UNSTACKED | BREAKS_OUT | BARS_FRAMESET | LINKS),
    ("input", UNSTACKED | BARS_FRAMESET),
    ("keygen", UNSTACKED | BARS_FRAMESET),
    ("legend", BLOCK),
    ("li", SPECIAL | BREAKS_OUT | CLOSES_P | BARS_FRAMESET | BLOCK | SIBLING),
    ("link", UNSTACKED | LINKS),
    ("listing", SPECIAL | BREAKS_OUT | CLOSES_P | BARS_FRAMESET | BLOCK | PREFORMATTED),
    ("main", SPECIAL | CLOSES_P | BLOCK),
    ("marquee", SPECIAL | SCOPE | BARS_FRAMESET),
    ("math", SWITCHES),
    ("menu", SPECIAL | BREAKS_OUT | CLOSES_P | BLOCK),
    ("meta", SWITCHES | UNSTACKED | BREAKS_OUT | LINKS),
    ("nav", SPECIAL | CLOSES_P | BLOCK),
    ("nobr", FORMATTING | BREAKS_OUT),
    ("noembed", SPECIAL | SWITCHES),
    ("noframes", SPECIAL | SWITCHES),
    ("noscript", SPECIAL | SWITCHES | LINKS),
    ("object", SPECIAL | SCOPE | BARS_FRAMESET),
    ("ol", SPECIAL | BREAKS_OUT | CLOSES_P | BLOCK),
    ("optgroup", BLOCK),
    ("option", BLOCK | SIBLING),
    ("p", SPECIAL | BREAKS_OUT | CLOSES_P | BLOCK | SIBLING),
    ("param", UNSTACKED),
    ("plaintext", SPECIAL | CLOSES_P | SWITCHES | BLOCK | PREFORMATTED),
    ("pre", SPECIAL | BREAKS_OUT | CLOSES_P | BARS_FRAMESET | BLOCK | PREFORMATTED),
    ("ruby", BREAKS_OUT),
    ("s", FORMATTING | BREAKS_OUT),
    ("script", SPECIAL | SWITCHES | LINKS),
    ("search", SPECIAL | CLOSES_P | BLOCK),
    ("section", SPECIAL | CLOSES_P | BLOCK),
    ("select", SPECIAL | SCOPE | BARS_FRAMESET | BLOCK),
    ("small", FORMATTING | BREAKS_OUT),
    ("source", UNSTACKED),
    ("span", BREAKS_OUT),
    ("strike", FORMATTING | BREAKS_OUT),
    ("strong", FORMATTING | BREAKS_OUT),
    ("style", SPECIAL | SWITCHES),
    ("sub", BREAKS_OUT),
    ("summary", SPECIAL | CLOSES_P | BLOCK),
    ("sup", BREAKS_OUT),
    ("svg", SWITCHES),
    ("table", SPECIAL | SCOPE | BREAKS_OUT | CLOSES_P | BARS_FRAMESET | BLOCK),
    ("tbody", SPECIAL | TABLE_PART | BLOCK),
    ("td", SPECIAL | SCOPE | TABLE_PART | SIBLING),
    ("template", SPECIAL | SCOPE | UNSEEN | LINKS),
    ("textarea", SPECIAL | BARS_FRAMESET | SWITCHES | BLOCK | PREFORMATTED),
    ("tfoot", SPECIAL | TABLE_PART | BLOCK),
    ("th", SPECIAL | SCOPE | TABLE_PART | SIBLING),
    ("thead", SPECIAL | TABLE_PART | BLOCK),
    ("title", SPECIAL | SWITCHES | BLOCK | UNSEEN),
    ("tr", SPECIAL | TABLE_PART | BLOCK | SIBLING),
    ("track", UNSTACKED),
    ("tt", FORMATTING | BREAKS_OUT),
    ("u", FORMATTING | BREAKS_OUT),
    ("ul", SPECIAL | BREAKS_OUT | CLOSES_P | BLOCK),
    ("var", BREAKS_OUT),
    ("wbr", UNSTACKED | BARS_FRAMESET),
    ("xmp", SPECIAL | CLOSES_P | BARS_FRAMESET | SWITCHES | BLOCK | PREFORMATTED),
];
