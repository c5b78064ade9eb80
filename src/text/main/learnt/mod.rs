//! What was learnt from labelled pages. `train.py` writes both files.

#[rustfmt::skip]
mod weights;
#[rustfmt::skip]
mod words;

pub(super) use self::{weights::NET, words::WORDS};

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::main::training::{Hints, Sample};

    #[test]
    fn the_weights_are_for_the_features_in_their_order() {
        let mut names = Vec::new();
        Sample::new("x")
            .describe(&Hints::new(&[]), |group, name, _| names.push(format!("{group}: {name}")));
        assert_eq!(names, NET.inner.map(|(name, _)| name));
    }

    #[test]
    fn the_model_is_small() {
        assert!(include_str!("weights.rs").len() + include_str!("words.rs").len() <= 64_000);
    }
}
