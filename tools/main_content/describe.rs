//! Serves the library's view of pages to `train.py`.
//!
//! Each request is a line of JSON on standard input. Each response is an eight-byte little-endian
//! length, followed by JSON or, for features, by little-endian `f32`s.

use std::{
    error::Error,
    io::{self, Write},
};

use serde::Deserialize;
use serde_json::json;
use tagsift::internals::{training::ClassWeights, training_sample};

/// A request from `client.py`.
#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Request {
    /// Stores a page under the next index. The response has its text blocks and nodes.
    Page(String),
    /// Sets the class weights for later requests. The response has the names of the features.
    Weights(Vec<(String, f32, f32)>),
    /// Asks for the features of the page at this index.
    Features(usize),
    /// Asks for the main text of the page at this index, given a score for each block.
    Text(usize, Vec<f32>),
}

fn main() -> Result<(), Box<dyn Error>> {
    let (mut pages, mut weights, mut out) =
        (Vec::new(), ClassWeights::new(&[]), io::stdout().lock());
    for line in io::stdin().lines() {
        let response = match serde_json::from_str(&line?)? {
            Request::Page(page) => {
                let sample = training_sample(&page);
                let nodes =
                    sample.nodes().map(|(parent, blocks, words)| (parent, blocks.len(), words));
                let response = json!([Vec::from_iter(sample.blocks()), Vec::from_iter(nodes)]);
                pages.push(sample);
                serde_json::to_vec(&response)?
            }
            Request::Weights(words) => {
                let mut names = Vec::new();
                weights = ClassWeights::new(&words);
                training_sample("x").features(&weights, |group, name, _| {
                    names.push(format!("{group}: {name}"));
                });
                serde_json::to_vec(&names)?
            }
            Request::Features(index) => {
                let mut bytes = Vec::new();
                pages[index].features(&weights, |_, _, it| bytes.extend(it.to_le_bytes()));
                bytes
            }
            Request::Text(index, scores) => {
                serde_json::to_vec(&pages[index].text(&weights, &scores))?
            }
        };
        out.write_all(&(response.len() as u64).to_le_bytes())?;
        out.write_all(&response)?;
        out.flush()?;
    }
    Ok(())
}
