//! All that selectors are compiled to.

use std::sync::Arc;

use super::{
    error::{Fault, SelectorError},
    lookahead::{Plan, Planner},
    program::Program,
};

#[derive(Clone)]
pub(super) struct Compiled {
    pub(super) program: Arc<Program>,
    /// There is none if everything streams.
    pub(super) plan: Option<Arc<Plan>>,
    pub(super) sources: Arc<[Box<str>]>,
}

impl Compiled {
    /// Has each of the `sources`, with its number, added to one planner.
    pub(super) fn new(
        sources: Arc<[Box<str>]>,
        mut add: impl FnMut(&mut Planner, usize, &str) -> Result<(), Fault>,
    ) -> Result<Self, SelectorError> {
        let mut planner = Planner::new();
        for (number, source) in sources.iter().enumerate() {
            planner.compiler.selector = number;
            add(&mut planner, number, source).map_err(|fault| fault.in_selector(number, source))?;
        }
        let (program, plan) = planner.finish();
        Ok(Self { program: Arc::new(program), plan: plan.map(Arc::new), sources })
    }
}
