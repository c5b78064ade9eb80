//! Steps that are kept to be played later.

use super::event::Step;

#[derive(Debug, Default)]
pub(super) struct Tape {
    /// Each step, and where its string ends.
    steps: Vec<(Step, usize)>,
    strings: String,
    /// How many steps no text may be joined to.
    sealed: usize,
}

impl Tape {
    /// Has whatever comes next start a step of its own, and gives the number of that.
    pub(super) fn seal(&mut self) -> usize {
        self.sealed = self.steps.len();
        self.sealed
    }

    /// What it costs against the size limit.
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.steps) + self.strings.len()
    }

    /// Pieces of text are joined, so that their cost does not depend on how the page was cut.
    pub(super) fn push(&mut self, step: Step, string: &str) {
        self.strings.push_str(string);
        match (self.steps[self.sealed..].last_mut(), step) {
            (Some((Step::Text, end)), Step::Text) => *end = self.strings.len(),
            _ => self.steps.push((step, self.strings.len())),
        }
    }

    pub(super) fn play(&self) -> impl Iterator<Item = (Step, &str)> {
        let mut start = 0;
        self.steps
            .iter()
            .map(move |&(step, end)| (step, &self.strings[std::mem::replace(&mut start, end)..end]))
    }
}
