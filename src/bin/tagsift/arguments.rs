//! The command-line arguments, and their conversion to the library's options. clap shows the doc
//! comments of the fields as the help text.

use std::{num::NonZeroUsize, path::PathBuf, thread};

use clap::{Args, Parser, ValueEnum};
use tagsift::{
    Dialect, Favor, Fields, Items, Options, PageParts, SelectorError, Selectors, TextFilter, Url,
    warc::ArchiveOptions,
};

use crate::fields::FieldArgs;

/// Reads HTML as a browser does, in whatever encoding it comes
#[derive(Debug, Parser)]
#[command(
    name = "tagsift",
    version,
    after_help = "Exit status: 0 on success, 1 for refused input or an I/O error, 2 for usage.\n\n\
                  Example:\n  tagsift text page.html"
)]
pub enum Command {
    /// Print the title, metadata, text and links of each page as one line of JSON
    #[command(
        after_help = "Example:\n  tagsift page --base https://example.com/ --visible page.html\n  \
        tagsift page --main --field name=h1 --list to='a::attr(href)' page.html"
    )]
    Page(PagesArgs),
    /// Print the same, and its record, for each page in WARC or ARC archives
    #[command(after_help = "Example:\n  tagsift warc --no-links crawl.warc.gz > pages.jsonl\n  \
        tagsift warc --no-text --each .product --field price=.price crawl.warc.gz")]
    Warc(WarcArgs),
    /// Print the title and the readable text
    #[command(after_help = "Example:\n  tagsift text --only main --skip 'nav, aside' page.html")]
    Text {
        /// The encoding of the output; what it lacks is shown as a mark such as [U+6C34]
        #[arg(long, value_name = "LABEL", default_value = "UTF-8")]
        to: String,
        #[command(flatten)]
        filter: FilterArgs,
        #[command(flatten)]
        page: PageArgs,
    },
    /// Print the page as Markdown, without the title
    #[command(
        after_help = "Example:\n  tagsift markdown --main --base https://example.com/ page.html"
    )]
    Markdown {
        /// The address that the page came from; without one, links stay as they are written
        #[arg(long, value_name = "URL")]
        base: Option<Url>,
        /// Write links as their text, and leave out images
        #[arg(long)]
        no_urls: bool,
        #[command(flatten)]
        filter: FilterArgs,
        #[command(flatten)]
        page: PageArgs,
    },
    /// Print each link as one line of JSON
    #[command(after_help = "Example:\n  tagsift links --base https://example.com/ page.html")]
    Links {
        #[command(flatten)]
        links: LinkArgs,
        #[command(flatten)]
        page: PageArgs,
    },
    /// Print each match of a CSS selector as one line of JSON, or the value of its ending bare
    #[command(after_help = "The endings are ::text, ::attr(name), ::html and ::inner-html.\n\
        With --field or --list, each match is printed as an item, and the fields are found from it.\n\n\
        Example:\n  tagsift select 'nav a::attr(href)' page.html\n  \
        tagsift select li --field name=b --list to='a::attr(href)' page.html")]
    Select {
        #[command(flatten)]
        selection: SelectArgs,
        #[command(flatten)]
        page: PageArgs,
    },
    /// Print each token as one line of JSON
    #[command(
        after_help = "Example:\n  tagsift tokens --content-type 'text/html; charset=koi8-r' page.html"
    )]
    Tokens(PageArgs),
    /// Print the page's encoding as JSON, and stop reading once it is certain
    #[command(after_help = "Example:\n  tagsift encoding --tld ru page.html")]
    Encoding(PageArgs),
    /// Print the page in another encoding
    #[command(after_help = "Example:\n  tagsift transcode --to utf-8 old.html > new.html")]
    Transcode {
        /// The encoding of the output; what it lacks becomes a reference such as &#x6C34;
        #[arg(long, value_name = "LABEL")]
        to: String,
        /// Write what it lacks as an escape in scripts and styles, and as a reference in comments
        #[arg(long)]
        escape: bool,
        /// Where nothing else can stand for a character, write a mark instead of failing
        #[arg(long)]
        mark: bool,
        #[command(flatten)]
        page: PageArgs,
    },
}

