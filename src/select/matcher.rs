//! Follows the open elements, and tells which reports are due for each.

use std::{borrow::Cow, collections::BTreeMap, fmt, mem, sync::Arc};

use selectors::parser::Combinator;

use super::{
    compound::{Subject, sensitivity},
    program::{Group, LAST_GAP, Program, Then, bucket},
    steps::{Enabled, Steps, each},
};
use crate::{
    html::element::{Element, Namespace},
    tokenizer::{error::Error, event::StartTag},
    util::{simd_split, swar, unlikely},
};

/// What counting the siblings of one name costs against the size limit, and how many always fit.
const COUNT_COST: usize = 48;
const FREE_COUNTS: usize = 4096;

/// What one group knows of one open element.
#[derive(Clone, Copy, Default)]
struct Frame {
    enabled: Enabled,
    /// How many children have opened.
    count: u32,
}

pub(crate) struct Matcher {
    pub(super) program: Arc<Program>,
    /// For the document and each open element, a frame for each group.
    frames: Vec<Frame>,
    depth: usize,
    /// How many children with each name an open element has, by its depth and the name's hash.
    types: BTreeMap<(usize, u64), u32>,
    /// How many elements are open from the outermost `template` inwards.
    inert: usize,
    /// Whether that one is the current element of the frames.
    is_template_shown: bool,
    /// Whether a shadow root counts as an element like any other, instead of as none.
    pub(super) enters_shadow_roots: bool,
    pub(super) quirks: bool,
    limit: usize,
    /// The numbers of the reports that are due, in order.
    pub(super) due: Vec<usize>,
}

impl Matcher {
    pub(super) fn new(program: Arc<Program>, limit: usize) -> Self {
        Self {
            frames: vec![Frame::default(); 16 * program.groups.len()],
            program,
            depth: 0,
            types: BTreeMap::new(),
            inert: 0,
            is_template_shown: false,
            enters_shadow_roots: false,
            quirks: false,
            limit,
            due: Vec::new(),
        }
    }

    /// Whether this is inside a `template`, where nothing matches and no text counts.
    #[inline]
    pub(super) fn is_inert(&self) -> bool {
        self.inert > 0
    }

    /// Whether the current element is one that can match.
    pub(super) fn is_shown(&self) -> bool {
        !self.is_inert() || self.inert == 1 && self.is_template_shown
    }

    /// Follows an element that opens. Says whether any reports are [due](Self::due) for it.
    #[inline(always)]
    pub(super) fn open(&mut self, tag: &StartTag<'_>) -> Result<bool, Error> {
        if self.is_inert() || tag.element() == Element::TEMPLATE {
            return self.open_template(tag);
        }
        self.enter(tag)
    }

    #[cold]
    fn open_template(&mut self, tag: &StartTag<'_>) -> Result<bool, Error> {
        let is_shadow_root = !self.is_inert() && tag.is_shadow_root();
        if !self.is_inert() {
            if tag.namespace() != Namespace::Html || is_shadow_root && self.enters_shadow_roots {
                return self.enter(tag);
            }
            self.is_template_shown = !is_shadow_root;
        }
        self.inert += 1;
        if self.inert == 1 && self.is_template_shown { self.enter(tag) } else { Ok(false) }
    }

    #[inline(always)]
    fn enter(&mut self, tag: &StartTag<'_>) -> Result<bool, Error> {
        let (element, width) = (usize::from(tag.element().index()), self.program.groups.len());
        let of_type = if self.program.counts_type[element] { self.count_type(tag)? } else { 0 };
        if self.frames.len() < (self.depth + 2) * width {
            unlikely();
            self.frames.resize(2 * self.frames.len(), Frame::default());
        }
        self.due.clear();
        // Nearly every program has one group, and without the loop all stays in registers.
        if width == 1 {
            self.enter_group(0, tag, of_type);
        } else {
            self.enter_groups(tag, of_type);
        }
        self.depth += 1;
        if self.due.len() > 1 {
            self.sort_due();
        }
        Ok(!self.due.is_empty())
    }

    #[inline(never)]
    fn enter_groups(&mut self, tag: &StartTag<'_>, of_type: u32) {
        for number in 0..self.program.groups.len() {
            self.enter_group(number, tag, of_type);
        }
    }

