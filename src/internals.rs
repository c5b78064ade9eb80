//! Hooks for this crate's own tests, fuzz targets and benchmarks. Not part of the API.

use fearless_simd::Level;

use crate::tokenizer::{
    encoding::{self, Label},
    event::TextKind,
    lexer::StartContext,
    options::Options,
    simd::scalar,
};

#[cfg(feature = "article")]
pub use crate::article::training as article;
#[cfg(feature = "select")]
pub use crate::main_content::training;

/// Every SIMD level that this CPU has, with its name, from the narrowest.
pub fn simd_levels() -> Vec<(&'static str, Level)> {
    scalar::levels()
}

/// Whether the index and the searches at `level` match the scalar implementation for `window`.
pub fn classifies_rightly(level: Level, window: &[u8]) -> bool {
    scalar::matches_scalar(level, &String::from_utf8_lossy(window))
}

/// Uses the SIMD `level` instead of the widest that the CPU has.
pub fn with_level(mut options: Options, level: Level) -> Options {
    options.lexer.level = level;
    options
}

/// Disables the fast path, so that the general path reads every token.
pub fn without_fast_path(mut options: Options) -> Options {
    options.lexer.fast_path = false;
    options
}

/// Starts in a tokenizer state of the standard, with `end_name` as the last start tag.
pub fn with_state(mut options: Options, kind: TextKind, end_name: &'static str) -> Options {
    options.lexer.start = StartContext::State(kind, end_name);
    options
}

/// Sets the hold window without its lower bound, so that short inputs reach every state.
pub fn with_window(mut options: Options, bytes: std::num::NonZeroUsize) -> Options {
    options.encoding.window = bytes.get();
    options
}

/// Sets the maximum unverified bytes of a member and the size of a thread's task, so that short
/// archives reach every state.
#[cfg(feature = "warc")]
pub fn with_archive_sizes(
    mut options: crate::warc::ArchiveOptions,
    hold: usize,
    share: std::num::NonZeroUsize,
) -> crate::warc::ArchiveOptions {
    (options.max_unverified, options.task_size) = (hold, share.get());
    options
}

/// Returns the name of the encoding that the prescan finds in `first`, or the label if the encoding
/// is unsupported.
pub fn prescan(first: &[u8]) -> Option<Result<&'static str, String>> {
    encoding::prescan::prescan(first).filter(Label::is_usable).map(|label| match label {
        Label::Known(codec) => Ok(codec.name()),
        label => Err(label.display_name().to_owned()),
    })
}

/// Returns the name of the guessed encoding of `held`, which must be ASCII-compatible.
pub fn guess(held: &[u8]) -> Option<&'static str> {
    encoding::guess::guess(held, None).map(|codec| codec.name())
}

/// Whether repair would overrule windows-1252 for the `held` bytes by the guess alone.
pub fn is_plainly_not_western(held: &[u8], options: &Options) -> bool {
    encoding::repair::LabelChecker::new(held, &options.encoding).is_clearly_not_western()
}

/// Returns the name of the encoding in an XML declaration at the start of `first`.
pub fn xml_declaration(first: &[u8]) -> Option<&'static str> {
    Some(encoding::prescan::xml_declaration(first)?.known()?.name())
}

/// Reads `page` for training the main-content model.
#[cfg(feature = "select")]
pub fn training_sample(page: &str) -> training::TrainingPage {
    training::TrainingPage(crate::text::read_outline(page))
}

/// Returns the candidates for the headline, the authors and the date of `page`, for training.
#[cfg(feature = "article")]
pub fn article_candidates(page: &str, url: Option<url::Url>) -> Option<[article::Candidates; 3]> {
    let parts = crate::PageParts::new().text(false).links(false).metadata(false).article(true);
    let reader = crate::PageReader::with_parts(Options::new().encoding("utf-8"), url, &parts);
    reader.article_candidates(page.as_bytes())
}
