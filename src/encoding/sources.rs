//! The order of the sources of an encoding, apart from META tags.

use encoding_rs::WINDOWS_1252;

use super::{
    Codec, Label,
    guess::guess,
    head::{Bom, Head, TooShort},
    is_utf16,
};
use crate::{
    dialect::Dialect,
    error::Error,
    event::{EncodingSource, Notice},
};

/// What the caller knows about the page, and how they want it read.
#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub(crate) forced: Option<Label>,
    pub(crate) http: Option<Label>,
    pub(crate) hint: Option<Label>,
    pub(crate) fallback: Option<Label>,
    pub(crate) detect: bool,
    /// In lower-case ASCII and without a dot, or else chardetng panics.
    pub(crate) tld: Option<Box<str>>,
    pub(crate) window: usize,
}

impl Settings {
    /// What a page will be read as if it stays plain ASCII and declares nothing.
    pub(crate) fn presumed(&self) -> (Codec, EncodingSource) {
        match (&self.hint, &self.fallback) {
            (Some(Label::Known(codec)), _) if !is_utf16(codec) => (codec, EncodingSource::Hint),
            (_, Some(Label::Known(codec))) if !is_utf16(codec) => (codec, EncodingSource::Fallback),
            _ => (WINDOWS_1252, EncodingSource::Fallback),
        }
    }
}

/// An encoding with its source, or the refusal of an unsupported one.
pub(super) type Choice = Result<(Codec, EncodingSource), Error>;

/// One pass down the list of sources.
pub(super) struct Search<'a> {
    settings: &'a Settings,
    dialect: Dialect,
    head: Head<'a>,
    /// The labels that were passed over on the way.
    pub(super) notices: Vec<Notice<'a>>,
}

impl<'a> Search<'a> {
    pub(super) fn new(settings: &'a Settings, dialect: Dialect, head: Head<'a>) -> Self {
        Self { settings, dialect, head, notices: Vec::new() }
    }

    /// The sources above META, which make the encoding certain from the start.
    pub(super) fn above_meta(&mut self) -> Result<Option<Choice>, TooShort> {
        let Settings { forced, http, .. } = self.settings;
        if let Some(choice) = self.consult(forced, EncodingSource::Override)? {
            return Ok(Some(choice));
        }
        let bom = self.head.bom()?.map(|bom| match bom {
            Bom::Of(codec) => Ok((codec, EncodingSource::Bom)),
            Bom::Utf32(name) => Err(Error::unsupported(name)),
        });
        if bom.is_some() && self.dialect == Dialect::Whatwg {
            return Ok(bom);
        }
        Ok(self.consult(http, EncodingSource::Http)?.or(bom))
    }

    /// Whether a source below META may turn out to say UTF-16, in which even ASCII bytes differ.
    pub(super) fn may_be_utf16(&self) -> Result<bool, TooShort> {
        for label in [&self.settings.hint, &self.settings.fallback].into_iter().flatten() {
            if label.is_utf16() && !self.head.contradicts(label)? {
                return Ok(true);
            }
        }
        Ok(self.head.looks_like_utf16()?.is_some())
    }

    /// The sources below META, given what the prescan found and the bytes to guess from.
    pub(super) fn below_meta(&mut self, prescanned: &'a Option<Label>, held: &[u8]) -> Choice {
        let Settings { hint, fallback, detect, tld, .. } = self.settings;
        let guessed = |head: Head<'_>| {
            let utf16 = head.looks_like_utf16().ok().flatten();
            Some(Ok((utf16.or_else(|| guess(held, tld.as_deref()))?, EncodingSource::Guess)))
        };
        self.consult(prescanned, EncodingSource::Prescan)
            .ok()
            .flatten()
            .or_else(|| self.consult(hint, EncodingSource::Hint).ok()?)
            .or_else(|| detect.then(|| guessed(self.head))?)
            .or_else(|| self.consult(fallback, EncodingSource::Fallback).ok()?)
            .unwrap_or(Ok((WINDOWS_1252, EncodingSource::Fallback)))
    }

    /// Resolves `label`, or notes that it was passed over.
    fn consult(
        &mut self,
        label: &'a Option<Label>,
        source: EncodingSource,
    ) -> Result<Option<Choice>, TooShort> {
        let Some(label) = label else { return Ok(None) };
        let choice = self.resolve(label, source)?;
        if choice.is_none() {
            self.notices.push(label.notice(source));
        }
        Ok(choice)
    }

    fn resolve(&self, label: &Label, source: EncodingSource) -> Result<Option<Choice>, TooShort> {
        Ok(match label {
            _ if source != EncodingSource::Override && self.head.contradicts(label)? => None,
            Label::Known(codec) => Some(Ok((codec, source))),
            Label::Utf16 => Some(Ok((self.head.utf16_order(self.dialect)?, source))),
            Label::Unsupported(label) => Some(Err(Error::unsupported(label))),
            Label::Unknown(_) => None,
        })
    }
}
