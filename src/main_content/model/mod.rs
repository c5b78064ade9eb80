//! The trained model. `tools/main_content/train.py` generates these files.

#[rustfmt::skip]
mod weights;
#[rustfmt::skip]
mod sequence_weights;
#[rustfmt::skip]
mod class_words;

pub(super) use self::{
    class_words::CLASS_WORDS, sequence_weights::SEQUENCE_NETWORK, weights::NETWORK,
};

#[cfg(test)]
mod tests {
    use super::*;
    use crate::main_content::training::feature_names;

    #[test]
    fn the_weights_are_for_the_features_in_their_order() {
        let [first, second] = feature_names();
        assert_eq!(first, NETWORK.hidden.map(|(name, _)| name));
        assert_eq!(second, SEQUENCE_NETWORK.hidden.map(|(name, _)| name));
    }

    #[test]
    fn the_model_is_small() {
        let files = [
            include_str!("class_words.rs"),
            include_str!("weights.rs"),
            include_str!("sequence_weights.rs"),
        ];
        assert!(files.map(str::len).iter().sum::<usize>() <= 64_000);
    }
}
