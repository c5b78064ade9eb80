//! Finds the elements that a field's chain leads to, for all items in one pass.
//!
//! From each item a *run* goes down the chain, as the matcher does. Items can nest, or look at the
//! same siblings, so a pass for each would not be linear. But runs that stand at the same place with
//! the same links enabled have the same future. They go on as one, for the *team* of all their items.

use crate::select::{
    lookahead::{Ordinal, Path, Skeleton},
    steps::{Enabled, each},
};

#[derive(Clone, Copy)]
struct Run {
    enabled: Enabled,
    team: usize,
}

#[derive(Clone, Copy)]
enum Team {
    One(Ordinal),
    Both(usize, usize),
    /// Its items have their first value, and want no more.
    Served,
}

#[derive(Default)]
pub(super) struct Runs {
    teams: Vec<Team>,
    /// The runs inside each open element, and for each of those its number and where they start.
    runs: Vec<Run>,
    open: Vec<(Ordinal, usize)>,
    /// The runs inside the element that is opening.
    inside: Vec<Run>,
    /// Each element that the chain led to, in order, with a team that it led there from.
    reached: Vec<(Ordinal, usize)>,
    /// The teams that are yet to be listed.
    pending: Vec<usize>,
}

impl Runs {
    /// The memory that it holds.
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.teams) + size_of_val(&*self.reached)
    }

    /// Follows `path` from each item. Gives up, with `false`, once that takes more than `room`.
    pub(super) fn follow(&mut self, path: &Path, skeleton: &Skeleton, room: usize) -> bool {
        self.teams.clear();
        self.runs.clear();
        self.open.clear();
        self.reached.clear();
        for (element, parent) in skeleton.parents() {
            while let Some((_, start)) = self.open.pop_if(|open| open.0 != parent) {
                self.runs.truncate(start);
            }
            let start = self.open.last().map_or(0, |open| open.1);
            if skeleton.has(path.links[0].1, element) {
                let enabled = Enabled { next_child: 1, ..Enabled::default() };
                self.runs.push(Run { enabled, team: self.teams.len() });
                self.teams.push(Team::One(element));
            }
            for at in start..self.runs.len() {
                self.step(at, element, path, skeleton);
            }
            self.merge(start);
            let start = self.runs.len();
            self.open.push((element, start));
            self.runs.append(&mut self.inside);
            self.merge(start);
            if self.bytes() > room {
                return false;
            }
        }
        true
    }

    /// Takes the run at this place past `element`, and starts it anew inside that.
    fn step(&mut self, at: usize, element: Ordinal, path: &Path, skeleton: &Skeleton) {
        let Run { enabled: outer, team } = &mut self.runs[at];
        let (tried, mut inner) = outer.open_child();
        for link in each(tried).filter(|&link| skeleton.has(path.links[link].1, element)) {
            match path.links.get(link + 1) {
                Some(&(combinator, _)) => outer.enable(&mut inner, combinator, 1 << (link + 1)),
                None => self.reached.push((element, *team)),
            }
        }
        self.inside.push(Run { enabled: inner, team: *team });
    }

    /// Of the runs from `start` on, drops those that have ended, and joins those that are alike.
    fn merge(&mut self, start: usize) {
        self.runs[start..].sort_unstable_by_key(|run| run.enabled);
        let mut end = start;
        for at in start..self.runs.len() {
            let run = self.runs[at];
            match self.runs[start..end].last_mut() {
                _ if run.enabled == Enabled::default() => {}
                Some(last) if last.enabled == run.enabled => {
                    self.teams.push(Team::Both(last.team, run.team));
                    last.team = self.teams.len() - 1;
                }
                _ => {
                    self.runs[end] = run;
                    end += 1;
                }
            }
        }
        self.runs.truncate(end);
    }

    /// Calls `take` with each item from which the chain led to `element`. With `only_once`, no item
    /// is listed again.
    pub(super) fn list(
        &mut self,
        element: Ordinal,
        only_once: bool,
        mut take: impl FnMut(Ordinal),
    ) {
        let first = self.reached.partition_point(|reached| reached.0 < element);
        let own = self.reached[first..].iter().take_while(|reached| reached.0 == element);
        self.pending.extend(own.map(|reached| reached.1));
        while let Some(team) = self.pending.pop() {
            match self.teams[team] {
                Team::One(item) => take(item),
                Team::Both(one, other) => self.pending.extend([one, other]),
                Team::Served => {}
            }
            if only_once {
                self.teams[team] = Team::Served;
            }
        }
    }
}
