//! The vocabularies of elements.

/// The vocabulary that an element belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Namespace {
    /// HTML.
    Html,
    /// SVG: `svg` and what lies in it, apart from the HTML in `foreignObject`, `desc` and `title`.
    Svg,
    /// MathML: `math` and what lies in it, apart from the HTML in its text elements.
    MathMl,
}
