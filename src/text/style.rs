//! Parses the properties of a `style` attribute that affect whether and how text is shown.

use cssparser::{Delimiter, ParseError, Parser, match_ignore_ascii_case};

use crate::elements::display::DisplayFlags;

const PROPERTIES: [&str; 4] = ["display", "visibility", "float", "position"];

/// The `display`, `visibility`, `float` and `position` of one element.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct InlineStyle {
    /// The flags that the `display` property implies.
    pub(super) display: Option<DisplayFlags>,
    pub(super) is_visible: Option<bool>,
    floats: bool,
    is_absolutely_positioned: bool,
}

impl InlineStyle {
    pub(super) fn parse(declarations: &str) -> Self {
        let (mut style, mut important) = (Self::default(), [false; PROPERTIES.len()]);
        if !may_have_relevant_property(declarations.as_bytes()) {
            return style;
        }
        let mut input = Parser::new(declarations);
        while !input.is_exhausted() {
            // A malformed declaration is dropped, as in a browser.
            let _ = input.parse_until_after(Delimiter::Semicolon, |input| {
                style.parse_declaration(input, &mut important)
            });
        }
        style
    }

    /// Whether the element is floated or absolutely positioned, which makes it a block.
    pub(super) fn is_out_of_flow(&self) -> bool {
        self.floats || self.is_absolutely_positioned
    }

    /// Parses one declaration. `important` marks the properties that were set with `!important`,
    /// which a normal declaration cannot override.
    fn parse_declaration(
        &mut self,
        input: &mut Parser<'_>,
        important: &mut [bool],
    ) -> Result<(), ParseError<()>> {
        let name = input.expect_ident()?;
        let property = PROPERTIES.iter().position(|known| name.eq_ignore_ascii_case(known));
        let property = property.ok_or_else(ParseError::unexpected_token)?;
        input.expect_colon()?;
        let mut value = input.expect_ident()?.to_ascii_lowercase();
        // `inline flex` is the newer way to write `inline-flex`, and `block flex` to write `flex`.
        if let Ok(inner) = input.try_parse(Parser::expect_ident_cloned) {
            let inner = inner.to_ascii_lowercase();
            value = match (&*value, &*inner) {
                ("inline", "flow" | "flow-root") | ("block", "flow") => value,
                ("block", _) => inner,
                _ => format!("{value}-{inner}"),
            };
        }
        let is_important = input.try_parse(cssparser::parse_important).is_ok();
        input.expect_exhausted()?;
        if (is_important || !important[property])
            && self.set(PROPERTIES[property], &value).is_some()
        {
            important[property] = is_important;
        }
        Ok(())
    }

    /// Sets a property. Returns `None` if `value` is not valid for it.
    fn set(&mut self, property: &str, value: &str) -> Option<()> {
        match property {
            "display" => {
                self.display = Some(match_ignore_ascii_case! { value,
                    "none" => DisplayFlags::DISPLAY_NONE,
                    "inline" | "inline-block" | "inline-table" | "contents" | "initial" | "unset" => DisplayFlags::INLINE,
                    "table-cell" => DisplayFlags::SEPARATES_WORDS,
                    "block" | "flow-root" | "list-item" | "table" | "table-row" | "table-row-group" | "table-header-group" | "table-footer-group" | "table-caption" => DisplayFlags::BLOCK,
                    "flex" | "grid" | "-webkit-flex" | "-webkit-box" => DisplayFlags::BLOCK.with(DisplayFlags::BLOCKIFIES_CHILDREN),
                    "inline-flex" | "inline-grid" => DisplayFlags::BLOCKIFIES_CHILDREN,
                    _ => return None,
                });
            }
            "visibility" => {
                self.is_visible = match_ignore_ascii_case! { value,
                    "visible" | "initial" => Some(true),
                    "hidden" | "collapse" => Some(false),
                    "inherit" | "unset" => None,
                    _ => return None,
                };
            }
            "float" => {
                self.floats = match_ignore_ascii_case! { value,
                    "left" | "right" | "inline-start" | "inline-end" => true,
                    "none" => false,
                    _ => return None,
                };
            }
            _ => {
                self.is_absolutely_positioned = match_ignore_ascii_case! { value,
                    "absolute" | "fixed" => true,
                    "static" | "relative" | "sticky" => false,
                    _ => return None,
                };
            }
        }
        Some(())
    }
}

/// A fast check that rules out most styles, which only set colours and sizes, without running the
/// CSS parser.
fn may_have_relevant_property(declarations: &[u8]) -> bool {
    memchr::memchr2_iter(b':', b'\\', declarations).any(|at| {
        let name = declarations[..at].trim_ascii_end();
        let ends_in = |known: &&str| {
            name.len().checked_sub(known.len()).is_some_and(|start| {
                name[start..].eq_ignore_ascii_case(known.as_bytes())
                    && !name[..start].ends_with(b"-")
            })
        };
        // An escape or a comment could disguise a property name.
        declarations[at] == b'\\' || name.ends_with(b"/") || PROPERTIES.iter().any(ends_in)
    })
}
