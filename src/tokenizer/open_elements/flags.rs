//! Flags that each open element passes to its children, so that most tags need no search of the
//! stack.
//!
//! A start tag is *simple* if the standard's tree builder would do nothing but open its element.
//! Each element name has a set of *blockers*: the flags under which its start tag may do more. For
//! example, `IN_P` blocks `<div>`, which would close the `p`. A blocked tag goes through the *full
//! rules* of the tree builder.
//!
//! Blockers are tested against two `u32`s together: the flags of the current element, and the
//! *global* flags, which describe the parser's state. An element inherits some of its parent's
//! flags and adds its own. Setting a blocker needlessly is safe, because it only sends more tags
//! through the full rules.

use crate::html::element::{self as element_flags, Element};

/// The low byte of an element's flags holds its [`Element`] index.
pub(super) const ELEMENT: u32 = 0xFF;
/// Blocks every start tag.
pub(super) const NO_SIMPLE_TAGS: u32 = 1 << 8;
/// A `p` is in button scope.
pub(super) const IN_P: u32 = 1 << 9;
/// A new `li` would close an open one.
const IN_LI: u32 = 1 << 10;
/// A new `dd` or `dt` would close an open one.
const IN_DEFINITION: u32 = 1 << 11;
/// A new `a` would close an open one. That is so unless a table cell, or another element that puts
/// a marker in the list of active formatting elements, lies between them.
const IN_A: u32 = 1 << 12;
/// A `select` is in scope.
pub(super) const IN_SELECT: u32 = 1 << 13;
/// The element is a heading, which a new heading would close, or has an end tag that may be
/// implied, as it is by a new `option`. The two cases share a bit, which at worst blocks a tag
/// needlessly.
const IS_HEADING_OR_IMPLIED: u32 = 1 << 14;
/// The element is not a `tr`, so a cell cannot open directly inside it.
const NOT_ROW: u32 = 1 << 15;
/// The element is not a `tbody`, `thead` or `tfoot`, so a row cannot open directly inside it.
const NOT_TABLE_SECTION: u32 = 1 << 16;

// The global flags, which are never set on an element.

/// Always set. It blocks the tags that are never simple.
pub(super) const ALWAYS: u32 = 1 << 17;
/// The standard's frameset-ok flag. It blocks the tags that would clear it.
pub(super) const FRAMESET_OK: u32 = 1 << 18;
/// The `body` has not opened yet. It blocks the tags that would open it.
pub(super) const BEFORE_BODY: u32 = 1 << 19;
/// Sends text through the full rules.
pub(super) const TRACK_TEXT: u32 = 1 << 20;
/// Sends end tags through the full rules.
pub(super) const TRACK_END_TAG: u32 = 1 << 21;
/// The global flags that send every token through the full rules.
pub(super) const NOTHING_SIMPLE: u32 =
    NO_SIMPLE_TAGS | ALWAYS | FRAMESET_OK | BEFORE_BODY | TRACK_TEXT | TRACK_END_TAG;

// More flags of elements.

/// The position of the three bits that hold an element's [`InsertionMode`]. They overlap
/// `TRACK_TEXT` and `TRACK_END_TAG`. That is harmless, because those two are never blockers and are
/// only tested in the global flags.
pub(super) const MODE_SHIFT: u32 = 20;
pub(super) const MODE: u32 = 7 << MODE_SHIFT;
/// The element is a `template`, or is inside one.
pub(super) const IN_TEMPLATE: u32 = 1 << 23;
/// The element is in the SVG namespace.
pub(super) const SVG: u32 = 1 << 24;
/// The element is in the MathML namespace.
pub(super) const MATHML: u32 = 1 << 25;
/// An SVG or MathML element whose content is parsed as HTML, such as `foreignObject`.
pub(super) const HTML_INTEGRATION_POINT: u32 = 1 << 26;
/// A MathML element whose text and most child tags are parsed as HTML, such as `mtext`.
pub(super) const TEXT_INTEGRATION_POINT: u32 = 1 << 27;
/// A formatting element, such as `b`, that is not in the list of active formatting elements. It
/// will not be reopened after it closes.
pub(super) const INACTIVE: u32 = 1 << 28;
/// The standard has removed the element from the stack, but its descendants are still open.
pub(super) const DETACHED: u32 = 1 << 29;
/// A formatting element other than `a` is open.
pub(super) const IN_FORMATTING: u32 = 1 << 30;

