//! Scores the candidates for a value with a small neural network, and picks the best.

use std::{hash::BuildHasher, sync::OnceLock};

use rustc_hash::{FxBuildHasher, FxHashMap};

/// A fact about a candidate: the name of a group of facts, and which of the group applies.
pub(super) type Feature = (&'static str, &'static str);

/// The number of hidden units.
const UNITS: usize = 8;
/// The weights of one feature: one for the score itself, and one for each hidden unit.
type Row = [f32; 1 + UNITS];

/// One place at which the page may state a value.
#[derive(Debug)]
pub(super) struct Candidate<T> {
    pub(super) value: T,
    /// Equal for candidates whose values agree.
    pub(super) key: u64,
    /// The kind of place, such as `h1` or `Open Graph`.
    pub(super) source: &'static str,
    pub(super) features: Vec<Feature>,
    /// Whether the candidate leaves no doubt that the page has such a value.
    pub(super) is_explicit: bool,
}

impl<T> Candidate<T> {
    pub(super) fn new(value: T, key: u64, source: &'static str) -> Self {
        let mut features = Vec::with_capacity(28);
        features.push(("source", source));
        Self { value, key, source, features, is_explicit: false }
    }

    pub(super) fn add(&mut self, group: &'static str, name: &'static str) {
        self.features.push((group, name));
    }

    pub(super) fn add_if(&mut self, condition: bool, group: &'static str, name: &'static str) {
        self.features.extend(condition.then_some((group, name)));
    }

    pub(super) fn add_count(&mut self, group: &'static str, count: usize) {
        self.add(group, bucket(count));
    }
}

/// Returns the name of the range that has `count`, which is the least count in that range.
pub(super) fn bucket(count: usize) -> &'static str {
    const NAMES: [&str; 14] =
        ["0", "1", "2", "3", "4", "8", "16", "32", "64", "128", "256", "512", "1024", "2048"];
    let index = if count < 4 { count } else { count.ilog2() as usize + 2 };
    NAMES[index.min(NAMES.len() - 1)]
}

/// The candidates for one value.
#[derive(Debug)]
pub(super) struct Ranking<T> {
    pub(super) candidates: Vec<Candidate<T>>,
    /// The features that all candidates share.
    pub(super) shared: Vec<Feature>,
}

impl<T> Ranking<T> {
    /// Gives each candidate features for the sources that agree with it, and all of them features
    /// for the sources that the page has.
    pub(super) fn new(mut candidates: Vec<Candidate<T>>, page: &[Feature]) -> Self {
        let mut votes = Vec::from_iter(candidates.iter().map(|it| (it.key, it.source)));
        votes.sort_unstable();
        votes.dedup();
        for candidate in &mut candidates {
            let (key, source) = (candidate.key, candidate.source);
            let before = candidate.features.len();
            let others = votes.iter().filter(|vote| vote.0 == key && vote.1 != source);
            candidate.features.extend(others.map(|vote| ("agrees with", vote.1)));
            candidate.add_count("agreeing sources", candidate.features.len() - before);
        }
        let mut shared = Vec::from_iter(votes.iter().map(|vote| ("page has", vote.1)));
        shared.sort_unstable();
        shared.dedup();
        shared.extend(page);
        Self { candidates, shared }
    }

    pub(super) fn is_explicit(&self) -> bool {
        self.candidates.iter().any(|candidate| candidate.is_explicit)
    }

    /// Returns the value of the first candidate with the highest score. Unless some candidate is
    /// explicit, that score must be positive.
    pub(super) fn best(self, network: &Network) -> Option<T> {
        if self.candidates.is_empty() {
            return None;
        }
        let shared = network.sum(network.bias, &self.shared);
        let mut best = (None, if self.is_explicit() { f32::MIN } else { 0.0 });
        for candidate in self.candidates {
            let score = network.score(network.sum(shared, &candidate.features));
            if score > best.1 {
                best = (Some(candidate.value), score);
            }
        }
        best.0
    }
}

/// A linear model plus one hidden layer of rectified units. A feature without weights is ignored.
#[derive(Debug)]
pub(super) struct Network {
    rows: &'static [(&'static str, &'static str, Row)],
    bias: Row,
    output: [f32; UNITS],
    /// The rows by the hash of their feature, so that a lookup compares no strings.
    index: OnceLock<FxHashMap<u64, Row>>,
}

impl Network {
    pub(super) const fn new(
        rows: &'static [(&'static str, &'static str, Row)],
        bias: Row,
        output: [f32; UNITS],
    ) -> Self {
        Self { rows, bias, output, index: OnceLock::new() }
    }

    /// Adds the weights of `features` to `sums`.
    fn sum(&self, mut sums: Row, features: &[Feature]) -> Row {
        let hash = |feature: Feature| FxBuildHasher.hash_one(feature);
        let rows =
            || self.rows.iter().map(|&(group, name, row)| (hash((group, name)), row)).collect();
        let index = self.index.get_or_init(rows);
        for row in features.iter().filter_map(|&feature| index.get(&hash(feature))) {
            sums.iter_mut().zip(row).for_each(|(sum, weight)| *sum += weight);
        }
        sums
    }

    fn score(&self, [linear, hidden @ ..]: Row) -> f32 {
        hidden
            .iter()
            .zip(self.output)
            .fold(linear, |sum, (unit, weight)| sum + unit.max(0.0) * weight)
    }
}
