//! The `--field` and `--list` arguments, which `select`, `page` and `warc` share.

use clap::Args;
use tagsift::Field;

#[derive(Debug, Args)]
#[group(id = "fields")]
pub struct FieldArgs {
    /// Print the first value that the CSS selector finds, under the key NAME
    #[arg(long, value_name = "NAME=SELECTOR", value_parser = named_selector)]
    field: Vec<(String, String)>,
    /// Print a list of all the values that the CSS selector finds, under the key NAME
    #[arg(long, value_name = "NAME=SELECTOR", value_parser = named_selector)]
    list: Vec<(String, String)>,
}

impl FieldArgs {
    /// Returns the fields in the order in which they are printed, with the lists last.
    pub fn named(&self) -> Vec<(&str, Field<'_>)> {
        let firsts = self.field.iter().map(|(name, selector)| (&**name, Field::First(selector)));
        let lists = self.list.iter().map(|(name, selector)| (&**name, Field::All(selector)));
        firsts.chain(lists).collect()
    }
}

fn named_selector(pair: &str) -> Result<(String, String), &'static str> {
    // The `=` in `a[rel=next]` does not follow a field name.
    match pair.split_once('=').filter(|(name, _)| !name.is_empty() && !name.contains(['[', '('])) {
        Some((name, selector)) => Ok((name.into(), selector.into())),
        None => Err("expected a name before the selector, as in price=.price"),
    }
}
