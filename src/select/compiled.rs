//! The compiled form of a set of selectors.

use std::sync::Arc;

use super::{
    error::{SelectorError, SyntaxError},
    lookahead::{LookaheadPlan, Planner},
    program::Program,
};

/// The streaming program, the look-ahead plan and the source text. Clones share all three.
#[derive(Clone)]
pub(super) struct CompiledSelectors {
    pub(super) program: Arc<Program>,
    /// `None` if no selector looks ahead and there are no items.
    pub(super) plan: Option<Arc<LookaheadPlan>>,
    pub(super) sources: Arc<[Box<str>]>,
}

impl CompiledSelectors {
    /// Compiles `sources`. For each one, calls `add` with the shared planner, the source's index
    /// and its text.
    pub(super) fn new(
        sources: Arc<[Box<str>]>,
        mut add: impl FnMut(&mut Planner, usize, &str) -> Result<(), SyntaxError>,
    ) -> Result<Self, SelectorError> {
        let mut planner = Planner::new();
        for (index, source) in sources.iter().enumerate() {
            planner.compiler.selector = index;
            add(&mut planner, index, source).map_err(|error| error.in_selector(index, source))?;
        }
        let (program, plan) = planner.finish();
        Ok(Self { program: Arc::new(program), plan: plan.map(Arc::new), sources })
    }
}
