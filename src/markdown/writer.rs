//! Writes events as Markdown. A table is buffered until it is known to be a data table or a layout
//! table.

use super::{
    blocks::BlockWriter,
    event::{BlockKind, MarkdownEvent, TableCell},
    event_buffer::EventBuffer,
    grid::Grid,
    table,
};

/// A table with a larger cell is layout. A cell is copied several times while it is written.
const MAX_CELL_BYTES: usize = 1 << 20;
/// The most that a line feed adds to a cell: a `<br>`, and the backticks of the next line of code.
const BYTES_PER_LINE_FEED: usize = "<br>``".len();
/// The most that one byte of a formula adds to a cell, when it is spelt as a command.
const BYTES_PER_FORMULA_BYTE: usize = r"\rbrack".len();

/// A block writer, preceded by the buffering of tables.
#[derive(Debug)]
pub(super) struct MarkdownWriter {
    pub(super) blocks: BlockWriter,
    /// Only the innermost table can be buffered, because a table that contains another is layout.
    table: Option<BufferedTable>,
}

/// The events inside a table that has not been classified yet.
#[derive(Debug, Default)]
struct BufferedTable {
    buffer: EventBuffer,
    /// The number of open blocks inside the table.
    depth: usize,
    /// The value of `depth` at the open cell, if there is one.
    cell: Option<usize>,
    /// Whether there has been a `th` or a `thead`.
    has_header: bool,
    /// The table's [`bytes`](Self::bytes) at the start of the last cell.
    cell_start: usize,
    /// The most that writing the cells can add to their strings.
    growth: usize,
}

impl MarkdownWriter {
    pub(super) fn new(limit: usize) -> Self {
        Self { blocks: BlockWriter::new(limit), table: None }
    }

    #[inline(always)]
    pub(super) fn handle(&mut self, event: MarkdownEvent, string: &str, out: &mut String) {
        if self.table.is_some() && self.buffer_event(event, string, out) {
            return;
        }
        self.blocks.handle(event, string, out);
        if let MarkdownEvent::Open(BlockKind::Table { is_layout: false }) = event {
            self.table = Some(BufferedTable::default());
        }
    }

    /// Whether text goes straight to the current paragraph or heading.
    #[inline(always)]
    pub(super) fn writes_paragraph(&self) -> bool {
        self.table.is_none() && !self.blocks.is_in_code()
    }

    /// Adds an event to the buffered table, or writes the table if the event decides its kind.
    /// Returns whether the event was consumed.
    fn buffer_event(&mut self, event: MarkdownEvent, string: &str, out: &mut String) -> bool {
        let Some(table) = &mut self.table else { return false };
        match event {
            MarkdownEvent::Open(block) if table.is_layout_with(block) => self.write_as_layout(out),
            MarkdownEvent::Close { .. } if table.depth == 0 => match Grid::of(&table.buffer) {
                Some(grid) => {
                    table::write(&table.buffer, &grid, &mut self.blocks, out);
                    self.table = None;
                }
                None => self.write_as_layout(out),
            },
            _ => {
                table.push(event, string);
                let is_cell_too_large =
                    table.cell.is_some() && table.bytes() - table.cell_start > MAX_CELL_BYTES;
                if is_cell_too_large || table.bytes() > self.blocks.limit {
                    self.blocks.is_simplified = true;
                    self.write_as_layout(out);
                }
                return true;
            }
        }
        false
    }

    /// Closes all open blocks.
    pub(super) fn close_all(&mut self, out: &mut String) {
        while self.table.is_some() {
            self.handle(MarkdownEvent::Close { keep_empty: false }, "", out);
        }
        self.blocks.close_all(out);
    }

    fn write_as_layout(&mut self, out: &mut String) {
        let Some(table) = self.table.take() else { return };
        for (event, string) in table.buffer.iter() {
            if self.blocks.is_full(out) {
                break;
            }
            self.blocks.handle(event, string, out);
        }
    }
}

impl BufferedTable {
    /// The bytes that count against the size limit.
    fn bytes(&self) -> usize {
        self.buffer.bytes() + self.growth
    }

    fn is_layout_with(&self, block: BlockKind) -> bool {
        match block {
            BlockKind::Heading(_) | BlockKind::Table { .. } => true,
            BlockKind::Item(_) => !self.has_header || self.cell.is_none(),
            // Table parts inside a cell belong to a nested table that a style has made inline.
            BlockKind::RowGroup { .. } | BlockKind::Row | BlockKind::Cell(_) => self.cell.is_some(),
            BlockKind::Quote | BlockKind::Code => false,
        }
    }

    fn push(&mut self, event: MarkdownEvent, string: &str) {
        match event {
            MarkdownEvent::Open(block) => {
                self.has_header |= matches!(
                    block,
                    BlockKind::Cell(TableCell { is_head: true, .. })
                        | BlockKind::RowGroup { is_head: true }
                );
                if let BlockKind::Cell(_) = block {
                    (self.cell, self.cell_start) = (Some(self.depth), self.bytes());
                }
                self.depth += 1;
            }
            MarkdownEvent::Close { .. } => {
                self.depth -= 1;
                self.cell.take_if(|cell| *cell == self.depth);
            }
            MarkdownEvent::Formula { .. } => self.growth += BYTES_PER_FORMULA_BYTE * string.len(),
            _ => {
                let line_feeds = string.bytes().filter(|&byte| byte == b'\n').count();
                self.growth += BYTES_PER_LINE_FEED * line_feeds;
            }
        }
        self.buffer.push(event, string);
    }
}
