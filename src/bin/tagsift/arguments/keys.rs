//! The `--keys` argument, which chooses the top-level keys of each record.

use clap::Args;

/// Every top-level key that `page` or `warc` can print, in order.
const ALL_KEYS: [&str; 20] = [
    "file",
    "url",
    "encoding",
    "title",
    "language",
    "canonical",
    "robots",
    "metadata",
    "json_ld",
    "text",
    "links",
    "truncated",
    "notices",
    "fields",
    "items",
    "article",
    "main_score",
    "record",
    "headers",
    "html",
];

#[derive(Debug, Args)]
pub struct KeyArgs {
    /// Print only these top-level keys, such as url,text, and skip the work for the others
    #[arg(long, value_name = "KEY,...", value_delimiter = ',', value_parser = known_key)]
    keys: Vec<&'static str>,
}

impl KeyArgs {
    /// Returns the keys that are printed if a record has them.
    pub fn printed(&self) -> &[&'static str] {
        if self.keys.is_empty() { &ALL_KEYS } else { &self.keys }
    }

    pub fn is_printed(&self, key: &str) -> bool {
        self.printed().contains(&key)
    }

    /// Whether `--keys` names `key`.
    pub fn is_named(&self, key: &str) -> bool {
        self.keys.contains(&key)
    }

    /// Whether an optional `key` is needed. `--keys` decides, or else the key's own `flag`.
    pub fn needs(&self, key: &str, flag: bool) -> bool {
        if self.keys.is_empty() { flag } else { self.is_named(key) }
    }
}

fn known_key(name: &str) -> Result<&'static str, String> {
    let known = ALL_KEYS.into_iter().find(|&key| key == name.trim());
    known.ok_or_else(|| format!("a record has no such key; use {}", ALL_KEYS.join(", ")))
}
