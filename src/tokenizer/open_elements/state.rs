//! The state that the standard's tree builder keeps between tokens.

use super::{
    change::{StackChange, WhiteSpaceRule},
    entry::{ElementName, StackEntry},
    flags::NOTHING_SIMPLE,
    stack::Stack,
};
use crate::{
    html::element::{Element, Namespace, VOID},
    tokenizer::event::{StackEffect, StartTag, TextKind},
};

/// The insertion modes that cannot be derived from the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phase {
    Initial,
    BeforeHtml,
    BeforeHead,
    /// Also "in head noscript", while `noscript` is the current element.
    InHead,
    /// The head stays on the stack in this mode, because head content that follows still goes into
    /// it.
    AfterHead,
    /// Also the two modes after the body, which only differ in where comments go.
    Body,
    /// Also the two modes after the frameset.
    Frameset,
}

impl Phase {
    /// Returns the rule for white space before the body.
    pub(super) fn white_space_rule(self) -> WhiteSpaceRule {
        match self {
            Self::InHead => WhiteSpaceRule::InCurrentElement,
            Self::AfterHead => WhiteSpaceRule::AfterHead,
            _ => WhiteSpaceRule::Dropped,
        }
    }
}

/// The stack of open elements, with the tree builder's flags and insertion mode.
#[derive(Clone, Debug)]
pub(crate) struct OpenElements {
    pub(super) stack: Stack,
    /// The [flags](super::flags) that apply regardless of the current element.
    pub(super) global_flags: u32,
    pub(super) phase: Phase,
    /// The standard's frameset-ok flag: the body has no content yet.
    pub(super) frameset_ok: bool,
    pub(super) quirks: bool,
    pub(super) scripting: bool,
    /// Whether the page is XHTML, in which no tag implies another.
    pub(super) xml: bool,
    /// The standard's form element pointer, as a depth. That element may have been closed since.
    pub(super) form: Option<u32>,
    /// The end offset of the last tag after which a line feed is dropped, such as `<pre>`.
    pub(super) skip_line_feed_at: u64,
}

impl OpenElements {
    pub(crate) fn new(scripting: bool, xml: bool) -> Self {
        Self {
            stack: Stack::new(),
            global_flags: NOTHING_SIMPLE,
            phase: if xml { Phase::Body } else { Phase::Initial },
            frameset_ok: !xml,
            quirks: false,
            scripting,
            xml,
            form: None,
            skip_line_feed_at: u64::MAX,
        }
    }

    /// Starts inside an element, as the fragment parsing algorithm does. Returns the initial
    /// tokenizer state.
    pub(crate) fn start_fragment(&mut self, name: &str, namespace: Namespace) -> TextKind {
        let element = Element::from_name(name);
        self.stack.set_root(StackEntry::fragment_root(element, namespace));
        self.frameset_ok = false;
        self.phase = Phase::Body;
        if namespace != Namespace::Html {
            return TextKind::Data;
        }
        match element {
            Element::HTML => self.phase = Phase::BeforeHead,
            Element::FRAMESET => self.phase = Phase::Frameset,
            Element::FORM => self.form = Some(0),
            _ => {}
        }
        self.text_kind_inside(element)
    }

    /// Starts recording each [`StackChange`], for [`changes`](Self::changes) to return.
    pub(crate) fn record_changes(&mut self) {
        self.stack.changes = Some(Box::default());
    }

    /// Returns the recorded changes that preceded the last token's own effect, if there are any.
    #[inline]
    pub(crate) fn changes(&mut self) -> Option<&mut Vec<StackChange>> {
        self.stack.changes.as_mut().map(|changes| &mut changes.0).filter(|all| !all.is_empty())
    }

    #[inline]
    pub(crate) fn is_xml(&self) -> bool {
        self.xml
    }

    /// Whether `<![CDATA[` opens a CDATA section here.
    pub(crate) fn allows_cdata(&self) -> bool {
        self.xml || self.stack.current().namespace() != Namespace::Html
    }

    /// The memory that counts against the size limit.
    #[inline]
    pub(crate) fn bytes(&self) -> usize {
        self.stack.excess_bytes()
    }

    /// The standard's "insert an HTML element".
    pub(super) fn open(&mut self, tag: &StartTag<'_>) -> StackEffect {
        let ElementName { element, hash } = ElementName::new(tag.name(), tag.element());
        self.stack.push(element, hash);
        if element.has(VOID) { StackEffect::Empty } else { StackEffect::Opens }
    }

    /// Returns the tokenizer state for the content of the HTML `element`.
    pub(super) fn text_kind_inside(&self, element: Element) -> TextKind {
        match element {
            Element::TITLE | Element::TEXTAREA => TextKind::Rcdata,
            Element::SCRIPT => TextKind::Script,
            Element::PLAINTEXT | Element::IFRAME | Element::NOEMBED | Element::NOFRAMES
                if self.xml =>
            {
                TextKind::Data
            }
            Element::PLAINTEXT => TextKind::Plaintext,
            Element::NOSCRIPT if self.scripting => TextKind::RawText,
            Element::STYLE
            | Element::XMP
            | Element::IFRAME
            | Element::NOEMBED
            | Element::NOFRAMES => TextKind::RawText,
            _ => TextKind::Data,
        }
    }
}
