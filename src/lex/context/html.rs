//! The open HTML elements, kept to tell what an end tag closes, and above all whether SVG.
//!
//! In `<a><svg></a>` the end tag closes the SVG, and in `<svg></a>` it does not. One byte for each
//! ancestor is enough to tell them apart, and costs next to nothing on well-nested pages.

use crate::element::{
    CLOSES_P, Element, FORMATTING, HEADING, SCOPE, SIBLING, SPECIAL, TABLE_PART, UNSTACKED,
};

/// When this many are open the outer half is forgotten, so no page is too deep.
const CAPACITY: usize = 128;

/// The innermost part of the standard's stack of open elements.
///
/// A *depth* is a count of open elements, the forgotten ones included. Methods that close an
/// element give the depth at which it stood.
#[derive(Clone, Debug)]
pub(super) struct Ancestors {
    open: [Element; CAPACITY],
    len: usize,
    forgotten: usize,
}

impl Ancestors {
    pub(super) fn new() -> Self {
        Self { open: [Element::INTEGRATION_POINT; CAPACITY], len: 0, forgotten: 0 }
    }

    pub(super) fn depth(&self) -> usize {
        self.forgotten.saturating_add(self.len)
    }

    /// Opens `element`, once what it implies the end of has been [closed](Self::imply_end_tags).
    pub(super) fn push(&mut self, element: Element) {
        if self.len == CAPACITY {
            self.forget_outer_half();
        }
        self.open[self.len] = element;
        self.len += usize::from(!element.has(UNSTACKED));
    }

    /// Opens `element` outside SVG and MathML, with no branch that is hard to predict.
    ///
    /// Of implied end tags it follows only the commonest, as in `<li><li>`. The others leave an
    /// element open until its parent closes, or until room is short.
    #[inline]
    pub(super) fn push_ordinary(&mut self, element: Element) {
        if self.len >= CAPACITY {
            self.make_room();
        }
        let follows_its_like = self.open.get(self.len.wrapping_sub(1)) == Some(&element);
        self.open[self.len % CAPACITY] = element;
        self.len += usize::from(!element.has(if follows_its_like {
            UNSTACKED | SIBLING
        } else {
            UNSTACKED
        }));
    }

    /// Opens each element again, this time with the end tags that it implies.
    #[cold]
    fn make_room(&mut self) {
        self.len = 0;
        for element in self.open {
            self.imply_end_tags(element);
            self.push(element);
        }
        if self.len > CAPACITY / 2 {
            self.forget_outer_half();
        }
    }

    /// Keeps the innermost `CAPACITY / 2` elements.
    fn forget_outer_half(&mut self) {
        let excess = self.len - CAPACITY / 2;
        self.open.copy_within(excess.., 0);
        self.len -= excess;
        self.forgotten = self.forgotten.saturating_add(excess);
    }

    /// Takes an end tag to close the innermost element if that has been forgotten, and stands above
    /// the depth `floor`. On a well-nested page it does.
    pub(super) fn close_forgotten(&mut self, element: Element, floor: usize) -> Option<usize> {
        (self.len == 0 && self.forgotten > floor && !element.has(UNSTACKED)).then(|| {
            self.forgotten -= 1;
            self.forgotten
        })
    }

    /// Closes the innermost element if it [has](Element::has_key) the name with this `key`.
    #[inline]
    pub(super) fn pop(&mut self, key: u64) -> Option<Element> {
        let innermost =
            *self.open.get(self.len.wrapping_sub(1)).filter(|open| open.has_key(key))?;
        self.len -= 1;
        Some(innermost)
    }

    pub(super) fn truncate(&mut self, depth: usize) {
        self.forgotten = self.forgotten.min(depth);
        self.len = self.len.min(depth - self.forgotten);
    }

    pub(super) fn count(&self, element: Element) -> usize {
        self.open[..self.len].iter().filter(|&&open| open == element).count()
    }

