//! Writes a table of data.

use super::{
    blocks::Blocks,
    event::{Block, Step},
    event_buffer::Tape,
    grid::Grid,
    inline::{Leaf, Paragraph},
};

/// Writes the table whose inside is on `tape`. What stands outside its cells, as a caption does, comes
/// before it.
pub(super) fn write(tape: &Tape, grid: &Grid, blocks: &mut Blocks, out: &mut String) {
    let mut table = Table { width: grid.width, ..Table::default() };
    let (mut steps, mut columns) = (tape.play(), grid.columns.iter());
    let mut is_in_head = false;
    while let Some((step, string)) = steps.next() {
        blocks.take(step, string, out);
        match step {
            Step::Open(Block::Rows { is_head }) => {
                table.end_row();
                is_in_head = is_head;
            }
            Step::Open(Block::Row) => table.end_row(),
            Step::Open(Block::Cell(cell)) => {
                fill(&mut steps, &mut blocks.paragraph);
                let column = columns.next().copied().unwrap_or_default();
                table.cell(column, &blocks.paragraph.ready, cell.is_head || is_in_head);
                blocks.paragraph.ready.clear();
                blocks.take(Step::Close { is_blank: false }, "", out);
            }
            _ => {}
        }
    }
    table.end_row();
    blocks.take(Step::Edge, "", out);
    blocks.write(&table.lines, out);
}

/// Gives the steps up to the end of a cell to `paragraph`. The blocks in it become lines.
fn fill<'a>(steps: impl Iterator<Item = (Step, &'a str)>, paragraph: &mut Paragraph) {
    paragraph.leaf = Leaf::Cell;
    let mut depth = 0;
    for (step, string) in steps {
        match step {
            Step::Open(_) => depth += 1,
            Step::Close { .. } if depth == 0 => break,
            Step::Close { .. } => depth -= 1,
            _ => {}
        }
        paragraph.take(step, string);
    }
    paragraph.end();
}

#[derive(Debug, Default)]
struct Table {
    width: usize,
    lines: String,
    /// The current row, and how many columns that has so far. Empty cells wait for a full one.
    row: String,
    columns: usize,
    /// Whether a cell of it has content, and is no header.
    has_data: bool,
}

impl Table {
    fn cell(&mut self, column: usize, content: &str, is_head: bool) {
        if !content.is_empty() {
            self.fill_to(column);
            self.row.extend(["| ", content, " "]);
            self.columns += 1;
            self.has_data |= !is_head;
        }
    }

    fn fill_to(&mut self, column: usize) {
        self.row.extend((self.columns..column).map(|_| "| "));
        self.columns = column;
    }

    /// A row with no content is left out. Markdown needs a header, so a table with none gets an empty one.
    fn end_row(&mut self) {
        if self.row.is_empty() {
            return;
        }
        self.fill_to(self.width);
        let is_first = self.lines.is_empty();
        if is_first && self.has_data {
            self.repeat("| ");
            self.repeat("| --- ");
        }
        self.lines.extend([&self.row, "|\n"]);
        if is_first && !self.has_data {
            self.repeat("| --- ");
        }
        self.row.clear();
        (self.columns, self.has_data) = (0, false);
    }

    /// Adds a line that has `cell` in each column.
    fn repeat(&mut self, cell: &str) {
        self.lines.extend((0..self.width).map(|_| cell).chain(["|\n"]));
    }
}
