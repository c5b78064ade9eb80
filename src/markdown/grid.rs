//! Tells a table of data from one that is layout, and finds the column of each cell.

use std::mem;

use super::{
    event::{BlockKind, MarkdownEvent, TableCell},
    event_buffer::EventBuffer,
};

/// A table may have this many places for each of its cells and rows, or the output would not be linear.
const MAX_SLOTS_PER_CELL: usize = 16;
/// A span reaches no further than the fullest row does, or else than this. Pages write a great
/// number for "all the rest".
const MIN_SPAN_LIMIT: usize = 8;

#[derive(Debug)]
pub(super) struct Grid {
    /// The column of each cell, in their order.
    pub(super) columns: Vec<usize>,
    pub(super) width: usize,
}

#[derive(Clone, Debug, Default)]
struct GridRow {
    cells: Vec<TableCell>,
    starts_group: bool,
}

impl Grid {
    /// The grid of the table whose inside is on `tape`, unless it is layout.
    pub(super) fn of(buffer: &EventBuffer) -> Option<Self> {
        let rows = rows(buffer);
        // Code beside its line numbers would lose its indentation in a cell.
        let is_one_row = rows.iter().filter(|row| !row.cells.is_empty()).count() == 1;
        if !has_two_filled_cells(buffer) || is_one_row && has_multiline_code(buffer) {
            return None;
        }
        Self::assign_columns(&rows, true).or_else(|| Self::assign_columns(&rows, false))
    }

    /// Gives none if the grid would be nearly all empty places.
    fn assign_columns(rows: &[GridRow], with_spans: bool) -> Option<Self> {
        let counts = rows.iter().map(|row| row.cells.len());
        let max_width =
            MAX_SLOTS_PER_CELL * (counts.clone().sum::<usize>() + rows.len()) / rows.len();
        let max_span = counts.max()?.max(MIN_SPAN_LIMIT);
        let mut grid = Self { columns: Vec::new(), width: 0 };
        // For each column, the first row that no cell from above reaches.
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
    for (event, _) in buffer.iter() {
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
        is_content(event, string) && mem::take(&mut is_empty)
    });
    first_contents.nth(1).is_some()
}

/// Whether it has code of more than one line.
fn has_multiline_code(buffer: &EventBuffer) -> bool {
    let mut is_in_code = false;
    buffer.iter().any(|(event, string)| {
        is_in_code = event == MarkdownEvent::Open(BlockKind::Code)
            || is_in_code && !matches!(event, MarkdownEvent::Close { .. });
        is_in_code
            && (event == MarkdownEvent::BlockBoundary
                || is_content(event, string) && string.trim().contains('\n'))
    })
}

fn is_content(event: MarkdownEvent, string: &str) -> bool {
    matches!(event, MarkdownEvent::Text | MarkdownEvent::Image(_)) && !string.trim().is_empty()
}
