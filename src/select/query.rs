//! A parsed selector, as a *chain* of compound selectors from left to right.

use selectors::parser::Combinator;

use super::{
    error::SyntaxError,
    parser_types::{Component, PseudoElement, Selector},
};

/// One selector of a comma-separated list.
#[derive(Clone)]
pub(super) struct Query {
    /// The byte offset of the selector in its list.
    pub(super) start: usize,
    /// The chain, which has at least one part.
    pub(super) parts: Vec<ChainPart>,
    pub(super) pseudo_element: Option<PseudoElement>,
}

/// A compound selector and the combinator before it. The combinator of a chain's first part is
/// ignored.
#[derive(Clone)]
pub(super) struct ChainPart {
    pub(super) combinator: Combinator,
    pub(super) compound: Vec<Component>,
}

impl Query {
    pub(super) fn new(start: usize, selector: &Selector) -> Self {
        let (pseudo_element, components) = match selector.iter_raw_match_order().as_slice() {
            [Component::PseudoElement(pseudo_element), Component::Combinator(_), rest @ ..] => {
                (Some(pseudo_element.clone()), rest)
            }
            components => (None, components),
        };
        Self { start, parts: left_to_right(components), pseudo_element }
    }

    /// For a selector like `p ::text`, returns the chain before the space. Such a pseudo-element
    /// applies to the `p` itself as well as to its descendants, as it does in parsel, the selector
    /// library of Scrapy.
    pub(super) fn self_chain(&self) -> Option<&[ChainPart]> {
        let (last, outer) = self.parts.split_last()?;
        let is_bare = match self.pseudo_element.as_ref()? {
            // parsel treats `p *::text` like `p ::text`. It has no `::html` or `::inner-html`, so
            // for those an explicit `*` keeps its CSS meaning.
            PseudoElement::Text | PseudoElement::Attribute(_) => {
                matches!(*last.compound, [] | [Component::ExplicitUniversalType])
            }
            PseudoElement::Html | PseudoElement::InnerHtml => last.compound.is_empty(),
        };
        (is_bare && last.combinator == Combinator::Descendant && !outer.is_empty()).then_some(outer)
    }

    /// Returns the chains whose matching elements produce this selector's results.
    pub(super) fn chains(&self) -> impl Iterator<Item = &[ChainPart]> {
        self.self_chain().into_iter().chain([&*self.parts])
    }

    /// Makes the selector match its element: `p::text` and `p ::text` both become `p`.
    pub(super) fn drop_pseudo_element(&mut self) {
        if self.self_chain().is_some() {
            self.parts.pop_if(|last| last.compound.is_empty());
        }
        self.pseudo_element = None;
    }

    /// Makes the selector relative to an item, which becomes its first part. That is the part with
    /// `:scope` if there is one. Otherwise a new first part is inserted, followed by the `leading`
    /// combinator.
    pub(super) fn scoped(mut self, leading: Option<Combinator>) -> Result<Self, SyntaxError> {
        let first = &mut self.parts[0];
        if leading.is_none() && first.compound.contains(&Component::Scope) {
            first.compound.retain(|test| *test != Component::Scope);
        } else {
            first.combinator = leading.unwrap_or(Combinator::Descendant);
            self.parts.insert(0, ChainPart::new(Vec::new()));
        }
        let mut tests = self.parts.iter().flat_map(|part| &part.compound);
        if tests.any(|test| contains_test(test, |test| *test == Component::Scope)) {
            return Err(self.error("`:scope` can only start a field, outside all brackets"));
        }
        Ok(self)
    }

    /// Returns this field selector with its first part replaced by the `item` selector. The result
    /// matches every value of the field.
    pub(super) fn prefixed_with(&self, item: &Self) -> Self {
        Self { parts: [&item.parts, &self.parts[1..]].concat(), ..self.clone() }
    }

    pub(super) fn looks_ahead(&self) -> bool {
        self.parts.iter().any(ChainPart::looks_ahead)
    }

    pub(super) fn error(&self, cause: &str) -> SyntaxError {
        SyntaxError::new(self.start, cause)
    }
}

impl ChainPart {
    /// Creates the first part of a chain.
    pub(super) fn new(compound: Vec<Component>) -> Self {
        Self { combinator: Combinator::Descendant, compound }
    }

    pub(super) fn looks_ahead(&self) -> bool {
        self.compound.iter().any(looks_ahead)
    }
}

/// Whether `test` depends on anything after an element's start tag.
pub(super) fn looks_ahead(test: &Component) -> bool {
    contains_test(test, |test| match test {
        Component::Has(_) | Component::Empty | Component::NonTSPseudoClass(_) => true,
        Component::Nth(nth) => nth.ty.is_from_end() || nth.ty.is_only(),
        _ => false,
    })
}

/// Whether `wanted` accepts `test` or any test nested in it.
pub(super) fn contains_test(test: &Component, wanted: fn(&Component) -> bool) -> bool {
    let any =
        |inner: &Selector| inner.iter_raw_match_order().any(|test| contains_test(test, wanted));
    wanted(test)
        || match test {
            Component::Has(list) => list.iter().any(|relative| any(&relative.selector)),
            Component::Is(list) | Component::Where(list) | Component::Negation(list) => {
                list.slice().iter().any(any)
            }
            _ => false,
        }
}

/// Returns the chain of a nested selector, which cannot have a pseudo-element.
pub(super) fn chain_parts(selector: &Selector) -> Vec<ChainPart> {
    left_to_right(selector.iter_raw_match_order().as_slice())
}

/// Builds a chain from `components`, which the parser stores from right to left.
fn left_to_right(components: &[Component]) -> Vec<ChainPart> {
    let combinators = components.iter().rev().filter_map(Component::as_combinator);
    let compounds = components.rsplit(Component::is_combinator);
    let parts = [Combinator::Descendant].into_iter().chain(combinators).zip(compounds);
    parts
        .map(|(combinator, compound)| ChainPart { combinator, compound: compound.into() })
        .collect()
}
