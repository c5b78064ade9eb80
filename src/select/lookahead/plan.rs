//! The look-ahead plan: rules that compute sets of elements from other sets.

use memchr::memmem::Finder;
use selectors::parser::{AnPlusB, Combinator};

/// Identifies a set of elements by the index of the rule that computes it.
pub(in crate::select) type SetId = usize;

/// The two sets that every plan starts with.
pub(in crate::select) const ALL_ELEMENTS: SetId = 0;
pub(super) const NO_ELEMENTS: SetId = 1;

/// How one set of elements is computed. A rule refers only to earlier sets.
#[derive(Clone, Copy)]
pub(super) enum SetRule {
    /// The elements that were added while the page streamed.
    Streamed,
    All,
    Not(SetId),
    Intersection(SetId, SetId),
    Union(SetId, SetId),
    /// The elements that the combinator leads to from a member of the set.
    After(SetId, Combinator),
    /// The elements from which the combinator leads to a member of the set.
    Before(SetId, Combinator),
    NthLastChild(AnPlusB),
    NthLastOfType(AnPlusB),
}

/// Everything needed to evaluate the look-ahead tests of a set of selectors.
pub(in crate::select) struct LookaheadPlan {
    pub(super) rules: Vec<SetRule>,
    /// The set for `:empty`. An element is added to it when it closes.
    pub(super) childless_set: Option<SetId>,
    /// The set and the search string for each `:contains()`. An element is added to the set when it
    /// closes.
    pub(super) needles: Vec<(SetId, Finder<'static>)>,
    /// Whether any rule needs the names of elements.
    pub(super) needs_names: bool,
    /// Whether the whole page must be buffered before any result is known.
    pub(super) buffers_page: bool,
    /// The set of true matches for each output of the program, or `None` for an output that needs
    /// no look-ahead.
    pub(super) result_sets: Vec<Option<SetId>>,
    /// The elements that a text filter keeps or skips, or the items. These are looked up in the
    /// buffered tree, and are not emitted as matches.
    pub(super) targets: SetId,
}

/// One selector of a field, as a path from an item to the elements that hold its values.
pub(in crate::select) struct FieldPath {
    /// The combinator and the set of matching elements for each part. The first part is the item
    /// itself.
    pub(in crate::select) parts: Vec<(Combinator, SetId)>,
    /// The index of the program's output that collects the values.
    pub(in crate::select) output: usize,
}

impl LookaheadPlan {
    pub(super) fn new() -> Self {
        Self {
            rules: vec![SetRule::All, SetRule::Streamed],
            childless_set: None,
            needles: Vec::new(),
            needs_names: false,
            buffers_page: false,
            result_sets: Vec::new(),
            targets: NO_ELEMENTS,
        }
    }

    pub(super) fn add(&mut self, rule: SetRule) -> SetId {
        match rule {
            SetRule::Intersection(ALL_ELEMENTS, set)
            | SetRule::Intersection(set, ALL_ELEMENTS)
            | SetRule::Union(NO_ELEMENTS, set) => set,
            _ => {
                self.rules.push(rule);
                self.rules.len() - 1
            }
        }
    }
}
