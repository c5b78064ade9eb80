//! Bitsets of steps, and how combinators pass them from one element to others.

use std::{iter, mem};

use selectors::parser::Combinator;

/// One bit for each step of a group, or for each part of a field's path.
pub(super) type StepSet = u128;

/// The steps that are enabled inside one element.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct EnabledSteps {
    /// Enabled for all descendants.
    pub(super) descendants: StepSet,
    /// Enabled for every later child. This includes `descendants`.
    pub(super) children: StepSet,
    pub(super) next_child: StepSet,
}

impl EnabledSteps {
    /// Advances to the next child. Returns the steps to test it against, and the initial state
    /// inside it.
    #[inline(always)]
    pub(super) fn open_child(&mut self) -> (StepSet, Self) {
        let Self { descendants, children, .. } = *self;
        let inside = Self { descendants, children: descendants, next_child: 0 };
        (children | mem::take(&mut self.next_child), inside)
    }

    /// Enables `steps` for the elements that `combinator` leads to from the current child, whose
    /// state is `inside`.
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

/// Iterates over the indices of the set bits of `steps`.
#[inline(always)]
pub(super) fn step_indices(mut steps: StepSet) -> impl Iterator<Item = usize> {
    iter::from_fn(move || {
        let index = (steps != 0).then(|| steps.trailing_zeros() as usize);
        steps &= steps.wrapping_sub(1);
        index
    })
}
