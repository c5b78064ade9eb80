//! How much of a page has to be seen before a selector can be answered.

use crate::select::{
    parser_types::Component,
    query::{Link, links, looks_ahead},
};

/// What lies around an element, from the least to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    Inside,
    /// Its siblings too, and what is inside them.
    Siblings,
    Page,
}

/// Whether all is known about a `chain` once the element closes that its first link stands for.
pub(super) fn stays_inside(chain: &[Link]) -> bool {
    of_chain(chain) == Reach::Inside
}

fn of_chain(chain: &[Link]) -> Reach {
    let [first, later @ ..] = chain else { return Reach::Inside };
    let goes_beside = later.first().is_some_and(|second| second.combinator.is_sibling());
    let start = if goes_beside { Reach::Siblings } else { Reach::Inside };
    // The siblings of what the chain leads to lie within that already.
    let beyond = later.iter().map(of_link).filter(|&reach| reach == Reach::Page);
    beyond.fold(start.max(of_link(first)), Reach::max)
}

fn of_link(link: &Link) -> Reach {
    link.compound.iter().map(of_test).fold(Reach::Inside, Reach::max)
}

fn of_test(test: &Component) -> Reach {
    match test {
        _ if !looks_ahead(test) => Reach::Inside,
        Component::Nth(_) => Reach::Siblings,
        Component::Has(list) => {
            list.iter().map(|it| of_chain(&links(&it.selector))).fold(Reach::Inside, Reach::max)
        }
        Component::Is(list) | Component::Where(list) | Component::Negation(list) => {
            list.slice().iter().map(|it| of_choice(&links(it))).fold(Reach::Inside, Reach::max)
        }
        _ => Reach::Inside,
    }
}

/// The element stands at the end of this `chain`, whose start may be any of its ancestors.
fn of_choice(chain: &[Link]) -> Reach {
    match chain {
        [only] => of_link(only),
        _ if chain.iter().any(Link::looks_ahead) => Reach::Page,
        _ => Reach::Inside,
    }
}
