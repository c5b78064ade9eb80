//! The command `select`: matches, or items.

use std::{collections::BTreeSet, ops::ControlFlow};

use tagsift::{Field, Item, ItemReader, Items, Match, Printer, SelectorReader, Selectors};

use crate::{
    arguments::{Page, Selection},
    failure::{Failure, warn, warn_of_doubts},
    input::Input,
    json,
    output::Output,
};

pub fn print(page: &Page, selection: &Selection, output: &mut Output) -> Result<(), Failure> {
    let Selection { selector: (each, selectors), field, list, first } = selection;
    let firsts = field.iter().map(|(name, selector)| (&**name, Field::First(selector)));
    let lists = list.iter().map(|(name, selector)| (&**name, Field::All(selector)));
    let then = if *first { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    match &*firsts.chain(lists).collect::<Vec<_>>() {
        [] => matches(page, selectors, then, output),
        fields => items(page, &compile(each, fields)?, fields, then, output),
    }
}

/// Prints each match, and `then` goes on or stops.
fn matches(
    page: &Page,
    selectors: &Selectors,
    then: ControlFlow<()>,
    output: &mut Output,
) -> Result<(), Failure> {
    let mut values = Printer::new("UTF-8")?;
    // Markup has to read back the same, so only a terminal gets marks in it.
    let mut markup = Printer::new("UTF-8")?.mark_controls(output.is_terminal());
    let mut print = |found: &Match, output: &mut Output| {
        if found.name().is_some() {
            json::element(found, output.buffer());
        } else {
            let printer = if found.is_markup() { &mut markup } else { &mut values };
            [found.text(), "\n"].iter().for_each(|part| printer.write(part, output.buffer()));
        }
        then
    };
    let mut input = Input::open(page.file.as_deref(), page.reading.chunk_size)?;
    let mut reader =
        SelectorReader::new(selectors, page.reading.options()).on_notice(|notice| warn(notice));
    while let Some(chunk) = input.next(output)?
        && !reader.feed(chunk, |found| print(found, output))?.is_break()
    {}
    warn_of_doubts(reader.finish(|found| print(found, output))?);
    input.outcome()
}

fn items(
    page: &Page,
    items: &Items,
    fields: &[(&str, Field<'_>)],
    then: ControlFlow<()>,
    output: &mut Output,
) -> Result<(), Failure> {
    let print = |item: &Item, output: &mut Output| {
        json::item(item, fields, output.buffer());
        then
    };
    let mut input = Input::open(page.file.as_deref(), page.reading.chunk_size)?;
    let mut reader =
        ItemReader::new(items, page.reading.options()).on_notice(|notice| warn(notice));
    while let Some(chunk) = input.next(output)?
        && !reader.feed(chunk, |item| print(item, output))?.is_break()
    {}
    warn_of_doubts(reader.finish(|item| print(item, output))?);
    input.outcome()
}

fn compile(each: &str, fields: &[(&str, Field<'_>)]) -> Result<Items, Failure> {
    let mut names = BTreeSet::new();
    if let Some((name, _)) = fields.iter().find(|(name, _)| !names.insert(name)) {
        return Err(Failure::Usage(format!("the name {name:?} is given twice")));
    }
    Items::new(each, fields.iter().map(|field| field.1)).map_err(|error| {
        Failure::Usage(match error.selector().checked_sub(1) {
            Some(field) => format!("{}: {error}", fields[field].0),
            None => error.to_string(),
        })
    })
}
