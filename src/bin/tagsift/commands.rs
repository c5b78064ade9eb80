//! The commands that read one page, except `select`.

use std::ops::ControlFlow;

use tagsift::{
    Error, Event, LinkExtractor, MarkdownReader, Printer, Summary, TextReader, Tokenizer,
    Transcoder, Url,
};

use crate::{
    arguments::{FilterArgs, LinkArgs, PageArgs},
    failure::{Failure, warn, warn_about_encoding},
    input::Input,
    json,
    output::BufferedStdout,
};

const CONTINUE: ControlFlow<()> = ControlFlow::Continue(());

pub fn tokens(page: &PageArgs, output: &mut BufferedStdout) -> Result<(), Failure> {
    tokenize(page, output, &mut |event, out| {
        out.print_json(|object| json::event(event, object));
        CONTINUE
    })?;
    Ok(())
}

pub fn encoding(page: &PageArgs, output: &mut BufferedStdout) -> Result<(), Failure> {
    let summary = tokenize(page, output, &mut |event, _| match event {
        Event::Encoding(encoding) if encoding.is_certain() => ControlFlow::Break(()),
        _ => warn_of_notice(event),
    })?;
    output.print_json(|object| json::event(Event::Encoding(summary.encoding()), object));
    Ok(())
}

pub fn text(
    page: &PageArgs,
    to: &str,
    filter: &FilterArgs,
    output: &mut BufferedStdout,
) -> Result<(), Failure> {
    // Visible text should equal a browser's, so its control characters are marked only on a
    // terminal.
    let printer = Printer::new(to)?.mark_controls(!filter.visible || output.is_terminal());
    let reader =
        TextReader::new(page.reading.options(), &filter.filter()).on_notice(|notice| warn(notice));
    print_text(page, printer, reader, TextReader::feed, TextReader::finish, output)
}

pub fn markdown(
    page: &PageArgs,
    base: Option<Url>,
    urls: bool,
    filter: &FilterArgs,
    output: &mut BufferedStdout,
) -> Result<(), Failure> {
    // The brackets of a mark could form a link, so control characters are marked only on a
    // terminal.
    let printer = Printer::new("UTF-8")?.mark_controls(output.is_terminal());
    let reader = MarkdownReader::new(page.reading.options(), base, &filter.filter())
        .urls(urls)
        .on_notice(|notice| warn(notice));
    print_text(page, printer, reader, MarkdownReader::feed, MarkdownReader::finish, output)
}

/// Prints the text that `reader` produces, and ends its last line.
fn print_text<R>(
    page: &PageArgs,
    mut printer: Printer,
    mut reader: R,
    feed: fn(&mut R, &[u8], &mut String) -> Result<(), Error>,
    finish: fn(R, &mut String) -> Result<Summary, Error>,
    output: &mut BufferedStdout,
) -> Result<(), Failure> {
    let mut input = Input::open(page.file.as_deref(), page.reading.chunk_size)?;
    let (mut text, mut is_in_line) = (String::new(), false);
    let mut print = |text: &mut String, output: &mut BufferedStdout| {
        if !text.is_empty() {
            // Printing line by line lets the output flush in between, so it never buffers a copy of
            // a long text.
            text.split_inclusive('\n').for_each(|line| printer.write(line, output.buffer()));
            is_in_line = !text.ends_with('\n');
            text.clear();
        }
    };
    // On an error, stop feeding. `finish` returns the same error, after the text that preceded it.
    while input.next(output)?.is_some_and(|chunk| feed(&mut reader, chunk, &mut text).is_ok()) {
        print(&mut text, output);
    }
    let result = finish(reader, &mut text);
    print(&mut text, output);
    if is_in_line {
        printer.write("\n", output.buffer());
    }
    let marked = printer.finish(output.buffer());
    output.flush()?;
    if marked > 0 {
        warn(format_args!("undisplayable characters shown as [U+...] marks: {marked}"));
    }
    warn_about_encoding(result?);
    input.outcome()
}

pub fn links(
    page: &PageArgs,
    links: &LinkArgs,
    output: &mut BufferedStdout,
) -> Result<(), Failure> {
    let mut extractor =
        LinkExtractor::new(&page.reading.options(), links.base.clone()).all_sources(links.all);
    let result = tokenize(page, output, &mut |event, out| {
        extractor.push(event, |link| out.print_json(|object| json::link(link, object)));
        warn_of_notice(event)
    });
    extractor.finish(|link| output.print_json(|object| json::link(link, object)))?;
    result.map(warn_about_encoding)
}

pub fn transcode(
    page: &PageArgs,
    to: &str,
    escape: bool,
    mark: bool,
    output: &mut BufferedStdout,
) -> Result<(), Failure> {
    let mut transcoder = Transcoder::new(page.reading.options(), to)?
        .escape_missing(escape)
        .mark_missing(mark)
        .escape_controls(output.is_terminal());
    let mut input = Input::open(page.file.as_deref(), page.reading.chunk_size)?;
    while let Some(chunk) = input.next(output)? {
        transcoder.feed(chunk, output.buffer(), |notice| warn(notice))?;
    }
    warn_about_encoding(transcoder.finish(output.buffer(), |notice| warn(notice))?);
    input.outcome()
}

/// A command's callback for each event.
type Handler<'a> = dyn FnMut(Event<'_>, &mut BufferedStdout) -> ControlFlow<()> + 'a;

fn tokenize(
    page: &PageArgs,
    output: &mut BufferedStdout,
    handler: &mut Handler<'_>,
) -> Result<Summary, Failure> {
    let mut input = Input::open(page.file.as_deref(), page.reading.chunk_size)?;
    let mut tokenizer = Tokenizer::new(page.reading.options());
    while let Some(chunk) = input.next(output)? {
        if tokenizer.feed(chunk, |event| handler(event, output))?.is_break() {
            break;
        }
    }
    let summary = tokenizer.finish(|event| handler(event, output))?;
    input.outcome().map(|()| summary)
}

fn warn_of_notice(event: Event<'_>) -> ControlFlow<()> {
    if let Event::Notice(notice) = event {
        warn(notice);
    }
    CONTINUE
}
