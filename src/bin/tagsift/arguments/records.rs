//! The arguments of `page` and `warc`, which print a record for each page.

use std::{collections::BTreeMap, num::NonZeroUsize, path::PathBuf, thread};

use clap::{ArgMatches, Args, parser::ValueSource};
use tagsift::{Fields, Items, PageParts, warc::ArchiveOptions};

use super::{
    fields::FieldArgs,
    keys::KeyArgs,
    parts::{FilterArgs, LinkArgs},
    reading::ReadArgs,
};
use crate::failure::Failure;

/// The keys that [`PageParts::metadata`] fills.
const METADATA_KEYS: [&str; 6] =
    ["title", "language", "canonical", "robots", "metadata", "json_ld"];
/// The flags of `warc` that do not change its records.
const EXECUTION_FLAGS: [&str; 3] = ["output", "threads", "chunk-size"];
/// The keys that only a page from an archive has.
const ARCHIVE_KEYS: [&str; 3] = ["record", "headers", "html"];

#[derive(Debug, Args)]
pub struct PagesArgs {
    /// The files to read; standard input is read for -, or if there are none
    #[arg(value_name = "FILE", default_value = "-", hide_default_value = true)]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub keys: KeyArgs,
    /// Write the text as Markdown
    #[arg(long, conflicts_with = "no_text")]
    markdown: bool,
    /// In the Markdown, write links as their text, and leave out images
    #[arg(long, requires = "markdown")]
    no_urls: bool,
    /// Leave out the text
    #[arg(long)]
    no_text: bool,
    /// Leave out the links
    #[arg(long)]
    no_links: bool,
    /// Leave out the title, language, canonical URL, META tags and JSON-LD
    #[arg(long)]
    no_metadata: bool,
    /// Add the article's headline, authors, dates, site, description, image and language
    #[arg(long)]
    article: bool,
    #[command(flatten)]
    fields: FieldArgs,
    /// Add an item for each match of this selector, with its own --field and --list values
    #[arg(long, value_name = "SELECTOR", requires = "fields")]
    each: Option<String>,
    #[command(flatten)]
    filter: FilterArgs,
    #[command(flatten)]
    pub links: LinkArgs,
    #[command(flatten)]
    pub reading: ReadArgs,
}

#[derive(Debug, Args)]
pub struct WarcArgs {
    /// Write a .jsonl.zst file for each archive to this folder; a rerun skips finished archives
    #[arg(long, value_name = "DIR")]
    pub output: Option<PathBuf>,
    /// How many threads read each archive [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Skip a page whose decompressed body is larger than this [default: 33554432]
    #[arg(long, value_name = "BYTES")]
    max_size: Option<usize>,
    /// Add the HTTP headers, as pairs with their names in lower case
    #[arg(long)]
    headers: bool,
    /// Add the page's decoded HTML
    #[arg(long)]
    html: bool,
    #[command(flatten)]
    pub pages: PagesArgs,
}

impl PagesArgs {
    /// Returns the parts of a page that does not come from an archive.
    pub fn parts_for_file(&self) -> Result<PageParts, Failure> {
        for key in ARCHIVE_KEYS {
            self.require(key, false, "an archive; use `tagsift warc`")?;
        }
        self.parts()
    }

    /// Returns the parts that the printed keys need.
    fn parts(&self) -> Result<PageParts, Failure> {
        let (keys, fields) = (&self.keys, self.fields.named());
        let has_fields = !fields.is_empty() && self.each.is_none();
        self.require("fields", has_fields, "--field or --list, without --each")?;
        self.require("items", self.each.is_some(), "--each")?;
        self.require("main_score", self.filter.main && !self.no_text, "--main, without --no-text")?;
        let mut parts = PageParts::new()
            .text(!self.no_text && (keys.is_printed("text") || keys.is_printed("main_score")))
            .markdown(self.markdown && keys.is_printed("text"))
            .markdown_urls(!self.no_urls)
            .links(!self.no_links && keys.is_printed("links"))
            .metadata(!self.no_metadata && METADATA_KEYS.iter().any(|key| keys.is_printed(key)))
            .article(keys.needs("article", self.article))
            .main_score(true)
            .all_sources(self.links.all)
            .filter(self.filter.filter());
        // The selectors are compiled even if they are not used, so that a mistake is reported.
        if let Some(each) = &self.each {
            let items = Items::named(each, fields)?;
            if keys.is_printed("items") {
                parts = parts.items(items);
            }
        } else if has_fields {
            let fields = Fields::new(fields)?;
            if keys.is_printed("fields") {
                parts = parts.fields(fields);
            }
        }
        Ok(parts)
    }

    /// Fails if `--keys` names a `key` that records do not have. `needed` says what would add it.
    fn require(&self, key: &str, is_available: bool, needed: &str) -> Result<(), Failure> {
        if self.keys.is_named(key) && !is_available {
            return Err(Failure::Usage(format!("the key {key} in --keys needs {needed}")));
        }
        Ok(())
    }
}

impl WarcArgs {
    /// Returns the values of each flag that was given to `warc` and can change its records.
    /// `matches` are those of the whole command line.
    pub fn record_flags(matches: &ArgMatches) -> BTreeMap<String, Vec<String>> {
        let mut flags = BTreeMap::new();
        let Some((_, matches)) = matches.subcommand() else { return flags };
        for argument in Self::augment_args(clap::Command::new("warc")).get_arguments() {
            let id = argument.get_id().as_str();
            let name = argument.get_long().filter(|name| !EXECUTION_FLAGS.contains(name));
            if let (Some(name), Some(ValueSource::CommandLine)) = (name, matches.value_source(id)) {
                let raw = matches.get_raw(id).filter(|_| argument.get_action().takes_values());
                let mut values: Vec<String> =
                    raw.into_iter().flatten().map(|value| value.to_string_lossy().into()).collect();
                // The order of the keys has no effect.
                if name == "keys" {
                    values.sort();
                }
                flags.insert(name.into(), values);
            }
        }
        flags
    }

    pub fn threads(&self) -> usize {
        self.threads.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get)
    }

    pub fn options(&self) -> Result<ArchiveOptions, Failure> {
        let options = ArchiveOptions::new()
            .options(self.pages.reading.options())
            .parts(self.pages.parts()?)
            .headers(self.pages.keys.needs("headers", self.headers))
            .html(self.pages.keys.needs("html", self.html))
            .threads(self.threads());
        let options =
            self.pages.links.base.clone().into_iter().fold(options, ArchiveOptions::address);
        Ok(self.max_size.into_iter().fold(options, ArchiveOptions::max_size))
    }
}
