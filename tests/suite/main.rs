//! The integration tests. They form one binary so that they are linked only once.

mod api;
mod archives;
mod article;
mod command;
mod context;
mod corpus;
mod data;
mod elements;
mod encodings;
mod escapes;
mod fields;
mod html4;
mod html5lib;
mod layout;
mod limits;
mod links;
mod main_text;
mod manual;
mod markdown;
mod one_pass;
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
