//! The table of elements, with their properties from the HTML standard and from browsers' default
//! style sheets.

/// A set of the flags below.
pub(crate) type ElementFlags = u32;

/// Has no content and no end tag.
pub(crate) const VOID: ElementFlags = 1;
/// In the standard's "special" category. The end tag of an inline element cannot close it.
pub(crate) const SPECIAL: ElementFlags = 1 << 1;
/// Ends the standard's "scope". Only the end tags of tables and templates can close elements
/// outside it.
pub(crate) const SCOPE_BOUNDARY: ElementFlags = 1 << 2;
/// Adds a marker to the list of active formatting elements, so formatting elements from outside it
/// are not reopened inside it.
pub(crate) const MARKER: ElementFlags = 1 << 3;
/// A formatting element: reopened if it is closed early, and closed by the adoption agency
/// algorithm.
pub(crate) const FORMATTING: ElementFlags = 1 << 4;
/// Belongs inside a table.
pub(crate) const TABLE_PART: ElementFlags = 1 << 5;
/// Closed by the end tag of any heading.
pub(crate) const HEADING: ElementFlags = 1 << 6;
/// Processed by the "in head" rules wherever it appears.
pub(crate) const HEAD_CONTENT: ElementFlags = 1 << 7;
/// Its start tag closes an open `p`.
pub(crate) const CLOSES_P: ElementFlags = 1 << 8;
/// Its end tag closes the element only if the element is in scope.
pub(crate) const CLOSES_IN_SCOPE: ElementFlags = 1 << 9;
/// Closed when the standard "generates implied end tags".
pub(crate) const IMPLIED_END: ElementFlags = 1 << 10;
/// Its start tag does not reconstruct the active formatting elements. `CLOSES_P` usually implies
/// the same, so this flag is for elements that lack that one.
pub(crate) const SKIPS_RECONSTRUCTION: ElementFlags = 1 << 11;
/// Its start tag closes any open SVG or MathML elements.
pub(crate) const EXITS_FOREIGN_CONTENT: ElementFlags = 1 << 12;
/// Its start tag clears the frameset-ok flag, so a later `frameset` is ignored.
pub(crate) const CLEARS_FRAMESET_OK: ElementFlags = 1 << 13;
/// Rendered on lines of its own.
pub(crate) const BLOCK: ElementFlags = 1 << 14;
/// Rendered with a space between its text and the neighbouring text.
pub(crate) const SEPARATES_WORDS: ElementFlags = 1 << 15;
/// Rendered with its white space preserved.
pub(crate) const PREFORMATTED: ElementFlags = 1 << 16;
/// Its content is never rendered as text.
pub(crate) const NOT_RENDERED: ElementFlags = 1 << 17;
/// Can contain a link, or changes how other links are read, as `base` and `template` do.
pub(crate) const AFFECTS_LINKS: ElementFlags = 1 << 18;

