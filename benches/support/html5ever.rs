//! The benchmark jobs for html5ever's tokenizer, without its tree builder. A list of tag names
//! decides when to switch to raw text.

use std::cell::Cell;

use html5ever::{
    local_name,
    tendril::StrTendril,
    tokenizer::{
        BufferQueue, TagKind, Token, TokenSink, TokenSinkResult, Tokenizer, TokenizerOpts,
        states::RawKind,
    },
};

use super::Counts;

struct CountingSink(Cell<Counts>);

impl TokenSink for CountingSink {
    type Handle = ();

    fn process_token(&self, token: Token, _line: u64) -> TokenSinkResult<()> {
        let mut counts = self.0.get();
        let mut raw = None;
        match token {
            Token::TagToken(tag) if tag.kind == TagKind::StartTag => {
                counts.add_item(&*tag.name);
                for attribute in &tag.attrs {
                    counts.add_item(&*attribute.name.local);
                    counts.add_bytes(&*attribute.value);
                }
                raw = match tag.name {
                    local_name!("script") => Some(RawKind::ScriptData),
                    local_name!("title") | local_name!("textarea") => Some(RawKind::Rcdata),
                    local_name!("style") | local_name!("noscript") | local_name!("iframe") => {
                        Some(RawKind::Rawtext)
                    }
                    _ => None,
                }
                .filter(|_| !tag.self_closing);
            }
            Token::CharacterTokens(text) | Token::CommentToken(text) => counts.add_bytes(&*text),
            _ => {}
        }
        self.0.set(counts);
        raw.map_or(TokenSinkResult::Continue, TokenSinkResult::RawData)
    }
}

pub fn read_all_tokens(page: &[u8], chunk_size: usize) -> Counts {
    let tokenizer = Tokenizer::new(CountingSink(Cell::default()), TokenizerOpts::default());
    let queue = BufferQueue::default();
    let mut rest = simdutf8::basic::from_utf8(page).expect("a page in UTF-8");
    while !rest.is_empty() {
        let end =
            (chunk_size..rest.len()).find(|&end| rest.is_char_boundary(end)).unwrap_or(rest.len());
        queue.push_back(StrTendril::from_slice(&rest[..end]));
        let _ = tokenizer.feed(&queue);
        rest = &rest[end..];
    }
    tokenizer.end();
    tokenizer.sink.0.get()
}
