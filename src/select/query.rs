//! A parsed selector, as a chain of compounds from left to right.

use selectors::parser::Combinator;

use super::{
    error::Fault,
    parser_types::{Component, Ending, Selector},
};

/// One selector of a list.
#[derive(Clone)]
pub(super) struct Query {
    /// The byte of the list at which it starts.
    pub(super) start: usize,
    /// There is at least one.
    pub(super) links: Vec<Link>,
    pub(super) ending: Option<Ending>,
}

/// A compound, and the combinator that leads to it. That of a chain's first link means nothing.
#[derive(Clone)]
pub(super) struct Link {
    pub(super) combinator: Combinator,
    pub(super) compound: Vec<Component>,
}

impl Query {
    pub(super) fn new(start: usize, selector: &Selector) -> Self {
        let (ending, components) = match selector.iter_raw_match_order().as_slice() {
            [Component::PseudoElement(ending), Component::Combinator(_), rest @ ..] => {
                (Some(ending.clone()), rest)
            }
            components => (None, components),
        };
        Self { start, links: turned_round(components), ending }
    }

    /// What stands before the space in `p ::text`. As in parsel, such an ending is for that element
    /// itself, besides all that is inside it.
    pub(super) fn outer(&self) -> Option<&[Link]> {
        let (last, outer) = self.links.split_last()?;
        let is_bare = match self.ending.as_ref()? {
            // parsel cannot tell `p *::text` from that. It has no endings for markup.
            Ending::Text | Ending::Attribute(_) => {
                matches!(*last.compound, [] | [Component::ExplicitUniversalType])
            }
            Ending::Html | Ending::InnerHtml => last.compound.is_empty(),
        };
        (is_bare && last.combinator == Combinator::Descendant && !outer.is_empty()).then_some(outer)
    }

    /// The chains that lead to the elements which it gives, or takes its values from.
    pub(super) fn chains(&self) -> impl Iterator<Item = &[Link]> {
        self.outer().into_iter().chain([&*self.links])
    }

    /// Makes it stand for its element: `p` for `p::text` and for `p ::text`.
    pub(super) fn drop_ending(&mut self) {
        if self.outer().is_some() {
            self.links.pop_if(|last| last.compound.is_empty());
        }
        self.ending = None;
    }

    /// Makes it a field's, whose first link is the item. That is the link with `:scope`, or else one
    /// before all others, from which the `leading` combinator leads.
    pub(super) fn scoped(mut self, leading: Option<Combinator>) -> Result<Self, Fault> {
        let first = &mut self.links[0];
        if leading.is_none() && first.compound.contains(&Component::Scope) {
            first.compound.retain(|test| *test != Component::Scope);
        } else {
            first.combinator = leading.unwrap_or(Combinator::Descendant);
            self.links.insert(0, Link::new(Vec::new()));
        }
        let mut tests = self.links.iter().flat_map(|link| &link.compound);
        if tests.any(|test| involves(test, |test| *test == Component::Scope)) {
            return Err(self.fault("`:scope` can only start a field, outside all brackets"));
        }
        Ok(self)
    }

    /// A field's selector with that of an `item` for its first link. It matches all the field's values.
    pub(super) fn after(&self, item: &Self) -> Self {
        Self { links: [&item.links, &self.links[1..]].concat(), ..self.clone() }
    }

    pub(super) fn looks_ahead(&self) -> bool {
        self.links.iter().any(Link::looks_ahead)
    }

    pub(super) fn fault(&self, cause: &str) -> Fault {
        Fault::new(self.start, cause)
    }
}

impl Link {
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
    involves(test, |test| match test {
        Component::Has(_) | Component::Empty | Component::NonTSPseudoClass(_) => true,
        Component::Nth(nth) => nth.ty.is_from_end() || nth.ty.is_only(),
        _ => false,
    })
}

/// Whether `test`, or any test in its brackets, is `wanted`.
pub(super) fn involves(test: &Component, wanted: fn(&Component) -> bool) -> bool {
    let any = |inner: &Selector| inner.iter_raw_match_order().any(|test| involves(test, wanted));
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
pub(super) fn links(selector: &Selector) -> Vec<Link> {
    turned_round(selector.iter_raw_match_order().as_slice())
}

/// The `components` come from right to left.
fn turned_round(components: &[Component]) -> Vec<Link> {
    let combinators = components.iter().rev().filter_map(Component::as_combinator);
    let compounds = components.rsplit(Component::is_combinator);
    let links = [Combinator::Descendant].into_iter().chain(combinators).zip(compounds);
    links.map(|(combinator, compound)| Link { combinator, compound: compound.into() }).collect()
}
