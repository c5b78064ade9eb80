//! Compound selectors, such as `a.next[href]`, and how they are tested against an element.

use selectors::{
    attr::{AttrSelectorOperator, CaseSensitivity, ParsedCaseSensitivity},
    parser::AnPlusB,
};

use super::steps::StepSet;
use crate::{
    html::element::{Element, Namespace},
    tokenizer::event::StartTag,
};

/// The part of a selector between two combinators.
#[derive(Default)]
pub(super) struct Compound {
    /// The step that must be enabled for this compound to match, or 0 if no combinator precedes it.
    pub(super) required_step: StepSet,
    pub(super) element: Option<Element>,
    pub(super) tests: Vec<Test>,
}

/// One simple selector of a compound.
pub(super) enum Test {
    /// A type selector whose name is not in the element table.
    Name(Box<str>),
    Root,
    NthChild(AnPlusB),
    NthOfType(AnPlusB),
    Id(Box<str>),
    Class(Box<str>),
    HasAttribute(Box<str>),
    Attribute {
        name: Box<str>,
        operator: AttrSelectorOperator,
        value: Box<str>,
        case: ParsedCaseSensitivity,
    },
    AnyOf(Vec<Compound>),
    NoneOf(Vec<Compound>),
}

/// The element being matched, with what is known about its position.
pub(super) struct ElementContext<'a, 'b> {
    pub(super) tag: &'b StartTag<'a>,
    pub(super) is_root: bool,
    /// The element's 1-based index among its siblings.
    pub(super) child_index: u32,
    /// The element's 1-based index among its siblings of the same type.
    pub(super) type_index: u32,
    /// How classes and ids are compared, which depends on quirks mode.
    pub(super) case: CaseSensitivity,
}

impl Compound {
    /// Whether an element with this name could match, judging by the name alone.
    pub(super) fn may_match(&self, element: Element) -> bool {
        let may_match = |test: &Test| match test {
            Test::AnyOf(alternatives) => {
                alternatives.iter().any(|alternative| alternative.may_match(element))
            }
            _ => true,
        };
        self.element.is_none_or(|own| own == element) && self.tests.iter().all(may_match)
    }

    /// Whether matching `element` needs its index among the siblings of its type.
    pub(super) fn counts_type(&self, element: Element) -> bool {
        let counts = |test: &Test| match test {
            Test::NthOfType(_) => true,
            Test::AnyOf(alternatives) | Test::NoneOf(alternatives) => {
                alternatives.iter().any(|alternative| alternative.counts_type(element))
            }
            _ => false,
        };
        self.may_match(element) && self.tests.iter().any(counts)
    }

    #[inline]
    pub(super) fn matches(
        &self,
        element_context: &ElementContext<'_, '_>,
        enabled: StepSet,
    ) -> bool {
        enabled & self.required_step == self.required_step
            && self.element.is_none_or(|own| own == element_context.tag.element())
            && self.tests.iter().all(|test| test.passes(element_context, enabled))
    }
}

impl Test {
    fn passes(&self, element_context: &ElementContext<'_, '_>, enabled: StepSet) -> bool {
        let tag = element_context.tag;
        let is_same =
            |one: &str, other: &str| element_context.case.eq(one.as_bytes(), other.as_bytes());
        let value_of = |name: &str| tag.find_attributes([name])[0].map(|range| tag.value(range));
        match self {
            Self::Name(name) => **name == *tag.name(),
            Self::Root => element_context.is_root,
            Self::NthChild(pattern) => is_nth(*pattern, element_context.child_index),
            Self::NthOfType(pattern) => is_nth(*pattern, element_context.type_index),
            Self::Id(id) => value_of("id").is_some_and(|own| is_same(&own, id)),
            Self::Class(class) => value_of("class")
                .is_some_and(|all| all.split_ascii_whitespace().any(|each| is_same(each, class))),
            Self::HasAttribute(name) => tag.find_attributes([name])[0].is_some(),
            Self::Attribute { name, operator, value, case } => {
                let ignores_case = match case {
                    ParsedCaseSensitivity::AsciiCaseInsensitive => true,
                    ParsedCaseSensitivity::AsciiCaseInsensitiveIfInHtmlElementInHtmlDocument => {
                        tag.namespace() == Namespace::Html
                    }
                    _ => false,
                };
                value_of(name)
                    .is_some_and(|own| operator.eval_str(&own, value, sensitivity(ignores_case)))
            }
            Self::AnyOf(alternatives) => {
                alternatives.iter().any(|alternative| alternative.matches(element_context, enabled))
            }
            Self::NoneOf(alternatives) => !alternatives
                .iter()
                .any(|alternative| alternative.matches(element_context, enabled)),
        }
    }
}

pub(super) fn is_nth(pattern: AnPlusB, index: u32) -> bool {
    i32::try_from(index).is_ok_and(|index| pattern.matches_index(index))
}

pub(super) fn sensitivity(ignores_case: bool) -> CaseSensitivity {
    if ignores_case {
        CaseSensitivity::AsciiCaseInsensitive
    } else {
        CaseSensitivity::CaseSensitive
    }
}
