//! The benchmark jobs for html5gum's callback emitter. html5gum pulls its input from a reader, so
//! it gets whole pages instead of chunks.

use std::convert::Infallible;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use html5gum::{
    Emitter, ForwardingEmitter, Span, Tokenizer,
    emitters::callback::{CallbackEmitter, CallbackEvent},
};

use super::Counts;

/// Turns off the detection of parse errors, which tagsift does not report either.
struct NoErrors<E>(E);

impl<E: Emitter> ForwardingEmitter for NoErrors<E> {
    type Token = E::Token;

    fn inner(&mut self) -> &mut impl Emitter<Token = E::Token> {
        &mut self.0
    }

    fn should_emit_errors(&mut self) -> bool {
        false
    }
}

/// Tokenizes with the detection of parse errors off, which more than doubles html5gum's speed.
///
/// html5gum returns bytes where the other libraries return strings, so the page is first validated
/// as UTF-8.
pub fn read_all_tokens(page: &[u8]) -> Counts {
    let page = simdutf8::basic::from_utf8(page).expect("a page in UTF-8");
    let mut counts = Counts::default();
    let mut emitter =
        CallbackEmitter::new(|event: CallbackEvent<'_>, _: Span<()>| -> Option<Infallible> {
            match event {
                CallbackEvent::OpenStartTag { name } | CallbackEvent::AttributeName { name } => {
                    counts.add_item(name)
                }
                CallbackEvent::AttributeValue { value }
                | CallbackEvent::String { value }
                | CallbackEvent::Comment { value } => {
                    counts.add_bytes(value);
                }
                CallbackEvent::EndTag { name } => _ = std::hint::black_box(name),
                _ => {}
            }
            None
        });
    emitter.naively_switch_states(true);
    let Ok(()) = Tokenizer::new_with_emitter(page, NoErrors(emitter)).finish();
    counts
}

/// Guesses the encoding from the whole file with chardetng, decodes with encoding_rs, and tokenizes
/// with html5gum.
pub fn undeclared(page: &[u8]) -> Counts {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Allow);
    detector.feed(page, true);
    read_all_tokens(detector.guess(None, Utf8Detection::Allow).decode(page).0.as_bytes())
}
