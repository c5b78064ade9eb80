//! The one table of elements: what the standard, and a browser's own style sheet, say of each.

/// A set of the flags below.
pub(crate) type Traits = u32;

/// Has no content and no end tag.
pub(crate) const VOID: Traits = 1;
/// In the standard's "special" category: the end tag of an inline element does not reach past it.
pub(crate) const SPECIAL: Traits = 1 << 1;
/// Bounds the standard's "scope": only table and template end tags reach past it.
pub(crate) const SCOPE: Traits = 1 << 2;
/// Formatting elements from outside are not opened again inside it.
pub(crate) const MARKER: Traits = 1 << 3;
/// Opened again if it is closed early, and closed by the adoption agency algorithm.
pub(crate) const FORMATTING: Traits = 1 << 4;
/// Belongs inside a table.
pub(crate) const TABLE_PART: Traits = 1 << 5;
/// Closed by the end tag of any heading.
pub(crate) const HEADING: Traits = 1 << 6;
/// Follows the rules of the head wherever it stands.
pub(crate) const HEAD_CONTENT: Traits = 1 << 7;
/// Its start tag closes an open `p`.
pub(crate) const CLOSES_P: Traits = 1 << 8;
/// Its end tag closes it if it is in scope.
pub(crate) const BLOCK_END: Traits = 1 << 9;
/// Closed when the standard "generates implied end tags".
pub(crate) const IMPLIED_END: Traits = 1 << 10;
/// Its start tag opens no formatting elements again, though it closes no `p`.
pub(crate) const KEEPS_CLOSED: Traits = 1 << 11;
/// Its start tag ends SVG and MathML.
pub(crate) const BREAKS_OUT: Traits = 1 << 12;
/// After its start tag, `frameset` is ignored.
pub(crate) const BARS_FRAMESET: Traits = 1 << 13;
/// Shown on lines of its own.
pub(crate) const BLOCK: Traits = 1 << 14;
/// Shown apart from the words beside it.
pub(crate) const APART: Traits = 1 << 15;
/// Shown with its white space kept.
pub(crate) const PREFORMATTED: Traits = 1 << 16;
/// Its content is never shown as text.
pub(crate) const UNREAD: Traits = 1 << 17;
/// May hold a link, or bears on the links around it.
pub(crate) const LINKS: Traits = 1 << 18;

