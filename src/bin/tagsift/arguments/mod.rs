//! The command-line arguments, and their conversion to the library's options. clap shows the doc
//! comments of the fields as the help text.

mod fields;
mod keys;
mod parts;
mod reading;
mod records;

use std::path::PathBuf;

use clap::{Args, Parser};
use tagsift::{SelectorError, Selectors, Url};

use self::{fields::FieldArgs, reading::ReadArgs};
pub use self::{
    parts::{FilterArgs, LinkArgs},
    records::{PagesArgs, WarcArgs},
};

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
    /// Print each page of WARC or ARC archives as one line of JSON, as `page` does
    #[command(after_help = "Example:\n  tagsift warc --no-links crawl.warc.gz > pages.jsonl\n  \
        tagsift warc --main --markdown --keys url,text --output corpus crawl/*.warc.gz\n  \
        tagsift warc --no-text --each .product --field price=.price crawl.warc.gz")]
    Warc(WarcArgs),
    /// Print the title and the readable text
    #[command(after_help = "Example:\n  tagsift text --only main --skip 'nav, aside' page.html")]
    Text {
        /// The output's encoding; a character that it lacks is shown as a mark such as [U+6C34]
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
        /// The page's URL, for resolving relative links; without one, they stay as written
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
    /// Print each match of a CSS selector as one line of JSON, or only its text or an attribute
    #[command(
        after_help = "End the selector with ::text, ::attr(name), ::html or ::inner-html to print that \
        value instead of JSON.\n\
        With --field or --list, each match becomes a JSON object of the fields that are found in it.\n\n\
        Example:\n  tagsift select 'nav a::attr(href)' page.html\n  \
        tagsift select li --field name=b --list to='a::attr(href)' page.html"
    )]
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
        /// The output's encoding; a character that it lacks becomes a reference such as &#x6C34;
        #[arg(long, value_name = "LABEL")]
        to: String,
        /// Write a missing character as an escape in scripts and styles, or a reference in comments
        #[arg(long)]
        escape: bool,
        /// Write a mark such as [U+6C34] where a missing character would otherwise be an error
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
pub struct SelectArgs {
    /// A CSS selector, or several separated by commas
    #[arg(value_parser = compiled_selector)]
    pub selector: (String, Selectors),
    #[command(flatten)]
    pub fields: FieldArgs,
    /// Print only the first match, and stop reading
    #[arg(long)]
    pub first: bool,
}

fn compiled_selector(list: &str) -> Result<(String, Selectors), SelectorError> {
    Ok((list.to_owned(), list.parse()?))
}
