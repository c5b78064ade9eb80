//! Writes the separators between blocks, and the line prefixes of block quotes and list items.

use std::fmt::Write;

use super::event::{ListItem, task_marker};

/// The maximum width of the line prefix. The prefix is repeated on every line, so a quote or an
/// item that would exceed this is written as an ordinary block. This keeps the output linear in the
/// input.
const MAX_PREFIX_WIDTH: usize = 64;

/// A code block's line prefixes may take as many bytes as its code. Over the whole page, they may
/// exceed that by this many bytes.
const FREE_PREFIX_BYTES: usize = 1 << 20;

/// Enough spaces for the widest list marker.
const INDENT: &str = "           ";

/// A CommonMark container block, which holds other blocks.
#[derive(Clone, Copy, Debug)]
pub(super) enum Container {
    Quote,
    Item(ListItem),
}

impl Container {
    /// The number of columns that the container adds to the line prefix.
    fn width(self) -> usize {
        match self {
            Self::Item(ListItem { number: Some(number), .. }) => {
                number.checked_ilog10().unwrap_or(0) as usize + "1. ".len()
            }
            _ => "- ".len(),
        }
    }
}

/// The open containers. A container's marker is written only when the container gets content.
#[derive(Debug, Default)]
pub(super) struct ContainerStack {
    open: Vec<OpenContainer>,
    /// How many of the open containers have had their markers written.
    written: usize,
    /// The text that starts each further line inside those containers, such as `> `.
    prefix: String,
    /// The total prefix width of all open containers.
    width: usize,
    /// What was written last inside the innermost written container.
    last: LastWritten,
    /// How many of the [`FREE_PREFIX_BYTES`] are used up.
    excess_prefix_bytes: usize,
}

/// An open container. `has_blank_line` is set once a blank line has been written inside it.
#[derive(Clone, Copy, Debug)]
struct OpenContainer {
    container: Container,
    /// Whether the marker is `*` instead of `-`, or `)` instead of `.`. A change of marker is the
    /// only way to separate two adjacent lists.
    uses_other_marker: bool,
    has_blank_line: bool,
    /// The task marker that precedes an item's first paragraph, or nothing.
    task_marker: &'static str,
}

/// The kind of the previous block, which decides what must separate it from the next.
#[derive(Clone, Copy, Debug, Default)]
enum LastWritten {
    #[default]
    Nothing,
    Paragraph,
    Leaf,
    Container(OpenContainer),
}

impl ContainerStack {
    /// Opens `container`. Returns `false`, and does nothing, if the prefix would become too wide.
    pub(super) fn open(&mut self, container: Container) -> bool {
        let fits = self.width + container.width() <= MAX_PREFIX_WIDTH;
        if fits {
            self.width += container.width();
            self.open.push(OpenContainer {
                container,
                uses_other_marker: false,
                has_blank_line: false,
                task_marker: "",
            });
        }
        fits
    }

