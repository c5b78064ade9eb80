//! Collects the sources of one formula from the elements that hold it, and chooses the best.

use std::mem;

use crate::{
    markdown::{
        mathml::{self, MathTree, local_name},
        tex::{self, delimiters, prose::is_tex_alternative},
    },
    tokenizer::event::StartTag,
};

/// Where some TeX came from. A later variant is a better source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Source {
    Image,
    MathMl,
    Script,
    AltText,
    Annotation,
}

/// What receives the text of an element and its descendants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Receiver {
    Tex(Source),
    Nothing,
}

/// A `script` whose text is TeX, as MathJax 2 writes it.
#[derive(Clone, Copy, Debug)]
pub(super) struct TexScript {
    pub(super) is_display: bool,
}

/// What has been collected. Each buffer is limited to `max_bytes`.
#[derive(Debug, Default)]
pub(super) struct FormulaSources {
    max_bytes: usize,
    /// The number of open elements.
    depth: usize,
    /// The best TeX so far.
    best: Option<(Source, String)>,
    pub(super) is_display: bool,
    /// The visible text, which is written if there is no TeX.
    pub(super) text: String,
    /// The depth of the open `math`.
    math_depth: Option<usize>,
    /// The elements of the open `math`, unless they are not needed or exceed the limits.
    tree: Option<MathTree>,
    /// The number of children that the open `math` has had.
    math_children: usize,
    /// An element whose content is not part of the tree, with its depth.
    receiver: Option<(usize, Receiver)>,
    /// The text of an open script or annotation.
    raw_tex: String,
    /// Whether a source was dropped because of the limits.
    pub(super) is_simplified: bool,
}

impl FormulaSources {
    pub(super) fn new(max_bytes: usize) -> Self {
        Self { max_bytes, ..Self::default() }
    }

    pub(super) fn depth(&self) -> usize {
        self.depth
    }

    pub(super) fn is_empty(&self) -> bool {
        self.text.is_empty() && self.best.is_none()
    }

    /// Ends the last word of the visible text.
    pub(super) fn separate_words(&mut self) {
        if !self.text.ends_with(' ') {
            self.text.push(' ');
        }
    }

    /// Whether `tag` starts a second `math`, which is another formula.
    pub(super) fn is_ended_by(&self, tag: &StartTag<'_>) -> bool {
        self.math_depth.is_none() && self.math_children > 0 && local_name(tag) == "math"
    }

    /// Opens an element. If it `is_skipped` and is not a `script` of TeX, its content is ignored.
    pub(super) fn open(&mut self, tag: &StartTag<'_>, script: Option<TexScript>, is_skipped: bool) {
        self.depth += 1;
        if self.receiver.is_some() {
            return;
        }
        let receiver = match (local_name(tag), script) {
            (_, Some(TexScript { is_display })) => {
                self.is_display |= is_display;
                Receiver::Tex(Source::Script)
            }
            _ if is_skipped => Receiver::Nothing,
            ("annotation", _) if self.annotates_whole_formula(tag) => {
                Receiver::Tex(Source::Annotation)
            }
            ("annotation" | "annotation-xml" | "script" | "style", _) => Receiver::Nothing,
            (name, _) => return self.open_shown(name, tag),
        };
        self.receiver = Some((self.depth, receiver));
    }

    fn open_shown(&mut self, name: &str, tag: &StartTag<'_>) {
        match (name, self.math_depth) {
            ("math", None) => {
                self.is_display |=
                    tag.has_keyword("display", "block") || tag.has_keyword("mode", "display");
                self.offer_alternative(Source::AltText, tag, "alttext");
                self.math_depth = Some(self.depth);
                self.tree = self.prefers(Source::MathMl).then(MathTree::default);
            }
            ("img", None) => self.offer_alternative(Source::Image, tag, "alt"),
            (_, Some(math_depth)) if self.depth == math_depth + 1 => {
                self.math_children += 1;
                // The annotation has turned out to cover only the first child.
                self.best.take_if(|best| best.0 == Source::Annotation);
            }
            _ => {}
        }
        if let Some(tree) = &mut self.tree {
            tree.open(tag);
            self.limit_tree();
        }
    }

