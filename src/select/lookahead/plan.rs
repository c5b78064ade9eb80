//! The rules by which elements get their marks.

use memchr::memmem::Finder;
use selectors::parser::{AnPlusB, Combinator};

/// A set of elements, by the number of the rule that gives it.
pub(in crate::select) type Mark = usize;

/// The marks that each plan starts with.
pub(in crate::select) const EVERY: Mark = 0;
pub(super) const NOTHING: Mark = 1;

/// Which elements have a mark. A rule only names marks that come before its own.
#[derive(Clone, Copy)]
pub(super) enum Rule {
    /// Those that were seen to deserve it as the page streamed.
    Seen,
    Every,
    Not(Mark),
    Both(Mark, Mark),
    Either(Mark, Mark),
    /// Those that the combinator leads to from a marked one.
    After(Mark, Combinator),
    /// Those from which it leads to a marked one.
    Before(Mark, Combinator),
    NthLastChild(AnPlusB),
    NthLastOfType(AnPlusB),
}

pub(in crate::select) struct Plan {
    pub(super) rules: Vec<Rule>,
    /// The marks that are seen as an element closes: for `:empty`, and for each `:contains()`.
    pub(super) empty: Option<Mark>,
    pub(super) needles: Vec<(Mark, Finder<'static>)>,
    /// Whether any rule asks for the names of elements.
    pub(super) needs_names: bool,
    /// Whether nothing is known before the page's end.
    pub(super) holds_page: bool,
    /// By a report's number, the mark that tells its true matches. A report that streams has none.
    pub(super) verdicts: Vec<Option<Mark>>,
    /// The elements that are wanted for themselves, and not as matches: a filter's, or the items.
    pub(super) subjects: Mark,
}

/// One chain of a field, as the way from an item to the elements that have its values.
pub(in crate::select) struct Path {
    /// The first link is the item itself.
    pub(in crate::select) links: Vec<(Combinator, Mark)>,
    /// The report that collects those values.
    pub(in crate::select) report: usize,
}

impl Plan {
    pub(super) fn new() -> Self {
        Self {
            rules: vec![Rule::Every, Rule::Seen],
            empty: None,
            needles: Vec::new(),
            needs_names: false,
            holds_page: false,
            verdicts: Vec::new(),
            subjects: NOTHING,
        }
    }

    pub(super) fn add(&mut self, rule: Rule) -> Mark {
        match rule {
            Rule::Both(EVERY, mark) | Rule::Both(mark, EVERY) | Rule::Either(NOTHING, mark) => mark,
            _ => {
                self.rules.push(rule);
                self.rules.len() - 1
            }
        }
    }
}