    pub(super) fn close(&mut self) {
        let Some(open) = self.open.pop() else { return };
        self.width -= open.container.width();
        if self.written > self.open.len() {
            self.written -= 1;
            self.prefix.truncate(self.width);
            self.last = LastWritten::Container(open);
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.open.is_empty()
    }

    /// Whether the next block will be the first in some open container.
    pub(super) fn has_unwritten(&self) -> bool {
        self.written < self.open.len()
    }

    /// Writes the open container as empty, unless it is nested. Parsers disagree on what follows an
    /// empty item in a nested list.
    pub(super) fn write_empty(&mut self, out: &mut String) {
        if self.open.len() == 1 && self.has_unwritten() {
            self.start_block(out);
            out.pop();
        }
    }

    /// Calls `write` with the containers for a block of `code`. If line prefixes would make up most
    /// of that block, as they do for millions of empty lines, `write` gets no containers instead.
    /// Returns whether it got the open ones.
    pub(super) fn write_code(&mut self, code: &str, write: impl FnOnce(&mut Self)) -> bool {
        let lines = memchr::memchr_iter(b'\n', code.as_bytes()).count();
        let excess = lines.saturating_mul(self.width).saturating_sub(code.len());
        if excess <= FREE_PREFIX_BYTES - self.excess_prefix_bytes {
            self.excess_prefix_bytes += excess;
            write(self);
            return true;
        }
        let last = std::mem::replace(&mut self.last, LastWritten::Leaf);
        write(&mut Self { last, ..Self::default() });
        // The block has ended the open containers, so their markers must be written again.
        self.written = 0;
        self.prefix.clear();
        false
    }

    /// Makes the innermost container a task, if it is a list item that has no content yet.
    pub(super) fn set_task(&mut self, is_checked: bool) {
        if let [.., OpenContainer { container: Container::Item(_), task_marker: marker, .. }] =
            &mut self.open[self.written..]
        {
            *marker = task_marker(is_checked);
        }
    }

    pub(super) fn start_paragraph(&mut self, out: &mut String) {
        let is_first = self.has_unwritten();
        self.start_block(out);
        if is_first {
            out.extend(self.open.last().map(|open| open.task_marker));
        }
        self.last = LastWritten::Paragraph;
    }

    /// Writes everything that precedes a block's first character: line breaks, prefixes and new
    /// markers.
    pub(super) fn start_block(&mut self, out: &mut String) {
        if !matches!(self.last, LastWritten::Nothing) {
            if self.needs_blank_line() {
                self.blank_line(out);
                self.open[..self.written].iter_mut().for_each(|open| open.has_blank_line = true);
            }
            self.new_line(out);
        }
        if let (LastWritten::Container(last), Some(next)) =
            (self.last, self.open.get_mut(self.written))
            && let (Container::Item(before), Container::Item(item)) =
                (last.container, next.container)
            && before.number.is_some() == item.number.is_some()
        {
            next.uses_other_marker = last.uses_other_marker == (before.list == item.list);
        }
        for &OpenContainer { container, uses_other_marker, .. } in &self.open[self.written..] {
            let Container::Item(item) = container else {
                out.push_str("> ");
                self.prefix.push_str("> ");
                continue;
            };
            match item.number {
                Some(number) => {
                    _ = write!(out, "{number}{} ", ['.', ')'][usize::from(uses_other_marker)])
                }
                None => out.push_str(if uses_other_marker { "* " } else { "- " }),
            }
            self.prefix.push_str(&INDENT[..container.width()]);
        }
        (self.written, self.last) = (self.open.len(), LastWritten::Leaf);
    }

    fn needs_blank_line(&self) -> bool {
        let item_at = |at: usize| match self.open.get(at)?.container {
            Container::Item(item) => Some(item),
            Container::Quote => None,
        };
        match (self.last, item_at(self.written)) {
            (
                LastWritten::Container(OpenContainer {
                    container: Container::Item(last),
                    has_blank_line,
                    ..
                }),
                Some(item),
            ) => has_blank_line || last.list != item.list,
            // Only a bullet list, or an ordered list that starts at 1, can interrupt a paragraph.
            (LastWritten::Paragraph, Some(ListItem { number: None | Some(1), .. })) => {
                self.written.checked_sub(1).and_then(item_at).is_none()
            }
            _ => true,
        }
    }

    /// Starts another line of the current block.
    pub(super) fn new_line(&self, out: &mut String) {
        out.push('\n');
        if !self.prefix.is_empty() {
            out.push_str(&self.prefix);
        }
    }

    /// Writes another line of the current block.
    pub(super) fn line(&self, line: &str, out: &mut String) {
        if line.is_empty() {
            return self.blank_line(out);
        }
        self.new_line(out);
        out.push_str(line);
    }

    fn blank_line(&self, out: &mut String) {
        out.push('\n');
        if !self.prefix.is_empty() {
            out.push_str(self.prefix.trim_ascii_end());
        }
    }
}
