//! Translates the elements that hold a formula. A page often has several copies of one formula, so
//! they are collected as its [`sources`], and one is written.

mod sources;

use std::mem;

use self::sources::{FormulaSources, TexScript};
use super::{
    Context, MarkdownSink, TextMode, Translator,
    generators::{self, FormulaPart, Purpose, Scope},
    role::Role,
};
use crate::{
    elements::{
        display::{DisplayFlags, Separator},
        mime_parameters,
    },
    html::{attribute::AttributeName, element::Element},
    markdown::{
        event::MarkdownEvent,
        mathml::local_name,
        tex::{self, delimiters, prose::is_tex_alternative},
    },
    tokenizer::event::StartTag,
};

/// A larger formula is written as its text, however high the size limit is.
pub(super) const MAX_FORMULA_BYTES: usize = 1 << 20;

/// The formula that is being collected.
#[derive(Debug)]
pub(super) struct OpenFormula {
    sources: FormulaSources,
    /// The part that is open, or that has just closed and may be followed by another.
    part: FormulaPart,
    /// The separator that has occurred since the last content of the formula.
    trailing: Separator,
}

/// Returns the script of TeX that `tag` starts, if it starts one.
fn tex_script(tag: &StartTag<'_>, sink: &mut impl MarkdownSink) -> Option<TexScript> {
    if tag.element() != Element::SCRIPT {
        return None;
    }
    let kind = sink.attributes(tag).value(AttributeName::Type, tag)?;
    Some(TexScript { is_display: mime_parameters(&kind, "math/tex")?.contains("display") })
}

impl FormulaPart {
    /// Returns the part of a formula that `tag` opens, if it is one.
    fn of(tag: &StartTag<'_>, sink: &mut impl MarkdownSink) -> Option<Self> {
        let purpose = generators::purpose(tag, sink.attributes(tag), Scope::Anywhere);
        match purpose.or_else(|| generators::purpose_by_name(tag)) {
            Some(Purpose::Formula(part)) => Some(part),
            _ => tex_script(tag, sink).map(|_| Self::Script),
        }
    }

    /// The position of the part among the siblings that make up one formula of MathJax 2.
    fn position(self) -> Option<usize> {
        [Self::Preview, Self::Output, Self::Script].iter().position(|&part| part == self)
    }

    /// Whether the part has nothing but elements and white space as its children.
    fn is_wrapper(self) -> bool {
        matches!(self, Self::Wrapper | Self::DisplayWrapper | Self::Output)
    }
}

impl Translator {
    /// Whether a formula is being collected. If so, tags and text go to the methods here first.
    #[inline(always)]
    pub(in crate::markdown) fn is_in_formula(&self) -> bool {
        self.formula.is_some()
    }

    /// Starts a formula if `tag` is a `math`, a script of TeX or a generator's own element.
    pub(super) fn possible_formula(
        &mut self,
        tag: &StartTag<'_>,
        display: DisplayFlags,
        sink: &mut impl MarkdownSink,
    ) {
        if tex_script(tag, sink).is_some() {
            if sink.parent_display().is_visible() {
                self.start_formula(FormulaPart::Script, tag, sink);
            }
        } else if display.is_visible() {
            match generators::purpose_by_name(tag) {
                Some(Purpose::Formula(part)) => self.start_formula(part, tag, sink),
                // The first test is a faster way to reject nearly all names.
                _ if tag.name().ends_with("math") && local_name(tag) == "math" => {
                    self.start_formula(FormulaPart::MathMl, tag, sink);
                }
                _ => {}
            }
        }
    }

    /// Starts a formula whose first `part` is the current element.
    pub(super) fn start_formula(
        &mut self,
        part: FormulaPart,
        tag: &StartTag<'_>,
        sink: &mut impl MarkdownSink,
    ) {
        // The element must not have another job, such as being a cell or a code block.
        let is_free = matches!(Role::of(tag.element()), Role::None | Role::PossibleFormula)
            && self.tracked_depth < self.depth;
        if self.mode == TextMode::Normal && is_free {
            let sources = FormulaSources::new(self.max_formula_bytes);
            let mut formula = OpenFormula { sources, part, trailing: Separator::NONE };
            formula.open_part(part, tag, sink);
            self.formula = Some(Box::new(formula));
            self.mode = TextMode::Skipped;
        }
    }

    /// Processes a start tag during a formula. Returns whether it belongs to the formula, which is
    /// ended otherwise.
    #[inline(never)]
    pub(in crate::markdown) fn open_in_formula(
        &mut self,
        tag: &StartTag<'_>,
        display: DisplayFlags,
        sink: &mut impl MarkdownSink,
    ) -> bool {
        let Some(formula) = &mut self.formula else { return false };
        let separator = mem::replace(&mut formula.trailing, Separator::NONE);
        if formula.sources.depth() == 0 {
            let next =
                FormulaPart::of(tag, sink).filter(|next| next.position() > formula.part.position());
            if let Some(next) = next {
                formula.open_part(next, tag, sink);
                self.separate(separator, sink);
                self.separate(display.separator(), sink);
                self.depth += 1;
                return true;
            }
        } else if formula.contains(tag) {
            if formula.sources.is_empty() {
                self.collapser.separate(separator);
            } else if separator != Separator::NONE || display.separator() != Separator::NONE {
                formula.sources.separate_words();
            }
            formula.sources.open(tag, tex_script(tag, sink), display.has(DisplayFlags::SKIPPED));
            self.depth += 1;
            return true;
        }
        formula.trailing = separator;
        self.end_formula(sink);
        false
    }

