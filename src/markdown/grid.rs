//! Distinguishes data tables from layout tables, and assigns each cell to a column.

use std::mem;

use super::{
    event::{BlockKind, MarkdownEvent, TableCell},
    event_buffer::EventBuffer,
};

/// The grid may have at most this many slots for each cell and row, which keeps the output linear
/// in the input.
const MAX_SLOTS_PER_CELL: usize = 16;
/// A `colspan` is limited to this or to the number of cells in the fullest row, whichever is
/// larger. Pages use a huge number to mean "all remaining columns".
const MIN_SPAN_LIMIT: usize = 8;

/// The columns of a data table.
#[derive(Debug)]
pub(super) struct Grid {
    /// The column of each cell, in document order.
    pub(super) columns: Vec<usize>,
    pub(super) width: usize,
}

/// The cells of one row, and whether the row starts a row group.
#[derive(Debug, Default)]
struct GridRow {
    cells: Vec<TableCell>,
    starts_group: bool,
}

impl Grid {
    /// Returns the grid of the table whose content is in `buffer`, or `None` for a layout table.
    pub(super) fn of(buffer: &EventBuffer) -> Option<Self> {
        let rows = rows(buffer);
        // A single row with multi-line code is a listing beside its line numbers. In a cell the
        // code would lose its indentation. A single row with a display formula only places the
        // formula beside its number.
        let is_one_row = rows.iter().filter(|row| !row.cells.is_empty()).count() == 1;
        if !has_two_filled_cells(buffer)
            || is_one_row && (has_multiline_code(buffer) || has_display_formula(buffer))
        {
            return None;
        }
        Self::assign_columns(&rows, true).or_else(|| Self::assign_columns(&rows, false))
    }

    /// Returns `None` if the grid would consist almost entirely of empty slots.
    fn assign_columns(rows: &[GridRow], with_spans: bool) -> Option<Self> {
        let counts = rows.iter().map(|row| row.cells.len());
        let max_width =
            MAX_SLOTS_PER_CELL * (counts.clone().sum::<usize>() + rows.len()) / rows.len();
        let max_span = counts.max()?.max(MIN_SPAN_LIMIT);
        let mut grid = Self { columns: Vec::new(), width: 0 };
        // For each column, the first row that no cell above it spans.
        let mut free_from = vec![0; max_width];
        for (index, row) in rows.iter().enumerate() {
            if row.starts_group {
                free_from.fill(0);
            }
            let mut column = 0;
            for cell in &row.cells {
                column += free_from.get(column..)?.iter().position(|&from| from <= index)?;
                grid.columns.push(column);
                grid.width = grid.width.max(column + 1);
                let (columns, rows) = if with_spans { (cell.columns, cell.rows) } else { (1, 1) };
                let end = column + usize::from(columns).min(max_span);
                let below = if rows == 0 { usize::MAX } else { index + usize::from(rows) };
                free_from[column..end.min(max_width)]
                    .iter_mut()
                    .for_each(|it| *it = below.max(*it));
                column = end;
            }
        }
        Some(grid)
    }
}

fn rows(buffer: &EventBuffer) -> Vec<GridRow> {
    let (mut rows, mut row) = (Vec::new(), GridRow::default());
    for event in buffer.events() {
        match event {
            MarkdownEvent::Open(block @ (BlockKind::RowGroup { .. } | BlockKind::Row)) => {
                if !row.cells.is_empty() || block == BlockKind::Row {
                    rows.push(mem::take(&mut row));
                }
                row.starts_group |= block != BlockKind::Row;
            }
            MarkdownEvent::Open(BlockKind::Cell(cell)) => row.cells.push(cell),
            _ => {}
        }
    }
    rows.push(row);
    rows
}

fn has_two_filled_cells(buffer: &EventBuffer) -> bool {
    let mut is_empty = false;
    let mut first_contents = buffer.iter().filter(|&(event, string)| {
        is_empty |= matches!(event, MarkdownEvent::Open(BlockKind::Cell(_)));
        is_nonblank(event, string) && mem::take(&mut is_empty)
    });
    first_contents.nth(1).is_some()
}

/// Whether the table contains a code block of more than one line.
fn has_multiline_code(buffer: &EventBuffer) -> bool {
    let (mut is_in_code, mut has_line) = (false, false);
    buffer.iter().any(|(event, string)| {
        has_line &= is_in_code;
        is_in_code = event == MarkdownEvent::Open(BlockKind::Code)
            || is_in_code && !matches!(event, MarkdownEvent::Close { .. });
        is_in_code
            && (event == MarkdownEvent::BlockBoundary
                || event == MarkdownEvent::CodeLine && mem::replace(&mut has_line, true)
                || is_nonblank(event, string) && string.trim().contains('\n'))
    })
}

fn has_display_formula(buffer: &EventBuffer) -> bool {
    buffer.events().any(|event| event == MarkdownEvent::Formula { is_display: true })
}

/// Whether `event` is text, an image or a formula, and has more than white space.
fn is_nonblank(event: MarkdownEvent, string: &str) -> bool {
    matches!(event, MarkdownEvent::Text | MarkdownEvent::Image(_) | MarkdownEvent::Formula { .. })
        && !string.trim().is_empty()
}
