//! The types that the `selectors` crate needs in order to parse.

use std::fmt;

use cssparser::{ParseError, ToCss};
use precomputed_hash::PrecomputedHash;
use selectors::parser::{self, SelectorParseErrorKind};

/// A parsed selector.
pub(super) type Selector = parser::Selector<Html>;
/// A simple selector or a combinator.
pub(super) type Component = parser::Component<Html>;

const PSEUDO_CLASSES: &str = "is where not has contains empty root scope \
    first-child last-child only-child nth-child nth-last-child \
    first-of-type last-of-type only-of-type nth-of-type nth-last-of-type";

/// Whether the pseudo-class with this lower-case `name` is supported.
pub(super) fn is_pseudo_class(name: &str) -> bool {
    PSEUDO_CLASSES.split(' ').any(|known| known == name)
}

/// Configures the `selectors` crate for the syntax that tagsift supports.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Html;

impl parser::SelectorImpl for Html {
    type ExtraMatchingData<'a> = ();
    type AttrValue = CssString;
    type Identifier = CssString;
    type LocalName = CssString;
    type NamespaceUrl = CssString;
    type NamespacePrefix = CssString;
    type BorrowedNamespaceUrl = CssString;
    type BorrowedLocalName = CssString;
    type NonTSPseudoClass = Contains;
    type PseudoElement = PseudoElement;
}

impl<'i> parser::Parser<'i> for Html {
    type Impl = Self;
    type Error = SelectorParseErrorKind;

    fn parse_is_and_where(&self) -> bool {
        true
    }

    fn parse_has(&self) -> bool {
        true
    }

    /// A browser silently drops an invalid part of `:is()`. Here it is an error like any other.
    fn allow_forgiving_selectors(&self) -> bool {
        false
    }

    fn parse_non_ts_functional_pseudo_class(
        &self,
        name: &str,
        arguments: &mut cssparser::Parser<'i>,
        _after_part: bool,
    ) -> Result<Contains, ParseError<Self::Error>> {
        if !name.eq_ignore_ascii_case("contains") {
            return Err(unsupported());
        }
        Ok(Contains((**arguments.expect_ident_or_string()?).into()))
    }

    fn parse_pseudo_element(&self, name: &str) -> Result<PseudoElement, ParseError<Self::Error>> {
        match &*name.to_ascii_lowercase() {
            "text" => Ok(PseudoElement::Text),
            "html" => Ok(PseudoElement::Html),
            "inner-html" => Ok(PseudoElement::InnerHtml),
            _ => Err(unsupported()),
        }
    }

    fn parse_functional_pseudo_element(
        &self,
        name: &str,
        arguments: &mut cssparser::Parser<'i>,
    ) -> Result<PseudoElement, ParseError<Self::Error>> {
        if !name.eq_ignore_ascii_case("attr") {
            return Err(unsupported());
        }
        Ok(PseudoElement::Attribute(
            arguments.expect_ident_or_string()?.to_ascii_lowercase().into(),
        ))
    }
}

fn unsupported() -> ParseError<SelectorParseErrorKind> {
    ParseError::custom(SelectorParseErrorKind::UnsupportedPseudoClassOrElement)
}

/// A name or a value in a selector.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct CssString(pub(super) Box<str>);

impl From<&str> for CssString {
    fn from(text: &str) -> Self {
        Self(text.into())
    }
}

impl ToCss for CssString {
    fn to_css<W: fmt::Write>(&self, out: &mut W) -> fmt::Result {
        cssparser::serialize_identifier(&self.0, out)
    }
}

impl PrecomputedHash for CssString {
    fn precomputed_hash(&self) -> u32 {
        crate::util::swar::hash(self.0.as_bytes())
    }
}

/// A pseudo-element, which selects a value of the element instead of the element itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum PseudoElement {
    Text,
    Attribute(Box<str>),
    Html,
    InnerHtml,
}

impl parser::PseudoElement for PseudoElement {}

impl ToCss for PseudoElement {
    fn to_css<W: fmt::Write>(&self, out: &mut W) -> fmt::Result {
        match self {
            Self::Text => out.write_str("::text"),
            Self::Attribute(name) => write!(out, "::attr({name})"),
            Self::Html => out.write_str("::html"),
            Self::InnerHtml => out.write_str("::inner-html"),
        }
    }
}

/// `:contains(text)`, the only supported pseudo-class that is not standard CSS.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Contains(pub(super) Box<str>);

impl parser::NonTSPseudoClass for Contains {
    fn is_active_or_hover(&self) -> bool {
        false
    }

    fn is_user_action_state(&self) -> bool {
        false
    }
}

impl ToCss for Contains {
    fn to_css<W: fmt::Write>(&self, out: &mut W) -> fmt::Result {
        out.write_str(":contains(")?;
        cssparser::serialize_string(&self.0, out)?;
        out.write_str(")")
    }
}
