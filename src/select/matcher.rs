//! Matches compiled CSS selectors, a [`Program`], against a page's elements as they open.
//!
//! Each compound selector is one *step*. A step is *enabled* at an element if the part of the
//! selector to its left has matched a suitable ancestor or sibling. Steps are split into *groups*
//! that each fit in one [`StepSet`] bitmask. A match is reported as the index of an *output*, which
//! says which selector list it belongs to and what to extract.

use std::{borrow::Cow, collections::BTreeMap, fmt, mem, sync::Arc};

use selectors::parser::Combinator;

use super::{
    compound::{ElementContext, sensitivity},
    program::{Action, MAX_SEPARATOR, Program, StepGroup, bucket},
    steps::{EnabledSteps, StepSet, step_indices},
};
use crate::{
    html::element::{Element, Namespace},
    tokenizer::{error::Error, event::StartTag},
    util::{simd_split, swar, unlikely},
};

/// The estimated size in bytes of one entry of `type_counts`, for the size limit.
const BYTES_PER_TYPE_COUNT: usize = 48;
/// The number of entries that are allowed however small the size limit is.
const MIN_TYPE_COUNTS: usize = 4096;

/// The state of one group of steps at one open element.
#[derive(Clone, Copy, Default)]
struct Frame {
    /// The steps that are enabled for the elements inside this one.
    enabled: EnabledSteps,
    /// How many children have opened so far.
    child_count: u32,
}

/// The state for running a [`Program`] over one page.
pub(crate) struct Matcher {
    pub(super) program: Arc<Program>,
    /// A stack with one row for the document and one for each open element. Each row has one frame
    /// for each group.
    frames: Vec<Frame>,
    depth: usize,
    /// The number of children of each type so far, keyed by the parent's depth and the
    /// [`type_key`].
    type_counts: BTreeMap<(usize, u64), u32>,
    /// The number of open elements from the outermost `template` inwards.
    template_depth: usize,
    /// Whether that `template` has a frame of its own, and so can match. A skipped shadow root has
    /// none.
    is_template_matchable: bool,
    /// Whether a shadow root is treated as an ordinary element. Otherwise it is skipped with its
    /// content.
    pub(super) enters_shadow_roots: bool,
    pub(super) quirks: bool,
    limit: usize,
    /// The sorted indices of the outputs that matched. It is valid after `text_node`, or after
    /// `open` has returned `true`.
    pub(super) matched: Vec<usize>,
}

impl Matcher {
    pub(super) fn new(program: Arc<Program>, limit: usize) -> Self {
        Self {
            frames: vec![Frame::default(); 16 * program.groups.len()],
            program,
            depth: 0,
            type_counts: BTreeMap::new(),
            template_depth: 0,
            is_template_matchable: false,
            enters_shadow_roots: false,
            quirks: false,
            limit,
            matched: Vec::new(),
        }
    }

    /// Whether a `template` is open. Nothing inside it can match, and callers must ignore its text.
    #[inline]
    pub(super) fn is_inert(&self) -> bool {
        self.template_depth > 0
    }

    /// Whether the current element can match.
    pub(super) fn is_matchable(&self) -> bool {
        !self.is_inert() || self.template_depth == 1 && self.is_template_matchable
    }

