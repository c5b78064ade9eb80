//! Prints a page's title, and reads no further: `cargo run --example title < page.html`

use std::{io, ops::ControlFlow};

use tagsift::{Event, Namespace, Options};

fn main() -> io::Result<()> {
    let mut title: Option<String> = None;
    tagsift::tokenize_reader(io::stdin(), Options::new(), |event| {
        match (event, &mut title) {
            // An SVG image can have a `title` too.
            (Event::StartTag(tag), None)
                if tag.name() == "title" && tag.namespace() == Namespace::Html =>
            {
                title = Some(String::new());
            }
            (Event::EndTag(_), Some(_)) => return ControlFlow::Break(()),
            (_, Some(title)) => title.extend(event.text()),
            _ => {}
        }
        ControlFlow::Continue(())
    })?;
    println!("{:?}", title.unwrap_or_default().trim());
    Ok(())
}
