//! Answers the questions that `train.py` has about pages: each is a line of JSON on standard input.
//! An answer is its length in eight bytes, and then JSON or, for features, little-endian `f32`s.

use std::{
    error::Error,
    io::{self, Write},
};

use serde::Deserialize;
use serde_json::json;
use tagsift::internals::{training::Hints, training_sample};

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Question {
    /// Keeps a page under the next number, and asks for its lines and parts.
    Page(String),
    /// Sets the hints for the questions that follow, and asks for the names of the features.
    Hints(Vec<(String, f32, f32)>),
    /// Takes a page's number.
    Features(usize),
    /// Takes the scores of its lines too.
    Text(usize, Vec<f32>),
}

fn main() -> Result<(), Box<dyn Error>> {
    let (mut samples, mut hints, mut out) = (Vec::new(), Hints::new(&[]), io::stdout().lock());
    for line in io::stdin().lines() {
        let answer = match serde_json::from_str(&line?)? {
            Question::Page(page) => {
                let sample = training_sample(&page);
                let parts =
                    sample.parts().map(|(parent, lines, words)| (parent, lines.len(), words));
                let answer = json!([Vec::from_iter(sample.lines()), Vec::from_iter(parts)]);
                samples.push(sample);
                serde_json::to_vec(&answer)?
            }
            Question::Hints(words) => {
                let mut names = Vec::new();
                hints = Hints::new(&words);
                training_sample("x").describe(&hints, |group, name, _| {
                    names.push(format!("{group}: {name}"));
                });
                serde_json::to_vec(&names)?
            }
            Question::Features(number) => {
                let mut bytes = Vec::new();
                samples[number].describe(&hints, |_, _, it| bytes.extend(it.to_le_bytes()));
                bytes
            }
            Question::Text(number, scores) => {
                serde_json::to_vec(&samples[number].text(&hints, &scores))?
            }
        };
        out.write_all(&(answer.len() as u64).to_le_bytes())?;
        out.write_all(&answer)?;
        out.flush()?;
    }
    Ok(())
}
