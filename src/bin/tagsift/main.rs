//! The `tagsift` command.

mod archives;
mod arguments;
mod commands;
mod counts;
mod failure;
mod folder;
mod input;
mod json;
mod output;
mod pages;
mod progress;
mod select;
mod signals;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};

use crate::{
    arguments::{Command, WarcArgs},
    failure::Failure,
    output::BufferedStdout,
};

fn main() -> ExitCode {
    let matches = Command::command().get_matches();
    let command = Command::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let mut output = BufferedStdout::new();
    let result = match &command {
        Command::Page(pages) => pages::print(pages, &mut output),
        Command::Warc(archives) => match &archives.output {
            Some(folder) => archives::store(archives, folder, WarcArgs::record_flags(&matches)),
            None => archives::print(archives, &mut output),
        },
        Command::Text { page, to, filter } => commands::text(page, to, filter, &mut output),
        Command::Markdown { page, base, no_urls, filter } => {
            commands::markdown(page, base.clone(), !no_urls, filter, &mut output)
        }
        Command::Links { page, links } => commands::links(page, links, &mut output),
        Command::Select { page, selection } => select::print(page, selection, &mut output),
        Command::Tokens(page) => commands::tokens(page, &mut output),
        Command::Encoding(page) => commands::encoding(page, &mut output),
        Command::Transcode { page, to, escape, mark } => {
            commands::transcode(page, to, *escape, *mark, &mut output)
        }
    };
    // Flush even after a failure, because the output before it is valid.
    let flushed = output.flush();
    result.and(flushed).map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}