#[derive(Debug, Args)]
pub struct PageArgs {
    /// The page; standard input if it is - or missing
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub reading: ReadArgs,
}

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

#[derive(Debug, Args)]
pub struct SelectArgs {
    /// A selector, or several parted by commas
    #[arg(value_parser = compiled_selector)]
    pub selector: (String, Selectors),
    #[command(flatten)]
    pub fields: FieldArgs,
    /// Print only the first match, and stop reading
    #[arg(long)]
    pub first: bool,
}

#[derive(Debug, Args)]
pub struct FilterArgs {
    /// Keep only the main content, without the title, menus, banners and teasers
    #[arg(long)]
    main: bool,
    /// Keep less boilerplate in the main content (precision), or lose less of it (recall)
    #[arg(long, requires = "main")]
    favor: Option<FavorArg>,
    /// Keep only the words that a browser shows with no style sheets
    #[arg(long)]
    pub visible: bool,
    /// Leave out the text of the elements that match
    #[arg(long, value_name = "SELECTOR", value_parser = checked_selector)]
    skip: Vec<String>,
    /// Keep just the text of the elements that match
    #[arg(long, value_name = "SELECTOR", value_parser = checked_selector)]
    only: Vec<String>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum FavorArg {
    Precision,
    Recall,
}

#[derive(Debug, Args)]
pub struct LinkArgs {
    /// The address that the page came from
    #[arg(long, value_name = "URL")]
    pub base: Option<Url>,
    /// Also take links from data-src, data-srcset and CSS
    #[arg(long)]
    pub all: bool,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "How the page is read")]
pub struct ReadArgs {
    /// The value of the Content-Type header that it came with
    #[arg(long, value_name = "VALUE")]
    content_type: Option<String>,
    /// Read it in this encoding, whatever it declares
    #[arg(long, value_name = "LABEL", value_parser = known_label)]
    encoding: Option<String>,
    /// The charset attribute of the link that led to it
    #[arg(long, value_name = "LABEL")]
    hint: Option<String>,
    /// The encoding of last resort [default: windows-1252]
    #[arg(long, value_name = "LABEL", value_parser = known_label)]
    fallback: Option<String>,
    /// Do not guess an undeclared encoding
    #[arg(long)]
    no_detect: bool,
    /// The top-level domain that it came from, which sharpens a guess
    #[arg(long)]
    tld: Option<String>,
    /// Overrule a label that the bytes show to be wrong [default for page, warc and --main]
    #[arg(long)]
    repair: bool,
    /// Obey a label even if the bytes show it to be wrong
    #[arg(long, conflicts_with = "repair")]
    no_repair: bool,
    /// Read it as XHTML, as a Content-Type of application/xhtml+xml would have it
    #[arg(long)]
    xhtml: bool,
    /// Follow HTML 4.0 chapter 5 where browsers have moved on
    #[arg(long)]
    html4: bool,
    /// Read noscript as markup, as a browser with scripts off does
    #[arg(long)]
    no_scripting: bool,
    /// Feed it in chunks of this size instead of as it arrives
    #[arg(long, value_name = "BYTES")]
    pub chunk_size: Option<NonZeroUsize>,
    /// The most that one tag, comment, match or record may take [default: 33554432]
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

impl FilterArgs {
    pub fn filter(&self) -> TextFilter {
        // This cannot fail, because each selector was compiled once when the arguments were parsed.
        let compiled = |lists: &[String]| Selectors::new(lists).ok().filter(|_| !lists.is_empty());
        let filter =
            TextFilter::new().main(self.main).visible(self.visible).favor(match self.favor {
                None => Favor::Balanced,
                Some(FavorArg::Precision) => Favor::Precision,
                Some(FavorArg::Recall) => Favor::Recall,
            });
        let filter = compiled(&self.skip).into_iter().fold(filter, TextFilter::skip);
        compiled(&self.only).into_iter().fold(filter, TextFilter::only)
    }
}

fn checked_selector(list: &str) -> Result<String, SelectorError> {
    compiled_selector(list).map(|(list, _)| list)
}

fn compiled_selector(list: &str) -> Result<(String, Selectors), SelectorError> {
    Ok((list.to_owned(), list.parse()?))
}