/// The flags that an element inherits by default.
pub(super) const INHERITED: u32 =
    IN_P | IN_LI | IN_DEFINITION | IN_A | IN_SELECT | MODE | IN_TEMPLATE | IN_FORMATTING;
/// The flags that are not inherited by an element that starts a new scope, such as `table` or `td`.
pub(super) const SCOPED: u32 = IN_P | IN_LI | IN_DEFINITION | IN_SELECT;
/// The flags of an element that is neither a row nor a table section.
pub(super) const NOT_ROW_OR_SECTION: u32 = NOT_ROW | NOT_TABLE_SECTION;

/// The insertion modes that can be derived from the stack, as in the standard's algorithm "reset
/// the insertion mode appropriately".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum InsertionMode {
    Body,
    Table,
    TableBody,
    Row,
    Cell,
    Caption,
    ColumnGroup,
    Template,
}

impl InsertionMode {
    #[inline]
    pub(super) fn of(flags: u32) -> Self {
        use InsertionMode::*;
        let all = [Body, Table, TableBody, Row, Cell, Caption, ColumnGroup, Template];
        all[((flags & MODE) >> MODE_SHIFT) as usize]
    }

    /// The mode that `element` switches to, if any.
    pub(super) const fn inside(element: Element) -> Option<Self> {
        Some(match element {
            Element::TABLE => Self::Table,
            Element::TBODY | Element::THEAD | Element::TFOOT => Self::TableBody,
            Element::TR => Self::Row,
            Element::TD | Element::TH => Self::Cell,
            Element::CAPTION => Self::Caption,
            Element::COLGROUP => Self::ColumnGroup,
            Element::TEMPLATE => Self::Template,
            _ => return None,
        })
    }

    /// The flags of an element that switches to this mode. `colgroup` and `template` block every
    /// tag, so they need no flags for rows and cells.
    pub(super) const fn flags(self) -> u32 {
        (self as u32) << MODE_SHIFT
            | match self {
                Self::TableBody => NOT_ROW,
                Self::Row => NOT_TABLE_SECTION,
                Self::ColumnGroup | Self::Template => NO_SIMPLE_TAGS,
                _ => NOT_ROW_OR_SECTION,
            }
    }
}

/// Everything needed to handle the simple tags of one HTML element.
#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
pub(super) struct TagRule {
    /// The element's name packed into a `u64`, which is compared with the name of an end tag. It is
    /// `u64::MAX`, which matches no name, if the end tag is never simple.
    pub(super) end_key: u64,
    /// The flags that block the start tag.
    pub(super) blockers: u32,
    /// The flags that the element keeps from its parent.
    pub(super) inherited: u32,
    /// The flags that the element adds.
    pub(super) own: u32,
    pub(super) is_void: bool,
}

#[inline]
pub(super) fn rule(element: Element) -> &'static TagRule {
    static RULES: [TagRule; 256] = {
        let (mut rules, mut index) = ([make_rule(Element::OTHER); 256], 0);
        while index < Element::COUNT {
            rules[index] = make_rule(Element::from_index(index as u8));
            index += 1;
        }
        rules
    };
    &RULES[usize::from(element.index())]
}

const fn make_rule(element: Element) -> TagRule {
    let end_key = match element {
        Element::HTML | Element::HEAD | Element::BODY | Element::FRAMESET => u64::MAX,
        Element::FORM | Element::TEMPLATE | Element::COLGROUP => u64::MAX,
        _ => element.key(),
    };
    let (inherited, own) = (inherited_flags(element), own_flags(element));
    TagRule {
        end_key,
        blockers: blocking_flags(element),
        inherited,
        own,
        is_void: element.has(element_flags::VOID),
    }
}

