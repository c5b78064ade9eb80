//! How far a walk has come.

/// A place in a window, and the number of the first mark from there on.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cursor {
    pub(super) at: usize,
    pub(super) mark: usize,
}
