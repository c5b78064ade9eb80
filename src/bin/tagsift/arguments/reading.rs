//! The arguments of every command, which say how a page is read.

use std::num::NonZeroUsize;

use clap::Args;
use tagsift::{Dialect, Options};

#[derive(Debug, Args)]
#[command(next_help_heading = "How the page is read")]
pub struct ReadArgs {
    /// The value of the page's Content-Type header
    #[arg(long, value_name = "VALUE")]
    content_type: Option<String>,
    /// Read the page in this encoding, whatever it declares
    #[arg(long, value_name = "LABEL", value_parser = known_label)]
    encoding: Option<String>,
    /// The charset attribute of the link that led to the page
    #[arg(long, value_name = "LABEL")]
    hint: Option<String>,
    /// The encoding of last resort [default: windows-1252]
    #[arg(long, value_name = "LABEL", value_parser = known_label)]
    fallback: Option<String>,
    /// Do not guess an undeclared encoding
    #[arg(long)]
    no_detect: bool,
    /// The page's top-level domain, such as ru, which helps to guess the encoding
    #[arg(long)]
    tld: Option<String>,
    /// Correct a wrongly declared encoding [default for page, warc and --main]
    #[arg(long)]
    repair: bool,
    /// Use the declared encoding even if the bytes show it to be wrong
    #[arg(long, conflicts_with = "repair")]
    no_repair: bool,
    /// Read the page as XHTML, as if its Content-Type were application/xhtml+xml
    #[arg(long)]
    xhtml: bool,
    /// Follow HTML 4.0's rules for encodings and character references, not today's
    #[arg(long)]
    html4: bool,
    /// Read noscript as markup, as a browser with scripts off does
    #[arg(long)]
    no_scripting: bool,
    /// Parse the input in chunks of this size instead of as it arrives
    #[arg(long, value_name = "BYTES")]
    pub chunk_size: Option<NonZeroUsize>,
    /// The maximum size of one tag, comment, match or record [default: 33554432]
    #[arg(long, value_name = "BYTES")]
    size_limit: Option<usize>,
}

impl ReadArgs {
    pub fn options(&self) -> Options {
        let mut options = Options::new()
            .detect(!self.no_detect)
            .scripting(!self.no_scripting)
            .dialect(if self.html4 { Dialect::Html4 } else { Dialect::Whatwg });
        if self.repair || self.no_repair {
            options = options.repair(self.repair);
        }
        if self.xhtml {
            options = options.xhtml(true);
        }
        options = self.content_type.iter().fold(options, Options::content_type);
        options = self.encoding.as_deref().into_iter().fold(options, Options::encoding);
        options = self.hint.as_deref().into_iter().fold(options, Options::hint);
        options = self.fallback.as_deref().into_iter().fold(options, Options::fallback);
        options = self.tld.as_deref().into_iter().fold(options, Options::tld);
        self.size_limit.into_iter().fold(options, Options::size_limit)
    }
}

/// Validates an encoding label that the user chose. A label that came from the web, such as
/// `--hint`, only causes a notice.
fn known_label(label: &str) -> Result<String, &'static str> {
    if tagsift::is_known_label(label) {
        Ok(label.to_owned())
    } else {
        Err("unknown encoding label; use one such as utf-8, windows-1251 or shift_jis")
    }
}
