//! The `select` command, which prints matches or items.

use std::ops::ControlFlow;

use tagsift::{Field, Item, ItemReader, Items, Match, Printer, SelectorReader, Selectors};

use crate::{
    arguments::{PageArgs, SelectArgs},
    failure::{Failure, warn, warn_about_encoding},
    input::Input,
    json,
    output::BufferedStdout,
};

pub fn print(
    page: &PageArgs,
    selection: &SelectArgs,
    output: &mut BufferedStdout,
) -> Result<(), Failure> {
    let SelectArgs { selector: (each, selectors), fields, first } = selection;
    let flow = if *first { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    match &*fields.named() {
        [] => matches(page, selectors, flow, output),
        fields => items(page, &Items::named(each, fields.iter().copied())?, fields, flow, output),
    }
}

/// Prints each match. `flow` says whether to continue after the first.
fn matches(
    page: &PageArgs,
    selectors: &Selectors,
    flow: ControlFlow<()>,
    output: &mut BufferedStdout,
) -> Result<(), Failure> {
    let mut values = Printer::new("UTF-8")?;
    // Markup must parse back unchanged, so its control characters are marked only on a terminal.
    let mut markup = Printer::new("UTF-8")?.mark_controls(output.is_terminal());
    let mut print = |found: &Match, output: &mut BufferedStdout| {
        if found.name().is_some() {
            output.print_json(|object| json::element(found, object));
        } else {
            let printer = if found.is_markup() { &mut markup } else { &mut values };
            [found.text(), "\n"].iter().for_each(|part| printer.write(part, output.buffer()));
        }
        flow
    };
    let mut input = Input::open(page.file.as_deref(), page.reading.chunk_size)?;
    let mut reader =
        SelectorReader::new(selectors, page.reading.options()).on_notice(|notice| warn(notice));
    while let Some(chunk) = input.next(output)?
        && !reader.feed(chunk, |found| print(found, output))?.is_break()
    {}
    warn_about_encoding(reader.finish(|found| print(found, output))?);
    input.outcome()
}

fn items(
    page: &PageArgs,
    items: &Items,
    fields: &[(&str, Field<'_>)],
    flow: ControlFlow<()>,
    output: &mut BufferedStdout,
) -> Result<(), Failure> {
    let print = |item: &Item, output: &mut BufferedStdout| {
        output.print_json(|object| json::item(item, fields, object));
        flow
    };
    let mut input = Input::open(page.file.as_deref(), page.reading.chunk_size)?;
    let mut reader =
        ItemReader::new(items, page.reading.options()).on_notice(|notice| warn(notice));
    while let Some(chunk) = input.next(output)?
        && !reader.feed(chunk, |item| print(item, output))?.is_break()
    {}
    warn_about_encoding(reader.finish(|item| print(item, output))?);
    input.outcome()
}
