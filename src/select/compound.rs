//! What one element must be like, and whether it is.

use selectors::{
    attr::{AttrSelectorOperator, CaseSensitivity, ParsedCaseSensitivity},
    parser::AnPlusB,
};

use super::steps::Steps;
use crate::{
    html::element::{Element, Namespace},
    tokenizer::event::StartTag,
};

/// The part of a selector between two combinators.
#[derive(Clone, Default)]
pub(super) struct Compound {
    /// The step that has to be enabled, if a combinator comes before it.
    pub(super) gate: Steps,
    pub(super) element: Option<Element>,
    pub(super) tests: Vec<Test>,
}

#[derive(Clone)]
pub(super) enum Test {
    /// For a name that is not in the table of elements.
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

/// An element that is being matched.
pub(super) struct Subject<'a, 'b> {
    pub(super) tag: &'b StartTag<'a>,
    pub(super) is_root: bool,
    /// Its number among its siblings, and among those of its name, from 1.
    pub(super) child: u32,
    pub(super) of_type: u32,
    /// How classes and ids compare, which depends on quirks mode.
    pub(super) case: CaseSensitivity,
}

impl Compound {
    /// Whether an `element` of that name can match, whatever else is true of it.
    pub(super) fn admits(&self, element: Element) -> bool {
        let admits = |test: &Test| match test {
            Test::AnyOf(choices) => choices.iter().any(|choice| choice.admits(element)),
            _ => true,
        };
        self.element.is_none_or(|own| own == element) && self.tests.iter().all(admits)
    }

    /// Whether it needs to know the number of an `element` of that name among its like.
    pub(super) fn counts_type(&self, element: Element) -> bool {
        let counts = |test: &Test| match test {
            Test::NthOfType(_) => true,
            Test::AnyOf(choices) | Test::NoneOf(choices) => {
                choices.iter().any(|choice| choice.counts_type(element))
            }
            _ => false,
        };
        self.admits(element) && self.tests.iter().any(counts)
    }

    #[inline]
    pub(super) fn matches(&self, subject: &Subject<'_, '_>, enabled: Steps) -> bool {
        enabled & self.gate == self.gate
            && self.element.is_none_or(|own| own == subject.tag.element())
            && self.tests.iter().all(|test| test.passes(subject, enabled))
    }
}

impl Test {
    fn passes(&self, subject: &Subject<'_, '_>, enabled: Steps) -> bool {
        let tag = subject.tag;
        let is_same = |one: &str, other: &str| subject.case.eq(one.as_bytes(), other.as_bytes());
        let value_of = |name: &str| tag.find_attributes([name])[0].map(|range| tag.value(range));
        match self {
            Self::Name(name) => **name == *tag.name(),
            Self::Root => subject.is_root,
            Self::NthChild(pattern) => is_nth(*pattern, subject.child),
            Self::NthOfType(pattern) => is_nth(*pattern, subject.of_type),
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
            Self::AnyOf(choices) => choices.iter().any(|choice| choice.matches(subject, enabled)),
            Self::NoneOf(choices) => !choices.iter().any(|choice| choice.matches(subject, enabled)),
        }
    }
}

pub(super) fn is_nth(pattern: AnPlusB, number: u32) -> bool {
    i32::try_from(number).is_ok_and(|number| pattern.matches_index(number))
}

pub(super) fn sensitivity(ignores_case: bool) -> CaseSensitivity {
    if ignores_case {
        CaseSensitivity::AsciiCaseInsensitive
    } else {
        CaseSensitivity::CaseSensitive
    }
}