    /// Processes the end of an element during a formula. Returns whether the element belongs to the
    /// formula, which is ended otherwise.
    #[inline(never)]
    pub(in crate::markdown) fn close_in_formula(
        &mut self,
        display: DisplayFlags,
        sink: &mut impl MarkdownSink,
    ) -> bool {
        let Some(formula) = &mut self.formula else { return false };
        let is_inside = formula.sources.depth() > 0;
        if is_inside {
            formula.sources.close();
            self.depth -= 1;
            if formula.sources.depth() > 0 {
                if display.separator() != Separator::NONE {
                    formula.sources.separate_words();
                }
                return true;
            }
            formula.trailing.0 |= display.separator().0;
        }
        if !is_inside || !matches!(formula.part, FormulaPart::Preview | FormulaPart::Output) {
            self.end_formula(sink);
        }
        is_inside
    }

    /// Processes any text during a formula, including that of a script. The formula is ended if
    /// the text does not belong to it.
    #[inline(never)]
    pub(in crate::markdown) fn text_in_formula(
        &mut self,
        text: &str,
        is_visible: bool,
        sink: &mut impl MarkdownSink,
    ) {
        let is_in_code = self.is_in_code();
        let Some(formula) = &mut self.formula else { return };
        let depth = formula.sources.depth();
        if depth == 0 || depth == 1 && formula.part.is_wrapper() {
            if is_in_code || !text.trim_ascii().is_empty() {
                return self.end_formula(sink);
            }
            formula.trailing.0 |= Separator::SPACE.0;
        } else if !formula.sources.text(text, is_visible) {
            // Where the limit is reached depends on the chunks, so the rest of the part must be
            // written in the same way as the text so far.
            self.end_formula(sink);
            self.mode = TextMode::Raw;
            self.contexts.push((self.depth + 1 - depth, Context::Mode(TextMode::Normal)));
            self.tracked_depth = self.depth + 1 - depth;
        }
    }

    /// Writes the formula, or its text if it has no TeX.
    pub(in crate::markdown) fn end_formula(&mut self, sink: &mut impl MarkdownSink) {
        let Some(formula) = self.formula.take() else { return };
        let OpenFormula { mut sources, trailing, .. } = *formula;
        self.mode = TextMode::Normal;
        if let Some(tex) = sources.take_tex() {
            self.write_formula(&tex, sources.is_display, sink);
        } else {
            if !sources.text.is_empty() {
                self.write_raw_text(&sources.text, sink);
            }
            if sources.is_simplified {
                sink.set_simplified();
            }
        }
        self.separate(trailing, sink);
    }

    /// Writes the image of `tag` as the formula in its `alt`, if it shows one. Returns whether it
    /// does.
    pub(super) fn formula_image(
        &mut self,
        tag: &StartTag<'_>,
        alt: &str,
        sink: &mut impl MarkdownSink,
    ) -> bool {
        if alt.len() > self.max_formula_bytes || !is_tex_alternative(alt) {
            return false;
        }
        let is_display_image = match generators::image_purpose(tag) {
            Some(Purpose::FormulaImage { is_display }) => is_display,
            _ if delimiters::strip(alt).is_some() => false,
            _ => return false,
        };
        let (tex, is_display) = tex::unwrap(alt);
        let tex = tex::normalize(tex);
        if !tex.is_empty() {
            self.write_formula(&tex, is_display || is_display_image, sink);
        }
        !tex.is_empty()
    }

    fn write_formula(&mut self, tex: &str, is_display: bool, sink: &mut impl MarkdownSink) {
        self.flush_separator(sink);
        self.empty_depth = None;
        sink.handle(MarkdownEvent::Formula { is_display }, tex);
    }
}

impl OpenFormula {
    fn open_part(&mut self, part: FormulaPart, tag: &StartTag<'_>, sink: &mut impl MarkdownSink) {
        self.part = part;
        self.sources.is_display |= match part {
            FormulaPart::DisplayWrapper => true,
            FormulaPart::Output => tag.element() == Element::DIV,
            _ => tag.has_keyword("display", "true"),
        };
        if part == FormulaPart::Output {
            // The preview is the same formula again, or a placeholder.
            self.sources.text.clear();
        }
        self.sources.open(tag, tex_script(tag, sink), false);
    }

    /// Whether the element of `tag` can be inside the open part. If it cannot, a class was used for
    /// something else, or an end tag is missing.
    fn contains(&self, tag: &StartTag<'_>) -> bool {
        let is_structure = tag.element() == Element::P || Role::of(tag.element()).is_block();
        self.part != FormulaPart::DelimitedTex && !is_structure && !self.sources.is_ended_by(tag)
    }
}
