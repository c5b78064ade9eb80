//! Compares tagsift's tokens with html5ever's. html5ever runs with its tree builder, which switches
//! the tokenizer's state as in a browser.

use std::{cell::RefCell, rc::Rc};

use html5ever::{
    TokenizerResult,
    tendril::StrTendril,
    tokenizer::{self, BufferQueue, TagKind, TokenSink, TokenSinkResult, Tokenizer, TokenizerOpts},
    tree_builder::{TreeBuilder, TreeBuilderOpts},
};
use markup5ever_rcdom::{Node, RcDom};

use tagsift::{Event, Namespace};

use super::record::{Token, push_token, record_events, utf8};

struct RecordingSink {
    builder: TreeBuilder<Rc<Node>, RcDom>,
    tokens: RefCell<Vec<Token>>,
}

impl TokenSink for RecordingSink {
    type Handle = Rc<Node>;

    fn process_token(&self, token: tokenizer::Token, line: u64) -> TokenSinkResult<Rc<Node>> {
        if let Some(token) = convert(&token) {
            push_token(&mut self.tokens.borrow_mut(), token);
        }
        self.builder.process_token(token, line)
    }

    fn adjusted_current_node_present_but_not_in_html_namespace(&self) -> bool {
        self.builder.adjusted_current_node_present_but_not_in_html_namespace()
    }
}

fn convert(token: &tokenizer::Token) -> Option<Token> {
    use tokenizer::Token::*;
    let string = |text: &Option<StrTendril>| text.as_deref().map(String::from);
    Some(match token {
        TagToken(tag) if tag.kind == TagKind::EndTag => Token::End(tag.name.to_string()),
        TagToken(tag) => Token::Start {
            name: tag.name.to_string(),
            attributes: tag
                .attrs
                .iter()
                .map(|attribute| (attribute.name.local.to_string(), attribute.value.to_string()))
                .collect(),
            self_closing: tag.self_closing,
        },
        CharacterTokens(text) => Token::Text(text.to_string()),
        NullCharacterToken => Token::Text("\0".into()),
        CommentToken(text) => Token::Comment(text.to_string()),
        DoctypeToken(doctype) => Token::Doctype {
            name: string(&doctype.name),
            public_id: string(&doctype.public_id),
            system_id: string(&doctype.system_id),
            force_quirks: doctype.force_quirks,
        },
        EOFToken | ParseError(_) => return None,
    })
}

fn tokens(page: &str, scripting: bool) -> Vec<Token> {
    let options = TreeBuilderOpts { scripting_enabled: scripting, ..Default::default() };
    let sink = RecordingSink {
        builder: TreeBuilder::new(RcDom::default(), options),
        tokens: RefCell::default(),
    };
    let tokenizer =
        Tokenizer::new(sink, TokenizerOpts { discard_bom: false, ..Default::default() });
    let queue = BufferQueue::default();
    queue.push_back(page.strip_prefix('\u{FEFF}').unwrap_or(page).into());
    while !matches!(tokenizer.feed(&queue), TokenizerResult::Done) {}
    tokenizer.end();
    tokenizer.sink.tokens.take()
}

/// Replaces each processing instruction with a placeholder, and drops trailing placeholders.
///
/// html5ever predates processing instructions and reads each one as a comment. It also emits a
/// comment for an instruction that the end of the input truncates, where tagsift emits nothing.
fn normalize_instructions(mut tokens: Vec<Token>) -> Vec<Token> {
    let placeholder = Token::Comment("?".into());
    for token in &mut tokens {
        if matches!(token, Token::Instruction { .. })
            || matches!(token, Token::Comment(text) if text.starts_with('?'))
        {
            *token = placeholder.clone();
        }
    }
    while tokens.pop_if(|last| *last == placeholder).is_some() {}
    tokens
}

/// Describes the first token in which tagsift and html5ever differ on `page`, if any.
pub fn first_difference(page: &str, scripting: bool) -> Option<String> {
    let actual = normalize_instructions(record_events(page, &utf8().scripting(scripting)).tokens());
    let expected = normalize_instructions(tokens(page, scripting));
    let index = (0..actual.len().max(expected.len()))
        .find(|&index| actual.get(index) != expected.get(index))?;
    Some(format!(
        "token {index} is {:?}, but html5ever has {:?}",
        actual.get(index),
        expected.get(index)
    ))
}

/// Whether `page` has an SVG or MathML element with the name of an integration point. html5ever
/// departs from the standard for some end tags inside such elements.
#[allow(dead_code, reason = "the fuzz targets use it")]
pub fn may_differ(page: &str, scripting: bool) -> bool {
    const INTEGRATION_POINTS: [&str; 9] =
        ["foreignobject", "desc", "title", "mi", "mo", "mn", "ms", "mtext", "annotation-xml"];
    record_events(page, &utf8().scripting(scripting)).events().any(|event| {
        matches!(event, Event::StartTag(tag) if tag.namespace() != Namespace::Html && INTEGRATION_POINTS.contains(&tag.name()))
    })
}
