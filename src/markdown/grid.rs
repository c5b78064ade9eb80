//! Tells a table of data from one that is layout, and finds the column of each cell.

use std::mem;

use super::{
    event::{Block, Cell, Step},
    event_buffer::Tape,
};

/// A table may have this many places for each of its cells and rows, or the output would not be linear.
const PLACES: usize = 16;
/// A span reaches no further than the fullest row does, or else than this. Pages write a great
/// number for "all the rest".
const SHORT_SPAN: usize = 8;

#[derive(Debug)]
pub(super) struct Grid {
    /// The column of each cell, in their order.
    pub(super) columns: Vec<usize>,
    pub(super) width: usize,
}

#[derive(Clone, Debug, Default)]
struct Row {
    cells: Vec<Cell>,
    starts_group: bool,
}

impl Grid {
    /// The grid of the table whose inside is on `tape`, unless it is layout.
    pub(super) fn of(tape: &Tape) -> Option<Self> {
        let rows = rows(tape);
        // Code beside its line numbers would lose its indentation in a cell.
        let is_one_row = rows.iter().filter(|row| !row.cells.is_empty()).count() == 1;
        if !has_two_filled_cells(tape) || is_one_row && has_listing(tape) {
            return None;
        }
        Self::place(&rows, true).or_else(|| Self::place(&rows, false))
    }

    /// Gives none if the grid would be nearly all empty places.
    fn place(rows: &[Row], with_spans: bool) -> Option<Self> {
        let counts = rows.iter().map(|row| row.cells.len());
        let widest = PLACES * (counts.clone().sum::<usize>() + rows.len()) / rows.len();
        let longest_span = counts.max()?.max(SHORT_SPAN);
        let mut grid = Self { columns: Vec::new(), width: 0 };
        // For each column, the first row that no cell from above reaches.
        let mut free_from = vec![0; widest];
        for (number, row) in rows.iter().enumerate() {
            if row.starts_group {
                free_from.fill(0);
            }
            let mut column = 0;
            for cell in &row.cells {
                column += free_from.get(column..)?.iter().position(|&from| from <= number)?;
                grid.columns.push(column);
                grid.width = grid.width.max(column + 1);
                let (columns, rows) = if with_spans { (cell.columns, cell.rows) } else { (1, 1) };
                let end = column + usize::from(columns).min(longest_span);
                let below = if rows == 0 { usize::MAX } else { number + usize::from(rows) };
                free_from[column..end.min(widest)].iter_mut().for_each(|it| *it = below.max(*it));
                column = end;
            }
        }
        Some(grid)
    }
}

fn rows(tape: &Tape) -> Vec<Row> {
    let (mut rows, mut row) = (Vec::new(), Row::default());
    for (step, _) in tape.play() {
        match step {
            Step::Open(block @ (Block::Rows { .. } | Block::Row)) => {
                if !row.cells.is_empty() || block == Block::Row {
                    rows.push(mem::take(&mut row));
                }
                row.starts_group |= block != Block::Row;
            }
            Step::Open(Block::Cell(cell)) => row.cells.push(cell),
            _ => {}
        }
    }
    rows.push(row);
    rows
}

fn has_two_filled_cells(tape: &Tape) -> bool {
    let mut is_empty = false;
    let mut first_contents = tape.play().filter(|&(step, string)| {
        is_empty |= matches!(step, Step::Open(Block::Cell(_)));
        is_content(step, string) && mem::take(&mut is_empty)
    });
    first_contents.nth(1).is_some()
}

/// Whether it has code of more than one line.
fn has_listing(tape: &Tape) -> bool {
    let mut is_in_code = false;
    tape.play().any(|(step, string)| {
        is_in_code =
            step == Step::Open(Block::Code) || is_in_code && !matches!(step, Step::Close { .. });
        is_in_code
            && (step == Step::Edge || is_content(step, string) && string.trim().contains('\n'))
    })
}

fn is_content(step: Step, string: &str) -> bool {
    matches!(step, Step::Text | Step::Image(_)) && !string.trim().is_empty()
}
