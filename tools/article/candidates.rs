//! Prints the library's candidates for the metadata of each page, for `train.py`.
//!
//! Each line of standard input is a JSON array of a page and its URL, which may be null. Each line
//! of output has the candidates for the headline, the authors and the date.

use std::{
    error::Error,
    io::{self, BufWriter, Write},
};

use tagsift::internals::article_candidates;

fn main() -> Result<(), Box<dyn Error>> {
    let mut out = BufWriter::new(io::stdout().lock());
    for line in io::stdin().lines() {
        let (page, url): (String, Option<String>) = serde_json::from_str(&line?)?;
        let candidates = article_candidates(&page, url.and_then(|url| url.parse().ok()));
        serde_json::to_writer(&mut out, &candidates.unwrap_or_default())?;
        writeln!(out)?;
    }
    Ok(out.flush()?)
}