    /// Tries the element of `tag` on the steps of the group with this `number`.
    #[inline(always)]
    fn enter_group(&mut self, number: usize, tag: &StartTag<'_>, of_type: u32) {
        let (group, width) = (&self.program.groups[number], self.program.groups.len());
        let (parents, owns) = self.frames[self.depth * width..].split_at_mut(width);
        let (parent, own) = (&mut parents[number], &mut owns[number]);
        let (inherited, inside) = parent.enabled.open_child();
        let enabled = group.first | inherited;
        *own = Frame { enabled: inside, count: 0 };
        parent.count = parent.count.saturating_add(1);
        let mut candidates = enabled & group.by_element[usize::from(tag.element().index())];
        if candidates & (group.with_class | group.with_id) != 0 {
            candidates &= by_keys(group, candidates, tag);
        }
        if candidates != 0 {
            let subject = Subject {
                tag,
                is_root: self.depth == 0 && parent.count == 1,
                child: parent.count,
                of_type,
                case: sensitivity(self.quirks),
            };
            let around = [&mut parent.enabled, &mut own.enabled];
            try_steps(group, [candidates, enabled], &subject, around, &mut self.due);
        }
    }

    #[inline(always)]
    pub(super) fn close(&mut self) {
        if self.is_inert() {
            self.inert -= 1;
            if self.is_inert() || !self.is_template_shown {
                return;
            }
        }
        while let Some(last) = self.types.last_entry().filter(|last| last.key().0 == self.depth) {
            last.remove();
        }
        self.depth -= 1;
    }

    /// Whether any report is due for a text node here.
    #[inline(always)]
    pub(super) fn wants_text(&self) -> bool {
        match &*self.program.groups {
            [only] => self.frames[self.depth].enabled.children & only.for_text != 0,
            _ => self.text_steps().any(|(_, steps)| steps != 0),
        }
    }

    /// Makes the reports for a text node here [due](Self::due).
    pub(super) fn text_node(&mut self) {
        let mut due = mem::take(&mut self.due);
        due.clear();
        for (group, steps) in self.text_steps() {
            due.extend(each(steps).filter_map(|number| match group.steps[number].then {
                Then::ReportText(report) => Some(report),
                _ => None,
            }));
        }
        self.due = due;
        self.sort_due();
    }

    #[inline(always)]
    fn text_steps(&self) -> impl Iterator<Item = (&Group, Steps)> {
        let groups = &self.program.groups;
        let frames = &self.frames[self.depth * groups.len()..];
        groups
            .iter()
            .zip(frames)
            .map(|(group, frame)| (group, frame.enabled.children & group.for_text))
    }

    fn sort_due(&mut self) {
        self.due.sort_unstable();
        self.due.dedup();
    }

    /// Counts the element of `tag` among the siblings of its name, and gives its number.
    fn count_type(&mut self, tag: &StartTag<'_>) -> Result<u32, Error> {
        if self.types.len() > FREE_COUNTS.max(self.limit / COUNT_COST) {
            return Err(Error::size_limit(
                "count of siblings' names",
                self.limit,
                tag.span().start,
            ));
        }
        let count = self.types.entry((self.depth, type_of(tag))).or_default();
        *count = count.saturating_add(1);
        Ok(*count)
    }
}

impl fmt::Debug for Matcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matcher").field("depth", &self.depth).finish_non_exhaustive()
    }
}

/// A number that elements of the same name and namespace share.
pub(super) fn type_of(tag: &StartTag<'_>) -> u64 {
    u64::from(swar::hash(tag.name().as_bytes())) << 32
        | (tag.name().len() as u64) << 2
        | tag.namespace() as u64
}

/// The steps that the class and the id of `tag` do not rule out, as far as `candidates` need either.
#[inline(always)]
fn by_keys(group: &Group, candidates: Steps, tag: &StartTag<'_>) -> Steps {
    let mut possible = !(group.with_class | group.with_id);
    if candidates & group.with_class != 0
        && let [Some(class)] = tag.find_attributes(["class"])
    {
        let value = tag.value(class);
        let bytes = match &value {
            Cow::Borrowed(_) => tag.input_from(class),
            Cow::Owned(decoded) => decoded.as_bytes(),
        };
        simd_split(bytes, value.len(), LAST_GAP, |key| possible |= group.by_key[bucket(key)]);
    }
    if candidates & group.with_id != 0
        && let [Some(id)] = tag.find_attributes(["id"])
    {
        possible |= group.by_key[bucket(tag.value(id).as_bytes())];
    }
    possible
}

/// Tries an element on the `candidates` among the `enabled` steps, and does what follows.
fn try_steps(
    group: &Group,
    [candidates, enabled]: [Steps; 2],
    subject: &Subject<'_, '_>,
    [parent, own]: [&mut Enabled; 2],
    due: &mut Vec<usize>,
) {
    for step in each(candidates).map(|number| &group.steps[number]) {
        match step.then {
            // What is already enabled need not be tried for.
            Then::Enable(Combinator::Descendant, next) if own.descendants & next != 0 => {}
            _ if !step.compound.matches(subject, enabled) => {}
            Then::Enable(combinator, next) => parent.enable(own, combinator, next),
            Then::Report(report) => due.push(report),
            Then::ReportText(_) | Then::Nothing => {}
        }
    }
}
