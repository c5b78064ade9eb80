//! The order of the sources of an encoding, apart from META tags.

use encoding_rs::{ISO_2022_JP, UTF_8, WINDOWS_1252};

use super::{
    Codec, Label,
    guess::guess,
    is_utf16,
    prefix::{Bom, Head, TooShort},
    prescan,
    sink::TextSink,
};
use crate::{
    html::dialect::Dialect,
    tokenizer::{
        error::{Error, Halt},
        event::{EncodingSource, Event},
    },
};

/// What the caller knows about the page, and how they want it read.
#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub(crate) forced: Option<Label>,
    pub(crate) http: Option<Label>,
    pub(crate) hint: Option<Label>,
    pub(crate) fallback: Option<Label>,
    pub(crate) detect: bool,
    pub(crate) repair: bool,
    pub(crate) xhtml: bool,
    pub(crate) dialect: Dialect,
    /// In lower-case ASCII and without a dot, or else chardetng panics.
    pub(crate) tld: Option<Box<str>>,
    pub(crate) window: usize,
}

impl Settings {
    /// What a page will be read as if it stays plain ASCII and declares nothing.
    pub(crate) fn presumed(&self) -> Choice {
        match (&self.hint, &self.fallback) {
            (Some(Label::Known(codec)), _) if !is_utf16(codec) => (codec, EncodingSource::Hint),
            (_, Some(Label::Known(codec))) if !is_utf16(codec) => (codec, EncodingSource::Fallback),
            _ => (WINDOWS_1252, EncodingSource::Fallback),
        }
    }

    pub(super) fn guess(&self, window: &[u8]) -> Option<Codec> {
        if self.detect { guess(window, self.tld.as_deref()) } else { None }
    }
}

/// An encoding with its source.
pub(super) type Choice = (Codec, EncodingSource);

/// What the sources above META make of a page.
pub(super) enum Start {
    Certain {
        choice: Choice,
        bom_length: usize,
    },
    /// This is to be checked against the bytes.
    Claimed(Choice),
    Refused(Error),
    Open,
    /// It may be UTF-16, in which even ASCII bytes differ.
    Holding,
}

/// One pass down the list of sources.
pub(super) struct Search<'a> {
    settings: &'a Settings,
    head: Head<'a>,
    /// The labels that were passed over on the way.
    passed: Vec<(Label, EncodingSource)>,
}

/// What a label comes to: an encoding, the refusal of an unsupported one, or nothing.
type Verdict = Option<Result<Choice, Error>>;

impl<'a> Search<'a> {
    pub(super) fn new(settings: &'a Settings, head: Head<'a>) -> Self {
        Self { settings, head, passed: Vec::new() }
    }

    pub(super) fn report_notices(&self, sink: &mut dyn TextSink) -> Result<(), Halt> {
        self.passed
            .iter()
            .try_for_each(|(label, source)| sink.report(Event::Notice(label.notice(*source))))
    }

    pub(super) fn start(&mut self) -> Result<Start, TooShort> {
        let (codec, source) = match self.above_meta()? {
            Some(Ok(choice)) => choice,
            Some(Err(error)) => return Ok(Start::Refused(error)),
            None if self.may_be_utf16()? => return Ok(Start::Holding),
            None => return Ok(Start::Open),
        };
        let bom_length = self.head.bom_length(codec)?;
        let is_beyond_doubt =
            source == EncodingSource::Override || bom_length > 0 || is_utf16(codec);
        Ok(if self.settings.repair && !is_beyond_doubt {
            Start::Claimed((codec, source))
        } else {
            Start::Certain { choice: (codec, source), bom_length }
        })
    }

    fn above_meta(&mut self) -> Result<Verdict, TooShort> {
        let Settings { forced, http, dialect, xhtml, .. } = self.settings;
        if let Some(choice) = self.consult(forced, EncodingSource::Override)? {
            return Ok(Some(choice));
        }
        let bom = self.head.bom()?.map(|bom| match bom {
            Bom::Of(codec) => Ok((codec, EncodingSource::Bom)),
            Bom::Utf32(name) => Err(Error::unsupported(name)),
        });
        if bom.is_some() && *dialect == Dialect::Whatwg {
            return Ok(bom);
        }
        let verdict = self.consult(http, EncodingSource::Http)?.or(bom);
        if verdict.is_some() || !xhtml {
            return Ok(verdict);
        }
        let declared = self.consult(&self.head.xml_declaration()?, EncodingSource::Prescan)?;
        Ok(declared.or(Some(Ok((UTF_8, EncodingSource::Fallback)))))
    }

    fn may_be_utf16(&self) -> Result<bool, TooShort> {
        Ok(match &self.settings.fallback {
            Some(label) if label.is_utf16() && !self.head.contradicts(label)? => true,
            _ => self.head.looks_like_utf16()?.is_some(),
        })
    }

    /// The sources below META, once the head is all that will be prescanned.
    pub(super) fn below_meta(&mut self, window: &[u8]) -> Result<Choice, Error> {
        let Settings { fallback, detect, .. } = self.settings;
        let utf16 = self.head.looks_like_utf16().unwrap_or(None);
        let prescanned = prescan::prescan(self.head.bytes);
        if let Ok(Some(choice)) = self.consult(&prescanned, EncodingSource::Prescan) {
            return choice;
        }
        if let Some(codec) = self.hint(utf16, window) {
            return Ok((codec, EncodingSource::Hint));
        }
        if let Some(codec) = utf16.filter(|_| *detect).or_else(|| self.settings.guess(window)) {
            return Ok((codec, EncodingSource::Guess));
        }
        match self.consult(fallback, EncodingSource::Fallback) {
            Ok(Some(choice)) => choice,
            _ => Ok((WINDOWS_1252, EncodingSource::Fallback)),
        }
    }

    /// A hint comes from another page, so it only counts if this one can be read in it. `utf16` is
    /// the kind of UTF-16 that this one looks like.
    fn hint(&mut self, utf16: Option<Codec>, window: &[u8]) -> Option<Codec> {
        let label = self.settings.hint.as_ref()?;
        let fitting = match *label {
            Label::Utf16 => utf16,
            Label::Known(codec) if is_utf16(codec) => utf16.filter(|&order| order == codec),
            Label::Known(codec) if codec == ISO_2022_JP && !window.is_ascii() => None,
            Label::Known(codec) => Some(codec),
            Label::Unsupported(_) | Label::Unknown(_) => None,
        };
        if fitting.is_none() {
            self.passed.push((label.clone(), EncodingSource::Hint));
        }
        fitting
    }

    /// Resolves `label`, or notes that it was passed over.
    fn consult(
        &mut self,
        label: &Option<Label>,
        source: EncodingSource,
    ) -> Result<Verdict, TooShort> {
        let Some(label) = label else { return Ok(None) };
        let verdict = match label {
            _ if source != EncodingSource::Override && self.head.contradicts(label)? => None,
            Label::Known(codec) => Some(Ok((*codec, source))),
            Label::Utf16 => Some(Ok((self.head.utf16_order(self.settings.dialect)?, source))),
            Label::Unsupported(label) => Some(Err(Error::unsupported(label))),
            Label::Unknown(_) => None,
        };
        if verdict.is_none() {
            self.passed.push((label.clone(), source));
        }
        Ok(verdict)
    }
}
