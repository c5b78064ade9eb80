//! The tests that use tagsift from outside, in one program so that they are linked once.

mod api;
mod archives;
mod command;
mod context;
mod corpus;
mod data;
mod elements;
mod encodings;
mod escapes;
mod html4;
mod html5lib;
mod limits;
mod links;
mod main_text;
mod markdown;
mod page;
mod properties;
mod repair;
mod selectors;
#[path = "../support/mod.rs"]
mod support;
mod text;
mod tokens;
mod writing;
mod xhtml;