/// Each element's name and traits, which only hold in HTML. Common names with none are here too, and
/// those of SVG and MathML, since a listed name is quicker to follow. The first row stands for all
/// other names.
#[rustfmt::skip]
pub(super) const ELEMENTS: &[(&str, Traits)] = &[
    ("", 0),
    ("a", FORMATTING | LINKS),
    ("abbr", 0),
    ("address", SPECIAL | CLOSES_P | BLOCK_END | BLOCK),
    ("annotation-xml", 0),
    ("applet", SPECIAL | SCOPE | MARKER | BLOCK_END | BARS_FRAMESET),
    ("area", VOID | BARS_FRAMESET | LINKS),
    ("article", SPECIAL | CLOSES_P | BLOCK_END | BLOCK),
    ("aside", SPECIAL | CLOSES_P | BLOCK_END | BLOCK),
    ("audio", UNREAD | LINKS),
    ("b", FORMATTING | BREAKS_OUT),
    ("base", VOID | HEAD_CONTENT | KEEPS_CLOSED | LINKS),
    ("basefont", VOID | HEAD_CONTENT | KEEPS_CLOSED),
    ("bdi", 0),
    ("bdo", 0),
    ("bgsound", VOID | HEAD_CONTENT | KEEPS_CLOSED),
    ("big", FORMATTING | BREAKS_OUT),
    ("blockquote", SPECIAL | CLOSES_P | BLOCK_END | BREAKS_OUT | BLOCK | LINKS),
    ("body", SPECIAL | BREAKS_OUT | BARS_FRAMESET | BLOCK),
    ("br", VOID | BREAKS_OUT | BARS_FRAMESET | BLOCK),
    ("button", SPECIAL | BLOCK_END | BARS_FRAMESET | APART | LINKS),
    ("canvas", 0),
    ("caption", SPECIAL | SCOPE | MARKER | TABLE_PART | BLOCK),
    ("center", SPECIAL | CLOSES_P | BLOCK_END | BREAKS_OUT | BLOCK),
    ("circle", 0),
    ("cite", 0),
    ("clippath", 0),
    ("code", FORMATTING | BREAKS_OUT),
    ("col", VOID | TABLE_PART),
    ("colgroup", SPECIAL | TABLE_PART),
    ("data", 0),
    ("datalist", UNREAD),
    ("dd", SPECIAL | CLOSES_P | BLOCK_END | IMPLIED_END | BREAKS_OUT | BARS_FRAMESET | BLOCK),
    ("defs", 0),
    ("del", LINKS),
    ("desc", 0),
    ("details", SPECIAL | CLOSES_P | BLOCK_END | BLOCK),
    ("dfn", 0),
    ("dialog", CLOSES_P | BLOCK_END | BLOCK),
    ("dir", SPECIAL | CLOSES_P | BLOCK_END | BLOCK),
    ("div", SPECIAL | CLOSES_P | BLOCK_END | BREAKS_OUT | BLOCK),
    ("dl", SPECIAL | CLOSES_P | BLOCK_END | BREAKS_OUT | BLOCK),
    ("dt", SPECIAL | CLOSES_P | BLOCK_END | IMPLIED_END | BREAKS_OUT | BARS_FRAMESET | BLOCK),
    ("ellipse", 0),
    ("em", FORMATTING | BREAKS_OUT),
    ("embed", VOID | BREAKS_OUT | BARS_FRAMESET | LINKS),
    ("feimage", LINKS),
    ("fieldset", SPECIAL | CLOSES_P | BLOCK_END | BLOCK),
    ("figcaption", SPECIAL | CLOSES_P | BLOCK_END | BLOCK),
    ("figure", SPECIAL | CLOSES_P | BLOCK_END | BLOCK),
    ("font", FORMATTING),
    ("footer", SPECIAL | CLOSES_P | BLOCK_END | BLOCK),
    ("foreignobject", 0),
    ("form", SPECIAL | CLOSES_P | BLOCK | LINKS),
    ("frame", VOID | LINKS),
    ("frameset", SPECIAL),
    ("g", 0),
    ("h1", SPECIAL | HEADING | CLOSES_P | BREAKS_OUT | BLOCK),
    ("h2", SPECIAL | HEADING | CLOSES_P | BREAKS_OUT | BLOCK),
    ("h3", SPECIAL | HEADING | CLOSES_P | BREAKS_OUT | BLOCK),
    ("h4", SPECIAL | HEADING | CLOSES_P | BREAKS_OUT | BLOCK),
    ("h5", SPECIAL | HEADING | CLOSES_P | BREAKS_OUT | BLOCK),
    ("h6", SPECIAL | HEADING | CLOSES_P | BREAKS_OUT | BLOCK),
    ("head", SPECIAL | BREAKS_OUT),
    ("header", SPECIAL | CLOSES_P | BLOCK_END | BLOCK),
    ("hgroup", SPECIAL | CLOSES_P | BLOCK_END | BLOCK),
    ("hr", VOID | CLOSES_P | BREAKS_OUT | BARS_FRAMESET | BLOCK),
    ("html", SPECIAL | SCOPE),
    ("i", FORMATTING | BREAKS_OUT),
    ("iframe", SPECIAL | KEEPS_CLOSED | BARS_FRAMESET | UNREAD | LINKS),
    ("image", VOID | BARS_FRAMESET | LINKS),
    ("img", VOID | BREAKS_OUT | BARS_FRAMESET | LINKS),
    ("input", VOID | BARS_FRAMESET | LINKS),
    ("ins", LINKS),
    ("kbd", 0),
    ("keygen", VOID | BARS_FRAMESET),
    ("label", 0),
    ("legend", BLOCK),
    ("li", SPECIAL | CLOSES_P | IMPLIED_END | BREAKS_OUT | BARS_FRAMESET | BLOCK),
    ("line", 0),
    ("link", VOID | HEAD_CONTENT | KEEPS_CLOSED | LINKS),
    ("listing", SPECIAL | CLOSES_P | BLOCK_END | BREAKS_OUT | BARS_FRAMESET | BLOCK | PREFORMATTED),
    ("main", SPECIAL | CLOSES_P | BLOCK_END | BLOCK),
    ("malignmark", 0),
    ("map", 0),
    ("mark", 0),
    ("marquee", SPECIAL | SCOPE | MARKER | BLOCK_END | BARS_FRAMESET),
    ("mask", 0),
    ("math", 0),
    ("menu", SPECIAL | CLOSES_P | BLOCK_END | BREAKS_OUT | BLOCK),
    ("meta", VOID | HEAD_CONTENT | KEEPS_CLOSED | BREAKS_OUT | LINKS),
    ("metadata", 0),
    ("meter", 0),
    ("mglyph", 0),
    ("mi", 0),
    ("mn", 0),
    ("mo", 0),
    ("ms", 0),
    ("mtext", 0),
    ("nav", SPECIAL | CLOSES_P | BLOCK_END | BLOCK),
    ("nobr", FORMATTING | BREAKS_OUT),
    ("noembed", SPECIAL | KEEPS_CLOSED | UNREAD),
    ("noframes", SPECIAL | HEAD_CONTENT | KEEPS_CLOSED | UNREAD),
    ("noscript", SPECIAL | LINKS),
    ("object", SPECIAL | SCOPE | MARKER | BLOCK_END | BARS_FRAMESET | LINKS),
    ("ol", SPECIAL | CLOSES_P | BLOCK_END | BREAKS_OUT | BLOCK),
    ("optgroup", IMPLIED_END | BLOCK),
    ("option", IMPLIED_END | BLOCK),
    ("output", 0),
    ("p", SPECIAL | CLOSES_P | IMPLIED_END | BREAKS_OUT | BLOCK),
    ("param", VOID | KEEPS_CLOSED),
    ("path", 0),
    ("picture", 0),
    ("plaintext", SPECIAL | CLOSES_P | BLOCK | PREFORMATTED),
    ("polygon", 0),
    ("pre", SPECIAL | CLOSES_P | BLOCK_END | BREAKS_OUT | BARS_FRAMESET | BLOCK | PREFORMATTED),
    ("progress", 0),
    ("q", LINKS),
    ("rb", IMPLIED_END | KEEPS_CLOSED),
    ("rect", 0),
    ("rp", IMPLIED_END | KEEPS_CLOSED | UNREAD),
    ("rt", IMPLIED_END | KEEPS_CLOSED),
    ("rtc", IMPLIED_END | KEEPS_CLOSED),
    ("ruby", BREAKS_OUT),
    ("s", FORMATTING | BREAKS_OUT),
    ("samp", 0),
    ("script", SPECIAL | HEAD_CONTENT | KEEPS_CLOSED | UNREAD | LINKS),
    ("search", SPECIAL | CLOSES_P | BLOCK_END | BLOCK),
    ("section", SPECIAL | CLOSES_P | BLOCK_END | BLOCK),
    ("select", SPECIAL | SCOPE | BLOCK_END | BARS_FRAMESET | BLOCK),
    ("slot", 0),
    ("small", FORMATTING | BREAKS_OUT),
    ("source", VOID | KEEPS_CLOSED | LINKS),
    ("span", BREAKS_OUT),
    ("stop", 0),
    ("strike", FORMATTING | BREAKS_OUT),
    ("strong", FORMATTING | BREAKS_OUT),
    ("style", SPECIAL | HEAD_CONTENT | KEEPS_CLOSED | UNREAD),
    ("sub", BREAKS_OUT),
    ("summary", SPECIAL | CLOSES_P | BLOCK_END | BLOCK),
    ("sup", BREAKS_OUT),
    ("svg", 0),
    ("symbol", 0),
    ("table", SPECIAL | SCOPE | CLOSES_P | BREAKS_OUT | BARS_FRAMESET | BLOCK),
    ("tbody", SPECIAL | TABLE_PART | BLOCK),
    ("td", SPECIAL | SCOPE | MARKER | TABLE_PART | APART),
    ("template", SPECIAL | SCOPE | MARKER | HEAD_CONTENT | KEEPS_CLOSED | BARS_FRAMESET | UNREAD | LINKS),
    ("text", 0),
    ("textarea", SPECIAL | KEEPS_CLOSED | BARS_FRAMESET | BLOCK | PREFORMATTED),
    ("tfoot", SPECIAL | TABLE_PART | BLOCK),
    ("th", SPECIAL | SCOPE | MARKER | TABLE_PART | APART),
    ("thead", SPECIAL | TABLE_PART | BLOCK),
    ("time", 0),
    ("title", SPECIAL | HEAD_CONTENT | KEEPS_CLOSED | BLOCK),
    ("tr", SPECIAL | TABLE_PART | BLOCK),
    ("track", VOID | KEEPS_CLOSED | LINKS),
    ("tspan", 0),
    ("tt", FORMATTING | BREAKS_OUT),
    ("u", FORMATTING | BREAKS_OUT),
    ("ul", SPECIAL | CLOSES_P | BLOCK_END | BREAKS_OUT | BLOCK),
    ("use", LINKS),
    ("var", BREAKS_OUT),
    ("video", UNREAD | LINKS),
    ("wbr", VOID | BARS_FRAMESET),
    ("xmp", SPECIAL | CLOSES_P | BARS_FRAMESET | BLOCK | PREFORMATTED),
];
