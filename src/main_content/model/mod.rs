//! The trained model. `tools/main_content/train.py` generates both files.

#[rustfmt::skip]
mod weights;
#[rustfmt::skip]
mod class_words;

pub(super) use self::{class_words::CLASS_WORDS, weights::NETWORK};

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{internals::training_sample, main_content::training::ClassWeights};

    #[test]
    fn the_weights_are_for_the_features_in_their_order() {
        let mut names = Vec::new();
        training_sample("x").features(&ClassWeights::new(&[]), |group, name, _| {
            names.push(format!("{group}: {name}"))
        });
        assert_eq!(names, NETWORK.hidden.map(|(name, _)| name));
    }

    #[test]
    fn the_model_is_small() {
        assert!(include_str!("weights.rs").len() + include_str!("class_words.rs").len() <= 64_000);
    }
}
