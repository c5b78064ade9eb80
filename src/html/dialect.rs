//! The choice between the rules of the WHATWG standard and those of HTML 4.0.

/// Selects which rules apply where browsers differ from HTML 4.0 chapter 5.
///
/// | | `Whatwg` | `Html4` |
/// |---|---|---|
/// | Reference names | 2,231 | 252; `&lang;` and `&rang;` are U+2329 and U+232A |
/// | No `;` after a name | The longest legacy name | The whole run of letters and digits |
/// | HTTP charset against a BOM | The BOM wins | HTTP wins |
/// | `UTF-16` of unknown order | Little-endian | Big-endian |
///
/// ```
/// use tagsift::{Dialect, unescape_text};
///
/// assert_eq!(unescape_text("&euro 5 &copyright", Dialect::Whatwg), "&euro 5 ©right");
/// assert_eq!(unescape_text("&euro 5 &copyright", Dialect::Html4), "€ 5 &copyright");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// The WHATWG standard, which browsers follow.
    #[default]
    Whatwg,
    /// HTML 4.0 chapter 5, "HTML Document Representation".
    Html4,
}
