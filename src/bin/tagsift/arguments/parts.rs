//! The arguments that choose a page's text and its links.

use clap::{Args, ValueEnum};
use tagsift::{Favor, SelectorError, Selectors, TextFilter, Url};

#[derive(Debug, Args)]
pub struct FilterArgs {
    /// Keep only the main content, without the title, menus, banners and teasers
    #[arg(long)]
    pub main: bool,
    /// Keep less boilerplate in the main content (precision), or lose less of it (recall)
    #[arg(long, value_name = "GOAL", requires = "main")]
    favor: Option<FavorArg>,
    /// Keep only the words that a browser shows with no style sheets
    #[arg(long)]
    pub visible: bool,
    /// Leave out the text of the elements that match this CSS selector
    #[arg(long, value_name = "SELECTOR", value_parser = checked_selector)]
    skip: Vec<String>,
    /// Keep only the text of the elements that match this CSS selector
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
    /// The page's URL, for resolving relative links
    #[arg(long, value_name = "URL")]
    pub base: Option<Url>,
    /// Also take links from data-src, data-srcset and CSS
    #[arg(long)]
    pub all: bool,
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
    list.parse::<Selectors>().map(|_| list.to_owned())
}
