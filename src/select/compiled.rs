//! All that selectors are compiled to.

use std::sync::Arc;

use super::{
    error::{SelectorError, SyntaxError},
    lookahead::{LookaheadPlan, Planner},
    program::Program,
};

#[derive(Clone)]
pub(super) struct CompiledSelectors {
    pub(super) program: Arc<Program>,
    /// There is none if everything streams.
    pub(super) plan: Option<Arc<LookaheadPlan>>,
    pub(super) sources: Arc<[Box<str>]>,
}

impl CompiledSelectors {
    /// Has each of the `sources`, with its number, added to one planner.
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