    /// Processes an opening element. Returns whether it [matched](Self::matched) any output.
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
            self.is_template_matchable = !is_shadow_root;
        }
        self.template_depth += 1;
        if self.template_depth == 1 && self.is_template_matchable {
            self.enter(tag)
        } else {
            Ok(false)
        }
    }

    #[inline(always)]
    fn enter(&mut self, tag: &StartTag<'_>) -> Result<bool, Error> {
        let (element, group_count) =
            (usize::from(tag.element().index()), self.program.groups.len());
        let type_index = if self.program.counts_type[element] { self.count_type(tag)? } else { 0 };
        if self.frames.len() < (self.depth + 2) * group_count {
            unlikely();
            self.frames.resize(2 * self.frames.len(), Frame::default());
        }
        self.matched.clear();
        // Nearly every program has one group, and without the loop the state stays in registers.
        if group_count == 1 {
            self.enter_group(0, tag, type_index);
        } else {
            self.enter_groups(tag, type_index);
        }
        self.depth += 1;
        if self.matched.len() > 1 {
            self.sort_matched();
        }
        Ok(!self.matched.is_empty())
    }

    #[inline(never)]
    fn enter_groups(&mut self, tag: &StartTag<'_>, type_index: u32) {
        for index in 0..self.program.groups.len() {
            self.enter_group(index, tag, type_index);
        }
    }

    /// Tests the element of `tag` against the steps of the group at `index`.
    #[inline(always)]
    fn enter_group(&mut self, index: usize, tag: &StartTag<'_>, type_index: u32) {
        let (group, group_count) = (&self.program.groups[index], self.program.groups.len());
        let (parent_frames, own_frames) =
            self.frames[self.depth * group_count..].split_at_mut(group_count);
        let (parent, own) = (&mut parent_frames[index], &mut own_frames[index]);
        let (inherited, inside) = parent.enabled.open_child();
        let enabled = group.always_enabled | inherited;
        *own = Frame { enabled: inside, child_count: 0 };
        parent.child_count = parent.child_count.saturating_add(1);
        let mut candidates = enabled & group.by_element[usize::from(tag.element().index())];
        if candidates & (group.with_class | group.with_id) != 0 {
            candidates &= filter_by_class_and_id(group, candidates, tag);
        }
        if candidates != 0 {
            let element_context = ElementContext {
                tag,
                is_root: self.depth == 0 && parent.child_count == 1,
                child_index: parent.child_count,
                type_index,
                case: sensitivity(self.quirks),
            };
            let parent_and_own = [&mut parent.enabled, &mut own.enabled];
            try_steps(
                group,
                [candidates, enabled],
                &element_context,
                parent_and_own,
                &mut self.matched,
            );
        }
    }

    #[inline(always)]
    pub(super) fn close(&mut self) {
        if self.is_inert() {
            self.template_depth -= 1;
            if self.is_inert() || !self.is_template_matchable {
                return;
            }
        }
        while let Some(last) =
            self.type_counts.last_entry().filter(|last| last.key().0 == self.depth)
        {
            last.remove();
        }
        self.depth -= 1;
    }

    /// Whether a text node at this point would match any output.
    #[inline(always)]
    pub(super) fn wants_text(&self) -> bool {
        match &*self.program.groups {
            [only] => self.frames[self.depth].enabled.children & only.text_steps != 0,
            _ => self.text_steps().any(|(_, steps)| steps != 0),
        }
    }

    /// Sets [`matched`](Self::matched) to the outputs that a text node at this point matches.
    pub(super) fn text_node(&mut self) {
        let mut matched = mem::take(&mut self.matched);
        matched.clear();
        for (group, steps) in self.text_steps() {
            matched.extend(step_indices(steps).filter_map(
                |index| match group.steps[index].action {
                    Action::EmitText(output) => Some(output),
                    _ => None,
                },
            ));
        }
        self.matched = matched;
        self.sort_matched();
    }

    #[inline(always)]
    fn text_steps(&self) -> impl Iterator<Item = (&StepGroup, StepSet)> {
        let groups = &self.program.groups;
        let frames = &self.frames[self.depth * groups.len()..];
        groups
            .iter()
            .zip(frames)
            .map(|(group, frame)| (group, frame.enabled.children & group.text_steps))
    }

    fn sort_matched(&mut self) {
        self.matched.sort_unstable();
        self.matched.dedup();
    }

    /// Counts the element of `tag` among the siblings of its type, and returns its 1-based index.
    fn count_type(&mut self, tag: &StartTag<'_>) -> Result<u32, Error> {
        if self.type_counts.len() > MIN_TYPE_COUNTS.max(self.limit / BYTES_PER_TYPE_COUNT) {
            return Err(Error::size_limit(
                "count of siblings' names",
                self.limit,
                tag.span().start,
            ));
        }
        let count = self.type_counts.entry((self.depth, type_key(tag))).or_default();
        *count = count.saturating_add(1);
        Ok(*count)
    }
}

impl fmt::Debug for Matcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matcher").field("depth", &self.depth).finish_non_exhaustive()
    }
}

/// Returns a key that is equal for elements with the same name and namespace. It uses a hash, so
/// two names of the same length can [collide](swar::hash).
pub(super) fn type_key(tag: &StartTag<'_>) -> u64 {
    u64::from(swar::hash(tag.name().as_bytes())) << 32
        | (tag.name().len() as u64) << 2
        | tag.namespace() as u64
}

/// Returns the steps that the class and the id of `tag` do not rule out. Each attribute is read
/// only if one of `candidates` needs it.
#[inline(always)]
fn filter_by_class_and_id(group: &StepGroup, candidates: StepSet, tag: &StartTag<'_>) -> StepSet {
    let mut possible = !(group.with_class | group.with_id);
    if candidates & group.with_class != 0
        && let [Some(class)] = tag.find_attributes(["class"])
    {
        let value = tag.value(class);
        let bytes = match &value {
            Cow::Borrowed(_) => tag.input_from(class),
            Cow::Owned(decoded) => decoded.as_bytes(),
        };
        simd_split(bytes, value.len(), MAX_SEPARATOR, |key| possible |= group.by_key[bucket(key)]);
    }
    if candidates & group.with_id != 0
        && let [Some(id)] = tag.find_attributes(["id"])
    {
        possible |= group.by_key[bucket(tag.value(id).as_bytes())];
    }
    possible
}

/// Tests an element against the `candidates` among the `enabled` steps, and runs the action of each
/// step that matches.
fn try_steps(
    group: &StepGroup,
    [candidates, enabled]: [StepSet; 2],
    element_context: &ElementContext<'_, '_>,
    [parent, own]: [&mut EnabledSteps; 2],
    matched: &mut Vec<usize>,
) {
    for step in step_indices(candidates).map(|index| &group.steps[index]) {
        match step.action {
            // Skip the test if its only effect would be to enable a step that is already enabled.
            Action::Enable(Combinator::Descendant, next) if own.descendants & next != 0 => {}
            _ if !step.compound.matches(element_context, enabled) => {}
            Action::Enable(combinator, next) => parent.enable(own, combinator, next),
            Action::Emit(output) => matched.push(output),
            Action::EmitText(_) | Action::Nothing => {}
        }
    }
}
