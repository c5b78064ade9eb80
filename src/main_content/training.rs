//! Lets training see a page as the library does, with words and scores of its own.

use std::ops::Range;

use super::{
    base_features::Survey,
    features::{Feature, Judge, describe},
    lexicon::{self, Lexicon},
    outline::{Outline, wide},
    page_context::Scene,
    selection,
};

/// Words of classes and ids, each with its hint for a line and for a box.
#[derive(Debug)]
pub struct Hints(Lexicon);

impl Hints {
    /// Takes at most a few thousand `words`.
    pub fn new(words: &[(String, f32, f32)]) -> Self {
        Self(Lexicon::new(words.iter().map(|(word, of_line, of_box)| (&**word, *of_line, *of_box))))
    }
}

/// A page to learn from.
#[derive(Debug)]
pub struct Sample(pub(crate) Outline);

impl Sample {
    /// The text of each line, with the number of the part that owns it.
    pub fn lines(&self) -> impl Iterator<Item = (u32, &str)> {
        self.0.lines.iter().map(|line| (line.owner, self.0.text_of(line)))
    }

    /// The parent of each part, its lines, and the words of its names.
    pub fn parts(&self) -> impl Iterator<Item = (u32, Range<usize>, Vec<String>)> {
        self.0.parts.iter().map(|part| {
            let (names, mut words) = (self.0.names_of(part), Vec::new());
            lexicon::words(names, |_, place| words.push(names[place].to_ascii_lowercase()));
            (part.parent, wide(&part.lines), words)
        })
    }

    /// Passes the group, name and value of each feature of each line to `put`.
    pub fn describe(&self, hints: &Hints, put: impl FnMut(&'static str, &'static str, f32)) {
        let survey = Survey::new(&self.0, &hints.0);
        let (scene, mut judge) = (Scene::new(&survey), Recorder(put));
        (0..self.0.lines.len()).for_each(|at| describe(&scene, at, &mut judge));
    }

    /// The main text, if the net gave these `scores`.
    pub fn text(&self, hints: &Hints, scores: &[f32]) -> String {
        let (survey, mut text) = (Survey::new(&self.0, &hints.0), String::new());
        selection::write(&self.0, &selection::kept(&survey, scores), &mut text);
        text
    }
}

struct Recorder<F>(F);

impl<F: FnMut(&'static str, &'static str, f32)> Judge for Recorder<F> {
    fn see<const N: usize>(
        &mut self,
        group: &'static str,
        _: u32,
        features: impl FnOnce() -> [Feature; N],
    ) {
        features().into_iter().for_each(|(name, value)| self.0(group, name, value));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::internals::training_sample;
    use crate::main_content::{math::squash, model::NET};

    #[test]
    fn the_net_scores_the_features_that_training_is_shown() {
        let sample = training_sample(include_str!("../../examples/pages/article.html"));
        let (hints, mut values) = (Hints::new(&[("menu".into(), -1.0, -2.0)]), Vec::new());
        sample.describe(&hints, |_, _, value| values.push(value));
        let scores = NET.scores(&Scene::new(&Survey::new(&sample.0, &hints.0)));
        assert!(scores.len() > 10 && values.len() == scores.len() * NET.inner.len());
        for (line, score) in values.chunks(NET.inner.len()).zip(scores) {
            let votes = NET.outer.iter().enumerate().map(|(unit, weight)| {
                let terms = line.iter().zip(&NET.inner).map(|(value, (_, row))| value * row[unit]);
                weight * (NET.inner_bias[unit] + terms.sum::<f32>()).max(0.0)
            });
            assert!((squash(NET.outer_bias + votes.sum::<f32>()) - score).abs() < 1e-4);
        }
    }
}
