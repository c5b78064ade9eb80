//! The open SVG and MathML elements.

use std::{collections::HashMap, hash::BuildHasher};

use crate::{event::Namespace, word};

/// What an element lets HTML do inside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Point {
    /// Nothing: it is no integration point.
    None,
    /// A MathML text integration point.
    Text,
    /// An HTML integration point.
    Html,
    /// An `annotation-xml` whose content is not HTML. It takes `svg`, and bounds scope.
    Annotation,
}

impl Point {
    pub(super) fn of(name: &str, namespace: Namespace, holds_html: impl Fn() -> bool) -> Self {
        match (namespace, name) {
            (Namespace::Svg, "foreignobject" | "desc" | "title") => Self::Html,
            (Namespace::MathMl, "mi" | "mo" | "mn" | "ms" | "mtext") => Self::Text,
            (Namespace::MathMl, "annotation-xml") if holds_html() => Self::Html,
            (Namespace::MathMl, "annotation-xml") => Self::Annotation,
            _ => Self::None,
        }
    }

    /// Whether a start tag called `name` is read by the rules of HTML here.
    pub(super) fn admits(self, name: &str) -> bool {
        match self {
            Self::None => false,
            Self::Text => !matches!(name, "mglyph" | "malignmark"),
            Self::Html => true,
            Self::Annotation => name == "svg",
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Open {
    key: u64,
    /// The depth of the HTML ancestors when it was opened.
    html_depth: u32,
    /// The outermost element that it lies in with no HTML element between.
    root: u32,
    /// The entry of `Stack::deep` that it displaced.
    shadowed: u32,
    pub(super) namespace: Namespace,
    pub(super) point: Point,
}

impl Open {
    pub(super) fn html_depth(&self) -> usize {
        self.html_depth as usize
    }

    /// The depth of the HTML ancestors while it is the current node. An integration point has a mark
    /// of its own among them.
    pub(super) fn inner_depth(&self) -> usize {
        self.html_depth().saturating_add(usize::from(self.point != Point::None))
    }

    /// Whether this is the element that a fragment lies in, which nothing closes.
    pub(super) fn is_context(&self) -> bool {
        self.key == word::first(b"")
    }
}

/// Up to this depth an end tag simply searches the stack.
const SHALLOW: usize = 32;
const NONE: u32 = u32::MAX;

#[derive(Clone, Debug, Default)]
pub(super) struct Stack {
    open: Vec<Open>,
    /// The innermost element of each name past [`SHALLOW`], so that a stray end tag costs the
    /// same at any depth.
    deep: HashMap<u64, u32>,
}

impl Stack {
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.open.len()
    }

    #[inline]
    pub(super) fn innermost(&self) -> Option<Open> {
        self.open.last().copied()
    }

    /// The memory that counts against the size limit. A hash table is about half empty.
    #[inline]
    pub(super) fn bytes(&self) -> usize {
        self.open.len() * size_of::<Open>() + 2 * self.deep.len() * size_of::<(u64, u32)>()
    }

    /// Short names are their own key. Long ones get a randomly keyed hash, which no page can aim at.
    fn key(&self, name: &str) -> u64 {
        if name.len() <= word::WHOLE {
            word::first(name.as_bytes())
        } else {
            self.deep.hasher().hash_one(name) | 0xFF << 56
        }
    }

    /// Opens an element. `is_root` says that its parent is an HTML element.
    pub(super) fn push(
        &mut self,
        name: &str,
        namespace: Namespace,
        point: Point,
        html_depth: usize,
        is_root: bool,
    ) {
        let (key, at) = (self.key(name), self.open.len() as u32);
        let root = self.innermost().filter(|_| !is_root).map_or(at, |parent| parent.root);
        let shadowed = if self.len() < SHALLOW { None } else { self.deep.insert(key, at) };
        if self.open.capacity() == 0 {
            self.open.reserve_exact(8);
        }
        self.open.push(Open {
            key,
            html_depth: u32::try_from(html_depth).unwrap_or(u32::MAX),
            root,
            shadowed: shadowed.unwrap_or(NONE),
            namespace,
            point,
        });
    }

    /// Closes the innermost element if it is `wanted`.
    pub(super) fn pop_if(&mut self, wanted: impl FnOnce(&Open) -> bool) -> Option<Open> {
        let open = self.open.pop_if(|open| wanted(open))?;
        if self.len() >= SHALLOW {
            match open.shadowed {
                NONE => self.deep.remove(&open.key),
                outer => self.deep.insert(open.key, outer),
            };
        } else if self.open.capacity() > 2 * SHALLOW {
            self.open.shrink_to(SHALLOW);
            self.deep.shrink_to_fit();
        }
        Some(open)
    }

    /// Closes the innermost element called `name`, unless an HTML element lies inside it.
    pub(super) fn close(&mut self, name: &str) -> Option<Open> {
        let (key, root) = (self.key(name), self.innermost()?.root as usize);
        let deep = self.deep.get(&key).map(|&at| at as usize);
        let shallow = || self.open.iter().take(SHALLOW).rposition(|open| open.key == key);
        let at = deep.or_else(shallow).filter(|&at| at >= root)?;
        (at..self.len()).filter_map(|_| self.pop_if(|_| true)).last()
    }
}