/// Each element's name and flags. The flags apply only in the HTML namespace.
///
/// Common names without flags are listed too, as are SVG and MathML names, because a listed name is
/// faster to process. The first row represents all other names.
#[rustfmt::skip]
pub(super) const ELEMENTS: &[(&str, ElementFlags)] = &[
    ("", 0),
    ("a", FORMATTING | AFFECTS_LINKS),
    ("abbr", 0),
    ("address", SPECIAL | CLOSES_P | CLOSES_IN_SCOPE | BLOCK),
    ("annotation-xml", 0),
    ("applet", SPECIAL | SCOPE_BOUNDARY | MARKER | CLOSES_IN_SCOPE | CLEARS_FRAMESET_OK),
    ("area", VOID | CLEARS_FRAMESET_OK | AFFECTS_LINKS),
    ("article", SPECIAL | CLOSES_P | CLOSES_IN_SCOPE | BLOCK),
    ("aside", SPECIAL | CLOSES_P | CLOSES_IN_SCOPE | BLOCK),
    ("audio", NOT_RENDERED | AFFECTS_LINKS),
    ("b", FORMATTING | EXITS_FOREIGN_CONTENT),
    ("base", VOID | HEAD_CONTENT | SKIPS_RECONSTRUCTION | AFFECTS_LINKS),
    ("basefont", VOID | HEAD_CONTENT | SKIPS_RECONSTRUCTION),
    ("bdi", 0),
    ("bdo", 0),
    ("bgsound", VOID | HEAD_CONTENT | SKIPS_RECONSTRUCTION),
    ("big", FORMATTING | EXITS_FOREIGN_CONTENT),
    ("blockquote", SPECIAL | CLOSES_P | CLOSES_IN_SCOPE | EXITS_FOREIGN_CONTENT | BLOCK | AFFECTS_LINKS),
    ("body", SPECIAL | EXITS_FOREIGN_CONTENT | CLEARS_FRAMESET_OK | BLOCK),
    ("br", VOID | EXITS_FOREIGN_CONTENT | CLEARS_FRAMESET_OK | BLOCK),
    ("button", SPECIAL | CLOSES_IN_SCOPE | CLEARS_FRAMESET_OK | SEPARATES_WORDS | AFFECTS_LINKS),
    ("canvas", 0),
    ("caption", SPECIAL | SCOPE_BOUNDARY | MARKER | TABLE_PART | BLOCK),
    ("center", SPECIAL | CLOSES_P | CLOSES_IN_SCOPE | EXITS_FOREIGN_CONTENT | BLOCK),
    ("circle", 0),
    ("cite", 0),
    ("clippath", 0),
    ("code", FORMATTING | EXITS_FOREIGN_CONTENT),
    ("col", VOID | TABLE_PART),
    ("colgroup", SPECIAL | TABLE_PART),
    ("data", 0),
    ("datalist", NOT_RENDERED),
    ("dd", SPECIAL | CLOSES_P | CLOSES_IN_SCOPE | IMPLIED_END | EXITS_FOREIGN_CONTENT | CLEARS_FRAMESET_OK | BLOCK),
    ("defs", 0),
    ("del", AFFECTS_LINKS),
    ("desc", 0),
    ("details", SPECIAL | CLOSES_P | CLOSES_IN_SCOPE | BLOCK),
    ("dfn", 0),
    ("dialog", CLOSES_P | CLOSES_IN_SCOPE | BLOCK),
    ("dir", SPECIAL | CLOSES_P | CLOSES_IN_SCOPE | BLOCK),
    ("div", SPECIAL | CLOSES_P | CLOSES_IN_SCOPE | EXITS_FOREIGN_CONTENT | BLOCK),
    ("dl", SPECIAL | CLOSES_P | CLOSES_IN_SCOPE | EXITS_FOREIGN_CONTENT | BLOCK),
    ("dt", SPECIAL | CLOSES_P | CLOSES_IN_SCOPE | IMPLIED_END | EXITS_FOREIGN_CONTENT | CLEARS_FRAMESET_OK | BLOCK),
    ("ellipse", 0),
    ("em", FORMATTING | EXITS_FOREIGN_CONTENT),
    ("embed", VOID | EXITS_FOREIGN_CONTENT | CLEARS_FRAMESET_OK | AFFECTS_LINKS),
    ("feimage", AFFECTS_LINKS),
    ("fieldset", SPECIAL | CLOSES_P | CLOSES_IN_SCOPE | BLOCK),
    ("figcaption", SPECIAL | CLOSES_P | CLOSES_IN_SCOPE | BLOCK),
    ("figure", SPECIAL | CLOSES_P | CLOSES_IN_SCOPE | BLOCK),
    ("font", FORMATTING),
    ("footer", SPECIAL | CLOSES_P | CLOSES_IN_SCOPE | BLOCK),
    ("foreignobject", 0),
    ("form", SPECIAL | CLOSES_P | BLOCK | AFFECTS_LINKS),
    ("frame", VOID | AFFECTS_LINKS),
    ("frameset", SPECIAL),
    ("g", 0),
    ("h1", SPECIAL | HEADING | CLOSES_P | EXITS_FOREIGN_CONTENT | BLOCK),
    ("h2", SPECIAL | HEADING | CLOSES_P | EXITS_FOREIGN_CONTENT | BLOCK),
    ("h3", SPECIAL | HEADING | CLOSES_P | EXITS_FOREIGN_CONTENT | BLOCK),
    ("h4", SPECIAL | HEADING | CLOSES_P | EXITS_FOREIGN_CONTENT | BLOCK),
    ("h5", SPECIAL | HEADING | CLOSES_P | EXITS_FOREIGN_CONTENT | BLOCK),
    ("h6", SPECIAL | HEADING | CLOSES_P | EXITS_FOREIGN_CONTENT | BLOCK),
    ("head", SPECIAL | EXITS_FOREIGN_CONTENT),
    ("header", SPECIAL | CLOSES_P | CLOSES_IN_SCOPE | BLOCK),
    ("hgroup", SPECIAL | CLOSES_P | CLOSES_IN_SCOPE | BLOCK),
    ("hr", VOID | CLOSES_P | EXITS_FOREIGN_CONTENT | CLEARS_FRAMESET_OK | BLOCK),
    ("html", SPECIAL | SCOPE_BOUNDARY),
    ("i", FORMATTING | EXITS_FOREIGN_CONTENT),
    ("iframe", SPECIAL | SKIPS_RECONSTRUCTION | CLEARS_FRAMESET_OK | NOT_RENDERED | AFFECTS_LINKS),
    ("image", VOID | CLEARS_FRAMESET_OK | AFFECTS_LINKS),
    ("img", VOID | EXITS_FOREIGN_CONTENT | CLEARS_FRAMESET_OK | AFFECTS_LINKS),
    ("input", VOID | CLEARS_FRAMESET_OK | AFFECTS_LINKS),
    ("ins", AFFECTS_LINKS),
    ("kbd", 0),
    ("keygen", VOID | CLEARS_FRAMESET_OK),
    ("label", 0),
    ("legend", BLOCK),
    ("li", SPECIAL | CLOSES_P | IMPLIED_END | EXITS_FOREIGN_CONTENT | CLEARS_FRAMESET_OK | BLOCK),
    ("line", 0),
    ("link", VOID | HEAD_CONTENT | SKIPS_RECONSTRUCTION | AFFECTS_LINKS),
    ("listing", SPECIAL | CLOSES_P | CLOSES_IN_SCOPE | EXITS_FOREIGN_CONTENT | CLEARS_FRAMESET_OK | BLOCK | PREFORMATTED),
    ("main", SPECIAL | CLOSES_P | CLOSES_IN_SCOPE | BLOCK),
    ("malignmark", 0),
    ("map", 0),
    ("mark", 0),
    ("marquee", SPECIAL | SCOPE_BOUNDARY | MARKER | CLOSES_IN_SCOPE | CLEARS_FRAMESET_OK),
    ("mask", 0),
    ("math", 0),
    ("menu", SPECIAL | CLOSES_P | CLOSES_IN_SCOPE | EXITS_FOREIGN_CONTENT | BLOCK),
    ("meta", VOID | HEAD_CONTENT | SKIPS_RECONSTRUCTION | EXITS_FOREIGN_CONTENT | AFFECTS_LINKS),
    ("metadata", 0),
    ("meter", 0),
    ("mglyph", 0),
    ("mi", 0),
    ("mn", 0),
    ("mo", 0),
    ("ms", 0),
    ("mtext", 0),
    ("nav", SPECIAL | CLOSES_P | CLOSES_IN_SCOPE | BLOCK),
    ("nobr", FORMATTING | EXITS_FOREIGN_CONTENT),
    ("noembed", SPECIAL | SKIPS_RECONSTRUCTION | NOT_RENDERED),
    ("noframes", SPECIAL | HEAD_CONTENT | SKIPS_RECONSTRUCTION | NOT_RENDERED),
    ("noscript", SPECIAL | AFFECTS_LINKS),
    ("object", SPECIAL | SCOPE_BOUNDARY | MARKER | CLOSES_IN_SCOPE | CLEARS_FRAMESET_OK | AFFECTS_LINKS),
    ("ol", SPECIAL | CLOSES_P | CLOSES_IN_SCOPE | EXITS_FOREIGN_CONTENT | BLOCK),
    ("optgroup", IMPLIED_END | BLOCK),
    ("option", IMPLIED_END | BLOCK),
    ("output", 0),
    ("p", SPECIAL | CLOSES_P | IMPLIED_END | EXITS_FOREIGN_CONTENT | BLOCK),
    ("param", VOID | SKIPS_RECONSTRUCTION),
    ("path", 0),
    ("picture", 0),
    ("plaintext", SPECIAL | CLOSES_P | BLOCK | PREFORMATTED),
    ("polygon", 0),
    ("pre", SPECIAL | CLOSES_P | CLOSES_IN_SCOPE | EXITS_FOREIGN_CONTENT | CLEARS_FRAMESET_OK | BLOCK | PREFORMATTED),
    ("progress", 0),
    ("q", AFFECTS_LINKS),
    ("rb", IMPLIED_END | SKIPS_RECONSTRUCTION),
    ("rect", 0),
    ("rp", IMPLIED_END | SKIPS_RECONSTRUCTION | NOT_RENDERED),
    ("rt", IMPLIED_END | SKIPS_RECONSTRUCTION),
    ("rtc", IMPLIED_END | SKIPS_RECONSTRUCTION),
    ("ruby", EXITS_FOREIGN_CONTENT),
    ("s", FORMATTING | EXITS_FOREIGN_CONTENT),
    ("samp", 0),
    ("script", SPECIAL | HEAD_CONTENT | SKIPS_RECONSTRUCTION | NOT_RENDERED | AFFECTS_LINKS),
    ("search", SPECIAL | CLOSES_P | CLOSES_IN_SCOPE | BLOCK),
    ("section", SPECIAL | CLOSES_P | CLOSES_IN_SCOPE | BLOCK),
    ("select", SPECIAL | SCOPE_BOUNDARY | CLOSES_IN_SCOPE | CLEARS_FRAMESET_OK | BLOCK),
    ("slot", 0),
    ("small", FORMATTING | EXITS_FOREIGN_CONTENT),
    ("source", VOID | SKIPS_RECONSTRUCTION | AFFECTS_LINKS),
    ("span", EXITS_FOREIGN_CONTENT),
    ("stop", 0),
    ("strike", FORMATTING | EXITS_FOREIGN_CONTENT),
    ("strong", FORMATTING | EXITS_FOREIGN_CONTENT),
    ("style", SPECIAL | HEAD_CONTENT | SKIPS_RECONSTRUCTION | NOT_RENDERED),
    ("sub", EXITS_FOREIGN_CONTENT),
    ("summary", SPECIAL | CLOSES_P | CLOSES_IN_SCOPE | BLOCK),
    ("sup", EXITS_FOREIGN_CONTENT),
    ("svg", 0),
    ("symbol", 0),
    ("table", SPECIAL | SCOPE_BOUNDARY | CLOSES_P | EXITS_FOREIGN_CONTENT | CLEARS_FRAMESET_OK | BLOCK),
    ("tbody", SPECIAL | TABLE_PART | BLOCK),
    ("td", SPECIAL | SCOPE_BOUNDARY | MARKER | TABLE_PART | SEPARATES_WORDS),
    ("template", SPECIAL | SCOPE_BOUNDARY | MARKER | HEAD_CONTENT | SKIPS_RECONSTRUCTION | CLEARS_FRAMESET_OK | NOT_RENDERED | AFFECTS_LINKS),
    ("text", 0),
    ("textarea", SPECIAL | SKIPS_RECONSTRUCTION | CLEARS_FRAMESET_OK | BLOCK | PREFORMATTED),
    ("tfoot", SPECIAL | TABLE_PART | BLOCK),
    ("th", SPECIAL | SCOPE_BOUNDARY | MARKER | TABLE_PART | SEPARATES_WORDS),
    ("thead", SPECIAL | TABLE_PART | BLOCK),
    ("time", 0),
    ("title", SPECIAL | HEAD_CONTENT | SKIPS_RECONSTRUCTION | BLOCK),
    ("tr", SPECIAL | TABLE_PART | BLOCK),
    ("track", VOID | SKIPS_RECONSTRUCTION | AFFECTS_LINKS),
    ("tspan", 0),
    ("tt", FORMATTING | EXITS_FOREIGN_CONTENT),
    ("u", FORMATTING | EXITS_FOREIGN_CONTENT),
    ("ul", SPECIAL | CLOSES_P | CLOSES_IN_SCOPE | EXITS_FOREIGN_CONTENT | BLOCK),
    ("use", AFFECTS_LINKS),
    ("var", EXITS_FOREIGN_CONTENT),
    ("video", NOT_RENDERED | AFFECTS_LINKS),
    ("wbr", VOID | CLEARS_FRAMESET_OK),
    ("xmp", SPECIAL | CLOSES_P | CLEARS_FRAMESET_OK | BLOCK | PREFORMATTED),
];
