//! Writes a data table in GitHub's syntax.

use super::{
    blocks::BlockWriter,
    event::{BlockKind, MarkdownEvent},
    event_buffer::EventBuffer,
    grid::Grid,
    inline::{InlineWriter, LeafBlock},
};

/// Writes the table whose content is in `buffer`. Content outside the cells, such as a caption, is
/// written before the table.
pub(super) fn write(buffer: &EventBuffer, grid: &Grid, blocks: &mut BlockWriter, out: &mut String) {
    let mut table = TableWriter { width: grid.width, ..TableWriter::default() };
    let (mut events, mut columns) = (buffer.iter(), grid.columns.iter());
    let mut is_in_head = false;
    while let Some((event, string)) = events.next() {
        if blocks.is_full(&table.lines) || blocks.is_full(out) {
            break;
        }
        blocks.handle(event, string, out);
        match event {
            MarkdownEvent::Open(BlockKind::RowGroup { is_head }) => {
                table.end_row();
                is_in_head = is_head;
            }
            MarkdownEvent::Open(BlockKind::Row) => table.end_row(),
            MarkdownEvent::Open(BlockKind::Cell(cell)) => {
                write_cell_content(&mut events, &mut blocks.paragraph);
                let column = columns.next().copied().unwrap_or_default();
                table.cell(column, &blocks.paragraph.ready, cell.is_head || is_in_head);
                blocks.paragraph.ready.clear();
                blocks.handle(MarkdownEvent::Close { keep_empty: false }, "", out);
            }
            _ => {}
        }
    }
    table.end_row();
    blocks.handle(MarkdownEvent::BlockBoundary, "", out);
    blocks.write_raw(&table.lines, out);
}

/// Passes the events up to the end of a cell to `paragraph`. Blocks inside the cell become lines.
fn write_cell_content<'a>(
    events: impl Iterator<Item = (MarkdownEvent, &'a str)>,
    paragraph: &mut InlineWriter,
) {
    paragraph.leaf = LeafBlock::Cell;
    let mut depth = 0;
    for (event, string) in events {
        match event {
            MarkdownEvent::Open(_) => depth += 1,
            MarkdownEvent::Close { .. } if depth == 0 => break,
            MarkdownEvent::Close { .. } => depth -= 1,
            _ => {}
        }
        paragraph.handle(event, string);
    }
    paragraph.end();
}

/// Builds the lines of a table, one row at a time.
#[derive(Debug, Default)]
struct TableWriter {
    width: usize,
    lines: String,
    /// The current row. Empty cells are added to it only before a non-empty one, or at its end.
    row: String,
    /// The number of cells in `row` so far.
    columns: usize,
    /// Whether the current row has a non-empty cell that is not a header.
    has_data: bool,
}

impl TableWriter {
    fn cell(&mut self, column: usize, content: &str, is_head: bool) {
        if !content.is_empty() {
            self.pad_to(column);
            self.row.extend(["| ", content, " "]);
            self.columns += 1;
            self.has_data |= !is_head;
        }
    }

    fn pad_to(&mut self, column: usize) {
        self.row.extend((self.columns..column).map(|_| "| "));
        self.columns = column;
    }

    /// Ends the row. An empty row is omitted. Markdown requires a header row, so a table without
    /// one gets an empty header.
    fn end_row(&mut self) {
        if self.row.is_empty() {
            return;
        }
        self.pad_to(self.width);
        let is_first = self.lines.is_empty();
        if is_first && self.has_data {
            self.repeat_cell("| ");
            self.repeat_cell("| --- ");
        }
        self.lines.extend([&self.row, "|\n"]);
        if is_first && !self.has_data {
            self.repeat_cell("| --- ");
        }
        self.row.clear();
        (self.columns, self.has_data) = (0, false);
    }

    /// Adds a line that has `cell` in each column.
    fn repeat_cell(&mut self, cell: &str) {
        self.lines.extend((0..self.width).map(|_| cell).chain(["|\n"]));
    }
}