const fn flags_if(condition: bool, flags: u32) -> u32 {
    if condition { flags } else { 0 }
}

const fn blocking_flags(element: Element) -> u32 {
    let own = match element {
        Element::A => IN_A,
        Element::LI => IN_LI,
        Element::DD | Element::DT => IN_DEFINITION,
        Element::TD | Element::TH => NOT_ROW,
        Element::TR => NOT_TABLE_SECTION,
        Element::OPTION | Element::OPTGROUP => IS_HEADING_OR_IMPLIED,
        Element::INPUT | Element::HR => IN_SELECT,
        // `link` is valid in the head, so `BEFORE_BODY` does not block it.
        Element::LINK => return NO_SIMPLE_TAGS,
        _ if element.has(element_flags::HEADING) => IS_HEADING_OR_IMPLIED,
        // An element with no index of its own, `OTHER`, needs a hash of its name on the stack.
        Element::OTHER
        | Element::HTML
        | Element::HEAD
        | Element::BODY
        | Element::FRAMESET
        | Element::FRAME
        | Element::FORM
        | Element::TABLE
        | Element::BUTTON
        | Element::SELECT
        | Element::SVG
        | Element::MATH
        | Element::IMAGE
        | Element::NOSCRIPT
        | Element::IFRAME
        | Element::NOEMBED
        | Element::RB
        | Element::RP
        | Element::RT
        | Element::RTC => ALWAYS,
        _ => flags_if(
            element.has(
                element_flags::FORMATTING
                    | element_flags::TABLE_PART
                    | element_flags::HEAD_CONTENT
                    | element_flags::PREFORMATTED,
            ),
            ALWAYS,
        ),
    };
    own | NO_SIMPLE_TAGS
        | BEFORE_BODY
        | flags_if(element.has(element_flags::CLOSES_P), IN_P)
        | flags_if(element.has(element_flags::CLEARS_FRAMESET_OK), FRAMESET_OK)
}

const fn inherited_flags(element: Element) -> u32 {
    // A `form` hides the list items outside it only until `</form>` removes it from the middle of
    // the stack. So it inherits their flags, which at worst blocks a tag needlessly.
    let hides_list_items = is_list_item_boundary(element) && !matches!(element, Element::FORM);
    let dropped = flags_if(element.has(element_flags::SCOPE_BOUNDARY), SCOPED)
        | flags_if(element.has(element_flags::MARKER), IN_A)
        | flags_if(matches!(element, Element::BUTTON), IN_P)
        | flags_if(hides_list_items, IN_LI | IN_DEFINITION)
        | flags_if(InsertionMode::inside(element).is_some(), MODE);
    INHERITED & !dropped
}

const fn own_flags(element: Element) -> u32 {
    let own = match element {
        Element::A => IN_A,
        Element::P => IN_P,
        Element::LI => IN_LI,
        Element::DD | Element::DT => IN_DEFINITION,
        Element::SELECT => IN_SELECT,
        Element::TEMPLATE => IN_TEMPLATE,
        _ => flags_if(element.has(element_flags::FORMATTING), IN_FORMATTING),
    };
    let mode = match InsertionMode::inside(element) {
        Some(mode) => mode.flags(),
        None => NOT_ROW_OR_SECTION,
    };
    let kind = flags_if(
        element.has(element_flags::HEADING | element_flags::IMPLIED_END),
        IS_HEADING_OR_IMPLIED,
    );
    element.index() as u32 | own | mode | kind
}

/// Whether `element` stops the search for an open list item that a new list item would close.
pub(super) const fn is_list_item_boundary(element: Element) -> bool {
    element.has(element_flags::SPECIAL)
        && !matches!(element, Element::ADDRESS | Element::DIV | Element::P)
}