    /// Follows an end tag as the "in body" and table insertion modes do.
    pub(super) fn end_tag(&mut self, element: Element) -> Option<usize> {
        let same = |open| open == element;
        let scope = |open: Element| open.has(SCOPE);
        match element {
            _ if element.has(UNSTACKED) => None,
            Element::TEMPLATE => self.close(same, |_| false),
            // A browser supplies these two around a cell, where they were left out.
            Element::TBODY | Element::TR => {
                let in_cell = |open| matches!(open, Element::TD | Element::TH | Element::TR);
                let is_implied = self.find(in_cell, bounds_table).is_some();
                self.close(same, bounds_table).or_else(|| is_implied.then(|| self.clear_table())?)
            }
            _ if element == Element::TABLE || element.has(TABLE_PART) => {
                self.close(same, bounds_table)
            }
            Element::P => self.close(same, |open| scope(open) || open == Element::BUTTON),
            Element::LI => {
                self.close(same, |open| scope(open) || matches!(open, Element::OL | Element::UL))
            }
            _ if element.has(HEADING) => self.close(|open| open.has(HEADING), scope),
            _ if element.has(FORMATTING) => self.adopt(element),
            _ if element.has(SPECIAL) => self.close(same, scope),
            _ => self.close(same, |open| open.has(SPECIAL)),
        }
    }

    /// Closes what a start tag of `element` implies the end of.
    pub(super) fn imply_end_tags(&mut self, element: Element) -> Option<usize> {
        let bounds_item = |open: Element| {
            open.has(SPECIAL) && !matches!(open, Element::ADDRESS | Element::DIV | Element::P)
        };
        let sibling = match element {
            Element::LI => self.close(|open| open == Element::LI, bounds_item),
            Element::DD | Element::DT => {
                self.close(|open| matches!(open, Element::DD | Element::DT), bounds_item)
            }
            Element::A | Element::BUTTON => self.end_tag(element),
            _ if element.has(HEADING) => self.close(|open| open.has(HEADING), |_| true),
            Element::OPTION => self.close(|open| open == element, |_| true),
            _ if element.has(TABLE_PART) => self.clear_table(),
            _ => None,
        };
        let paragraph = element.has(CLOSES_P).then(|| self.end_tag(Element::P));
        paragraph.flatten().or(sibling)
    }

    /// The innermost element that is `wanted`, unless a `boundary` lies inside it.
    fn find(
        &self,
        wanted: impl Fn(Element) -> bool,
        boundary: impl Fn(Element) -> bool,
    ) -> Option<usize> {
        let at = self.open[..self.len].iter().rposition(|&open| wanted(open) || boundary(open))?;
        wanted(self.open[at]).then_some(at)
    }

    fn close(
        &mut self,
        wanted: impl Fn(Element) -> bool,
        boundary: impl Fn(Element) -> bool,
    ) -> Option<usize> {
        self.len = self.find(wanted, boundary)?;
        Some(self.depth())
    }

    /// Closes everything in the innermost table.
    fn clear_table(&mut self) -> Option<usize> {
        self.len = self.find(|open| open == Element::TABLE, bounds_table)? + 1;
        Some(self.depth() - 1)
    }

    /// The adoption agency algorithm's effect on the stack: blocks inside `element` stay open.
    fn adopt(&mut self, element: Element) -> Option<usize> {
        let at = self.find(|open| open == element, |open| open.has(SCOPE))?;
        let inside = &self.open[at + 1..self.len];
        let kept = inside.iter().rposition(|open| open.has(SPECIAL)).map_or(0, |last| last + 1);
        self.open.copy_within(at + 1..at + 1 + kept, at);
        self.len = at + kept;
        Some(self.forgotten.saturating_add(at))
    }
}

/// The standard's "table scope", which integration points do not bound.
fn bounds_table(open: Element) -> bool {
    matches!(open, Element::TABLE | Element::TEMPLATE)
}
