//! Sets of steps, and how a combinator hands them on from one element to others.

use std::{iter, mem};

use selectors::parser::Combinator;

/// A bit for each step of a group, or for each link of a chain.
pub(super) type StepSet = u128;

/// The steps that are enabled inside one element.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct EnabledSteps {
    /// For all that lies inside it.
    pub(super) descendants: StepSet,
    /// For each child from here on, which includes those.
    pub(super) children: StepSet,
    pub(super) next_child: StepSet,
}

impl EnabledSteps {
    /// Opens the next child. Gives the steps that it may try, and what is enabled inside it so far.
    #[inline(always)]
    pub(super) fn open_child(&mut self) -> (StepSet, Self) {
        let Self { descendants, children, .. } = *self;
        let inside = Self { descendants, children: descendants, next_child: 0 };
        (children | mem::take(&mut self.next_child), inside)
    }

    /// Enables `steps` wherever `combinator` leads from the child that has this `inside`.
    #[inline]
    pub(super) fn enable(&mut self, inside: &mut Self, combinator: Combinator, steps: StepSet) {
        match combinator {
            Combinator::Descendant => {
                inside.descendants |= steps;
                inside.children |= steps;
            }
            Combinator::NextSibling => self.next_child |= steps,
            Combinator::LaterSibling => self.children |= steps,
            _ => inside.children |= steps,
        }
    }
}

/// The number of each of `steps`.
#[inline(always)]
pub(super) fn step_indices(mut steps: StepSet) -> impl Iterator<Item = usize> {
    iter::from_fn(move || {
        let index = (steps != 0).then(|| steps.trailing_zeros() as usize);
        steps &= steps.wrapping_sub(1);
        index
    })
}
