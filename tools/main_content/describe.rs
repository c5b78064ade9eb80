//! Serves the library's view of pages to `train.py`.
//!
//! Each request is a line of JSON on standard input. Each response is an eight-byte little-endian
//! length, followed by JSON, by the little-endian `f32`s of features, or by the main text.

use std::{
    error::Error,
    io::{self, Write},
};

use serde::Deserialize;
use serde_json::json;
use tagsift::internals::{
    training::{ClassWeights, feature_names},
    training_sample,
};

/// A request from `client.py`.
#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Request {
    /// Stores a page under the next index. The response has its text blocks and nodes.
    Page(String),
    /// Sets the class weights for later requests. The response has the names of each network's
    /// features.
    Weights(Vec<(String, f32, f32)>),
    /// Asks for the features of the page at this index. They are the second network's if the first
    /// one's scores are given. Each row of the response starts with the index of its block.
    Features(usize, Option<Vec<f32>>),
    /// Asks for the main text of the page at this index, given each network's scores.
    Text(usize, [Vec<f32>; 2]),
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
                weights = ClassWeights::new(&words);
                serde_json::to_vec(&feature_names())?
            }
            Request::Features(index, scores) => {
                let rows = pages[index].features(&weights, scores.as_deref()).into_iter();
                let values = rows.flat_map(|(block, row)| [block as f32].into_iter().chain(row));
                values.flat_map(f32::to_le_bytes).collect()
            }
            Request::Text(index, [first, second]) => {
                pages[index].text(&weights, [&first, &second]).into_bytes()
            }
        };
        out.write_all(&(response.len() as u64).to_le_bytes())?;
        out.write_all(&response)?;
        out.flush()?;
    }
    Ok(())
}
