//! Splits a fuzzer input into a page and option choices, for the checks shared with the tests.

#[path = "../../tests/support/mod.rs"]
pub mod support;

use tagsift::{Dialect, Namespace, Options};

/// The bytes at the end of an input, which choose options and chunk sizes.
pub struct Choices<'a>(&'a [u8]);

/// Splits an input into a page and its choices. The page comes first, so a plain HTML file works as
/// a seed.
pub fn split_input(input: &[u8]) -> (&[u8], Choices<'_>) {
    let (page, choices) = input.split_at(input.len().saturating_sub(12));
    (page, Choices(choices))
}

impl Choices<'_> {
    pub fn byte(&mut self) -> u8 {
        self.0.split_off_last().copied().unwrap_or(0)
    }

    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[usize::from(self.byte()) % options.len()]
    }

    /// Returns one of `options` for about a quarter of all byte values, and otherwise `None`.
    pub fn maybe<T: Copy>(&mut self, options: &[T]) -> Option<T> {
        options.get(usize::from(self.byte()) % (4 * options.len())).copied()
    }

    pub fn chunk_sizes(&mut self) -> [usize; 3] {
        [usize::from(self.byte() % 8), usize::from(self.byte()), self.pick(&[0, 1, 2, 17, 5000])]
    }

    /// Chooses tokenizer options.
    pub fn options(&mut self) -> Options {
        let flags = self.byte();
        let dialect = if flags & 1 == 0 { Dialect::Whatwg } else { Dialect::Html4 };
        let options = Options::new().dialect(dialect).scripting(flags & 2 == 0);
        let options = options.repair(flags & 4 != 0).xhtml(flags & 24 == 24);
        options.size_limit(self.maybe(&[0, 3, 8, 40, 4096]).unwrap_or(usize::MAX))
    }

    /// Chooses tokenizer options, sometimes with a context element for fragment parsing.
    pub fn fragment_options(&mut self) -> Options {
        let contexts = [
            ("title", Namespace::Html),
            ("script", Namespace::Html),
            ("g", Namespace::Svg),
            ("mi", Namespace::MathMl),
        ];
        let options = self.options();
        self.maybe(&contexts)
            .into_iter()
            .fold(options, |options, (name, namespace)| options.fragment(name, namespace))
    }
}
