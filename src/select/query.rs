//! A parsed selector, as a chain of compounds from left to right.

use selectors::parser::Combinator;

use super::{
    error::SyntaxError,
    parser_types::{Component, PseudoElement, Selector},
};

/// One selector of a list.
#[derive(Clone)]
pub(super) struct Query {
    /// The byte of the list at which it starts.
    pub(super) start: usize,
    /// There is at least one.
    pub(super) parts: Vec<ChainPart>,
    pub(super) pseudo_element: Option<PseudoElement>,
}

/// A compound, and the combinator that leads to it. That of a chain's first link means nothing.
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

    /// What stands before the space in `p ::text`. As in parsel, such an ending is for that element
    /// itself, besides all that is inside it.
    pub(super) fn self_chain(&self) -> Option<&[ChainPart]> {
        let (last, outer) = self.parts.split_last()?;
        let is_bare = match self.pseudo_element.as_ref()? {
            // parsel cannot tell `p *::text` from that. It has no endings for markup.
            PseudoElement::Text | PseudoElement::Attribute(_) => {
                matches!(*last.compound, [] | [Component::ExplicitUniversalType])
            }
            PseudoElement::Html | PseudoElement::InnerHtml => last.compound.is_empty(),
        };
        (is_bare && last.combinator == Combinator::Descendant && !outer.is_empty()).then_some(outer)
    }

    /// The chains that lead to the elements which it gives, or takes its values from.
    pub(super) fn chains(&self) -> impl Iterator<Item = &[ChainPart]> {
        self.self_chain().into_iter().chain([&*self.parts])
    }

    /// Makes it stand for its element: `p` for `p::text` and for `p ::text`.
    pub(super) fn drop_pseudo_element(&mut self) {
        if self.self_chain().is_some() {
            self.parts.pop_if(|last| last.compound.is_empty());
        }
        self.pseudo_element = None;
    }

    /// Makes it a field's, whose first link is the item. That is the link with `:scope`, or else one
    /// before all others, from which the `leading` combinator leads.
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

    /// A field's selector with that of an `item` for its first link. It matches all the field's values.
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
    /// The first link of a chain.
    pub(super) fn new(compound: Vec<Component>) -> Self {
        Self { combinator: Combinator::Descendant, compound }
    }

    pub(super) fn looks_ahead(&self) -> bool {
        self.compound.iter().any(looks_ahead)
    }
}

/// Whether `test` depends on what comes after an element's start tag.
pub(super) fn looks_ahead(test: &Component) -> bool {
    contains_test(test, |test| match test {
        Component::Has(_) | Component::Empty | Component::NonTSPseudoClass(_) => true,
        Component::Nth(nth) => nth.ty.is_from_end() || nth.ty.is_only(),
        _ => false,
    })
}

/// Whether `test`, or any test in its brackets, is `wanted`.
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

/// The links of a selector that stands in brackets, and so has no ending.
pub(super) fn chain_parts(selector: &Selector) -> Vec<ChainPart> {
    left_to_right(selector.iter_raw_match_order().as_slice())
}

/// The `components` come from right to left.
fn left_to_right(components: &[Component]) -> Vec<ChainPart> {
    let combinators = components.iter().rev().filter_map(Component::as_combinator);
    let compounds = components.rsplit(Component::is_combinator);
    let parts = [Combinator::Descendant].into_iter().chain(combinators).zip(compounds);
    parts
        .map(|(combinator, compound)| ChainPart { combinator, compound: compound.into() })
        .collect()
}