    /// Whether `tag` starts an annotation in TeX of the `math` itself, or of its only child.
    fn annotates_whole_formula(&self, tag: &StartTag<'_>) -> bool {
        let encoding = tag.attribute("encoding").unwrap_or_default().to_ascii_lowercase();
        self.math_depth.is_some_and(|math_depth| self.depth <= math_depth + 2)
            && self.math_children <= 1
            && encoding.trim_ascii().ends_with("tex")
    }

    pub(super) fn close(&mut self) {
        match self.receiver.take_if(|receiver| receiver.0 == self.depth) {
            Some((_, Receiver::Tex(source))) => {
                let raw_tex = mem::take(&mut self.raw_tex);
                self.offer(source, &raw_tex);
            }
            None if self.receiver.is_none() => self.close_shown(),
            _ => {}
        }
        self.depth -= 1;
    }

    fn close_shown(&mut self) {
        self.tree.iter_mut().for_each(MathTree::close);
        if self.math_depth.take_if(|depth| *depth == self.depth).is_some()
            && let Some(tree) = self.tree.take().filter(|_| self.prefers(Source::MathMl))
            && let Some(tex) = mathml::to_tex(&tree)
        {
            self.set_best(Source::MathMl, &tex);
        }
    }

    /// Adds `text`, which may be visible. Returns whether the visible text is within the limit.
    pub(super) fn text(&mut self, text: &str, is_visible: bool) -> bool {
        match &mut self.receiver {
            Some((_, receiver @ Receiver::Tex(_))) => {
                if self.raw_tex.len() + text.len() <= self.max_bytes {
                    self.raw_tex.push_str(text);
                } else {
                    (*receiver, self.is_simplified) = (Receiver::Nothing, true);
                    self.raw_tex.clear();
                }
                return true;
            }
            Some(_) => return true,
            None => {}
        }
        if is_visible && self.best.is_none() {
            if self.text.len() + text.len() > self.max_bytes {
                self.is_simplified = true;
                return false;
            }
            self.text.push_str(text);
        }
        if let Some(tree) = &mut self.tree {
            tree.text(text);
            self.limit_tree();
        }
        true
    }

    /// Returns the best TeX. If there is none, the text is used if it is TeX between delimiters.
    pub(super) fn take_tex(&mut self) -> Option<String> {
        if self.best.is_none() && !self.is_simplified && delimiters::strip(&self.text).is_some() {
            let text = self.text.clone();
            self.offer(Source::Script, &text);
        }
        self.best.take().map(|(_, tex)| tex)
    }

    fn limit_tree(&mut self) {
        self.is_simplified |= self.tree.take_if(|tree| tree.exceeds(self.max_bytes)).is_some();
    }

    fn prefers(&self, source: Source) -> bool {
        self.best.as_ref().is_none_or(|best| best.0 < source)
    }

    fn offer_alternative(&mut self, source: Source, tag: &StartTag<'_>, name: &str) {
        if let Some(text) = tag.attribute(name).filter(|text| is_tex_alternative(text)) {
            self.offer(source, &text);
        }
    }

    /// Keeps `written`, which is TeX as the page has it, if no better `source` has given any.
    fn offer(&mut self, source: Source, written: &str) {
        if self.prefers(source) {
            let (tex, is_display) = tex::unwrap(written);
            self.is_display |= is_display;
            self.set_best(source, tex);
        }
    }

    fn set_best(&mut self, source: Source, tex: &str) {
        match tex::normalize(tex) {
            tex if tex.is_empty() => {}
            tex if tex.len() > self.max_bytes => self.is_simplified = true,
            tex => self.best = Some((source, tex)),
        }
    }
}
