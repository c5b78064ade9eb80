//! Writes steps as Markdown. It holds a table back until that turns out to be data or layout.

use super::{
    blocks::Blocks,
    event::{Block, Step},
    event_buffer::Tape,
    grid::Grid,
    table,
};

#[derive(Debug)]
pub(super) struct Writer {
    pub(super) blocks: Blocks,
    /// Only the innermost table can be held, since any around it are layout.
    held: Option<Held>,
}

#[derive(Debug, Default)]
struct Held {
    tape: Tape,
    /// How many blocks are open inside the table, and how many around its open cell.
    depth: usize,
    cell: Option<usize>,
}

impl Writer {
    pub(super) fn new(limit: usize) -> Self {
        Self { blocks: Blocks::new(limit), held: None }
    }

    #[inline(always)]
    pub(super) fn take(&mut self, step: Step, string: &str, out: &mut String) {
        if self.held.is_some() && self.hold(step, string, out) {
            return;
        }
        self.blocks.take(step, string, out);
        if let Step::Open(Block::Table { is_layout: false }) = step {
            self.held = Some(Held::default());
        }
    }

    /// Adds a step to the table that is held, or else writes the table. Says whether the step was taken.
    fn hold(&mut self, step: Step, string: &str, out: &mut String) -> bool {
        let Some(held) = &mut self.held else { return false };
        match step {
            Step::Open(block) if held.is_layout_with(block) => self.write_layout(out),
            Step::Close { .. } if held.depth == 0 => match Grid::of(&held.tape) {
                Some(grid) => {
                    table::write(&held.tape, &grid, &mut self.blocks, out);
                    self.held = None;
                }
                None => self.write_layout(out),
            },
            _ => {
                held.push(step, string);
                if held.tape.bytes() > self.blocks.limit {
                    self.blocks.is_simplified = true;
                    self.write_layout(out);
                }
                return true;
            }
        }
        false
    }

    /// Ends all that is open.
    pub(super) fn close_all(&mut self, out: &mut String) {
        while self.held.is_some() {
            self.take(Step::Close { is_blank: false }, "", out);
        }
        self.blocks.close_all(out);
    }

    fn write_layout(&mut self, out: &mut String) {
        if let Some(held) = self.held.take() {
            held.tape.play().for_each(|(step, string)| self.blocks.take(step, string, out));
        }
    }
}

impl Held {
    fn is_layout_with(&self, block: Block) -> bool {
        match block {
            Block::Heading(_) | Block::Item(_) | Block::Table { .. } => true,
            // These are the parts of a table that a style has made inline.
            Block::Rows { .. } | Block::Row | Block::Cell(_) => self.cell.is_some(),
            Block::Quote | Block::Code => false,
        }
    }

    fn push(&mut self, step: Step, string: &str) {
        match step {
            Step::Open(block) => {
                self.cell = self.cell.or(matches!(block, Block::Cell(_)).then_some(self.depth));
                self.depth += 1;
            }
            Step::Close { .. } => {
                self.depth -= 1;
                self.cell.take_if(|cell| *cell == self.depth);
            }
            _ => {}
        }
        self.tape.push(step, string);
    }
}
