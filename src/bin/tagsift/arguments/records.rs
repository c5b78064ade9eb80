//! The arguments of `page` and `warc`, which print a record for each page.

use std::{num::NonZeroUsize, path::PathBuf, thread};

use clap::Args;
use tagsift::{Fields, Items, PageParts, SelectorError, warc::ArchiveOptions};

use super::{
    fields::FieldArgs,
    parts::{FilterArgs, LinkArgs},
    reading::ReadArgs,
};

#[derive(Debug, Args)]
pub struct PagesArgs {
    /// The files; standard input for - or none
    #[arg(value_name = "FILE", default_value = "-", hide_default_value = true)]
    pub files: Vec<PathBuf>,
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
    /// Leave out the title, language, canonical URL, METAs and JSON-LD
    #[arg(long)]
    no_metadata: bool,
    /// Add the article's headline, authors, dates, site, description, image and language
    #[arg(long)]
    article: bool,
    #[command(flatten)]
    fields: FieldArgs,
    /// Print an item for each match, and find --field and --list from it instead of in the page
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
    /// How many threads read each archive [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Skip a page whose body has more than this, decoded [default: 33554432]
    #[arg(long, value_name = "BYTES")]
    max_size: Option<usize>,
    #[command(flatten)]
    pub pages: PagesArgs,
}

impl PagesArgs {
    pub fn parts(&self) -> Result<PageParts, SelectorError> {
        let parts = PageParts::new()
            .text(!self.no_text)
            .markdown(self.markdown)
            .markdown_urls(!self.no_urls)
            .links(!self.no_links)
            .metadata(!self.no_metadata)
            .article(self.article)
            .main_score(true)
            .all_sources(self.links.all)
            .filter(self.filter.filter());
        Ok(match (&self.each, self.fields.named()) {
            (Some(each), fields) => parts.items(Items::named(each, fields)?),
            (None, fields) if fields.is_empty() => parts,
            (None, fields) => parts.fields(Fields::new(fields)?),
        })
    }
}

impl WarcArgs {
    pub fn options(&self) -> Result<ArchiveOptions, SelectorError> {
        let threads = self.threads.or_else(|| thread::available_parallelism().ok());
        let options = ArchiveOptions::new()
            .options(self.pages.reading.options())
            .parts(self.pages.parts()?)
            .threads(threads.map_or(1, NonZeroUsize::get));
        let options =
            self.pages.links.base.clone().into_iter().fold(options, ArchiveOptions::address);
        Ok(self.max_size.into_iter().fold(options, ArchiveOptions::max_size))
    }
}
