//! The public reader of balanced elements.

use std::{borrow::Cow, fmt, ops::Range};

use super::{Driver, ElementSink, TagOrigin};
use crate::{
    html::element::Namespace,
    tokenizer::{
        error::{Error, Halt},
        event::{Attributes, Event, StartTag, TextKind},
        options::Options,
        outcome::{Flow, Reply, Summary},
    },
};

/// One step in a traversal of the tree that a browser would build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Node<'a> {
    /// An element opens inside the current one.
    Open(OpenElement<'a>),
    /// The current element closes.
    #[non_exhaustive]
    Close {
        /// The element's [name](OpenElement::name).
        name: &'a str,
        /// The element's [depth](OpenElement::depth).
        depth: usize,
    },
    /// A piece of the current element's text, with references decoded. It is never empty.
    Text(&'a str),
    /// A comment, a doctype, an instruction, a decision about the encoding, or a notice.
    Other(Event<'a>),
}

/// An element that is opening, whether it has a start tag or is implied.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct OpenElement<'a> {
    tag: StartTag<'a>,
    origin: TagOrigin,
    depth: usize,
}

impl<'a> OpenElement<'a> {
    /// The name, with ASCII letters in lower case.
    #[inline]
    pub fn name(&self) -> &'a str {
        self.tag.name()
    }

    /// The element's namespace.
    #[inline]
    pub fn namespace(&self) -> Namespace {
        self.tag.namespace()
    }

    /// The decoded value of the attribute called `name`, ignoring ASCII case.
    #[inline]
    pub fn attribute(&self, name: &str) -> Option<Cow<'a, str>> {
        self.tag.attribute(name)
    }

    /// The attributes in the order written. A reopened formatting element has those of the
    /// original.
    #[inline]
    pub fn attributes(&self) -> Attributes<'a> {
        self.tag.attributes()
    }

    /// The number of the element's ancestors: 0 for `html`.
    #[inline]
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The [span](Event::span) of the start tag. An implied or reopened element has none.
    pub fn span(&self) -> Option<Range<u64>> {
        (self.origin == TagOrigin::Written).then(|| self.tag.span())
    }
}

impl fmt::Debug for OpenElement<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("OpenElement")
            .field("name", &self.name())
            .field("namespace", &self.namespace())
            .field("attributes", &self.attributes())
            .field("depth", &self.depth)
            .field("span", &self.span())
            .finish()
    }
}

/// Turns the chunks of one page into elements that open and close in balance, as in a browser.
///
/// Omitted tags are supplied, stray tags are dropped, and formatting elements are reopened. No tree
/// is built, so content that a browser would move to an earlier position stays where it was
/// written.
///
/// ```
/// use tagsift::{ElementReader, Node, Options};
///
/// let mut outline = String::new();
/// let mut on_node = |node: Node<'_>| match node {
///     Node::Open(element) => outline.extend([element.name(), "("]),
///     Node::Close { .. } => outline.push(')'),
///     Node::Text(text) => outline.push_str(text),
///     _ => {}
/// };
/// let mut reader = ElementReader::new(Options::new());
/// reader.feed(b"<p><b>1<p>2</div>", &mut on_node)?;
/// reader.finish(&mut on_node)?;
/// assert_eq!(outline, "html(head()body(p(b(1))p(b(2))))");
/// # Ok::<(), tagsift::Error>(())
/// ```
#[derive(Debug)]
pub struct ElementReader {
    driver: Driver,
    names: NameStack,
}

/// The names of the open elements, concatenated in `text`.
#[derive(Debug)]
struct NameStack {
    text: String,
    starts: Vec<usize>,
    limit: usize,
}

impl ElementReader {
    /// Creates a reader for one page.
    pub fn new(options: Options) -> Self {
        // The minimum ensures that ordinary names always fit.
        let limit = options.lexer.limit.max(64 << 10);
        let names = NameStack { text: String::new(), starts: Vec::new(), limit };
        Self { driver: Driver::new(options), names }
    }

    /// Reads the next chunk, and calls `on_node` with each node that it completes.
    ///
    /// # Errors
    ///
    /// The same as for [`Tokenizer::feed`](crate::Tokenizer::feed). The names of the open elements
    /// also count against the size limit.
    pub fn feed<R: Reply>(
        &mut self,
        chunk: &[u8],
        on_node: impl FnMut(Node<'_>) -> R,
    ) -> Result<Flow, Error> {
        self.driver.feed(chunk, &mut CallbackSink { names: &mut self.names, on_node })
    }

    /// Ends the page, and closes all open elements.
    ///
    /// # Errors
    ///
    /// The same as for [`feed`](Self::feed).
    pub fn finish<R: Reply>(
        mut self,
        on_node: impl FnMut(Node<'_>) -> R,
    ) -> Result<Summary, Error> {
        self.driver.finish(&mut CallbackSink { names: &mut self.names, on_node })
    }
}

/// Adapts the caller's closure to an [`ElementSink`].
struct CallbackSink<'a, F> {
    names: &'a mut NameStack,
    on_node: F,
}

#[inline(always)]
fn reply_to_result(reply: impl Reply) -> Result<(), Halt> {
    if reply.is_break() { Err(Halt::Break) } else { Ok(()) }
}

impl<F: FnMut(Node<'_>) -> R, R: Reply> ElementSink for CallbackSink<'_, F> {
    #[inline]
    fn open(&mut self, tag: &StartTag<'_>, origin: TagOrigin) -> Result<(), Halt> {
        let NameStack { text, starts, limit } = self.names;
        if text.len() + tag.name().len() > *limit {
            return Err(Error::size_limit("nesting of long names", *limit, tag.span().start).into());
        }
        let depth = starts.len();
        starts.push(text.len());
        text.push_str(tag.name());
        reply_to_result((self.on_node)(Node::Open(OpenElement { tag: *tag, origin, depth })))
    }

    #[inline]
    fn close(&mut self) -> Result<(), Halt> {
        let NameStack { text, starts, .. } = self.names;
        debug_assert!(!starts.is_empty());
        let start = starts.pop().unwrap_or_default();
        let reply = (self.on_node)(Node::Close { name: &text[start..], depth: starts.len() });
        text.truncate(start);
        reply_to_result(reply)
    }

    #[inline]
    fn text(&mut self, text: &str, _kind: TextKind) -> Result<(), Halt> {
        reply_to_result((self.on_node)(Node::Text(text)))
    }

    fn other_event(&mut self, event: Event<'_>) -> Result<(), Halt> {
        match event {
            Event::StartTag(_) => Ok(()),
            _ => reply_to_result((self.on_node)(Node::Other(event))),
        }
    }
}
