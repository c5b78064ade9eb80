//! The rules by which elements get their marks.

use memchr::memmem::Finder;
use selectors::parser::{AnPlusB, Combinator};

/// A set of elements, by the number of the rule that gives it.
pub(in crate::select) type SetId = usize;

/// The marks that each plan starts with.
pub(in crate::select) const ALL_ELEMENTS: SetId = 0;
pub(super) const NO_ELEMENTS: SetId = 1;

/// Which elements have a mark. A rule only names marks that come before its own.
#[derive(Clone, Copy)]
pub(super) enum SetRule {
    /// Those that were seen to deserve it as the page streamed.
    Streamed,
    All,
    Not(SetId),
    Intersection(SetId, SetId),
    Union(SetId, SetId),
    /// Those that the combinator leads to from a marked one.
    After(SetId, Combinator),
    /// Those from which it leads to a marked one.
    Before(SetId, Combinator),
    NthLastChild(AnPlusB),
    NthLastOfType(AnPlusB),
}

pub(in crate::select) struct LookaheadPlan {
    pub(super) rules: Vec<SetRule>,
    /// The marks that are seen as an element closes: for `:empty`, and for each `:contains()`.
    pub(super) empty: Option<SetId>,
    pub(super) needles: Vec<(SetId, Finder<'static>)>,
    /// Whether any rule asks for the names of elements.
    pub(super) needs_names: bool,
    /// Whether nothing is known before the page's end.
    pub(super) buffers_page: bool,
    /// By a report's number, the mark that tells its true matches. A report that streams has none.
    pub(super) result_sets: Vec<Option<SetId>>,
    /// The elements that are wanted for themselves, and not as matches: a filter's, or the items.
    pub(super) targets: SetId,
}

/// One chain of a field, as the way from an item to the elements that have its values.
pub(in crate::select) struct FieldPath {
    /// The first link is the item itself.
    pub(in crate::select) parts: Vec<(Combinator, SetId)>,
    /// The report that collects those values.
    pub(in crate::select) output: usize,
}

impl LookaheadPlan {
    pub(super) fn new() -> Self {
        Self {
            rules: vec![SetRule::All, SetRule::Streamed],
            empty: None,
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
