//! Consults the sources of an encoding in order of precedence. META tags are handled by the state
//! machine.

use encoding_rs::{ISO_2022_JP, UTF_8, WINDOWS_1252};

use super::{
    EncodingRef, Label,
    guess::guess,
    is_utf16,
    prefix::{Bom, PagePrefix, TooShort},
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

/// The options that affect the choice of encoding.
#[derive(Clone, Debug)]
pub(crate) struct EncodingSettings {
    pub(crate) forced: Option<Label>,
    pub(crate) http: Option<Label>,
    pub(crate) hint: Option<Label>,
    pub(crate) fallback: Option<Label>,
    pub(crate) detect: bool,
    pub(crate) repair: bool,
    pub(crate) xhtml: bool,
    pub(crate) dialect: Dialect,
    /// The top-level domain. It must be lower-case ASCII without a dot, or chardetng panics.
    pub(crate) tld: Option<Box<str>>,
    pub(crate) window: usize,
}

impl EncodingSettings {
    /// Returns the encoding for a page that is all ASCII and declares nothing.
    pub(crate) fn default_choice(&self) -> EncodingChoice {
        match (&self.hint, &self.fallback) {
            (Some(Label::Known(codec)), _) if !is_utf16(codec) => (codec, EncodingSource::Hint),
            (_, Some(Label::Known(codec))) if !is_utf16(codec) => (codec, EncodingSource::Fallback),
            _ => (WINDOWS_1252, EncodingSource::Fallback),
        }
    }

    pub(super) fn guess(&self, window: &[u8]) -> Option<EncodingRef> {
        if self.detect { guess(window, self.tld.as_deref()) } else { None }
    }
}

/// An encoding with its source.
pub(super) type EncodingChoice = (EncodingRef, EncodingSource);

/// The state to start in, as decided by the sources that take precedence over META tags.
pub(super) enum InitialState {
    Certain {
        choice: EncodingChoice,
        bom_length: usize,
    },
    /// An encoding is declared, and repair must check it against the bytes.
    Declared(EncodingChoice),
    Refused(Error),
    AsciiOnly,
    /// The page may be UTF-16, so not even ASCII bytes can be forwarded yet.
    Holding,
}

/// One search through the sources of an encoding.
pub(super) struct SourceSearch<'a> {
    settings: &'a EncodingSettings,
    prefix: PagePrefix<'a>,
    /// The labels that were ignored during the search. Each gets a notice.
    ignored: Vec<(Label, EncodingSource)>,
}

/// The result of resolving a label: an encoding, an error for an unsupported one, or `None` if the
/// label is ignored.
type LabelResult = Option<Result<EncodingChoice, Error>>;

impl<'a> SourceSearch<'a> {
    pub(super) fn new(settings: &'a EncodingSettings, prefix: PagePrefix<'a>) -> Self {
        Self { settings, prefix, ignored: Vec::new() }
    }

    pub(super) fn report_notices(&self, sink: &mut dyn TextSink) -> Result<(), Halt> {
        self.ignored.iter().try_for_each(|(label, source)| {
            sink.report(Event::Notice(label.ignored_notice(*source)))
        })
    }

    pub(super) fn initial_state(&mut self) -> Result<InitialState, TooShort> {
        let (codec, source) = match self.above_meta()? {
            Some(Ok(choice)) => choice,
            Some(Err(error)) => return Ok(InitialState::Refused(error)),
            None if self.may_be_utf16()? => return Ok(InitialState::Holding),
            None => return Ok(InitialState::AsciiOnly),
        };
        let bom_length = self.prefix.bom_length(codec)?;
        let is_beyond_doubt =
            source == EncodingSource::Override || bom_length > 0 || is_utf16(codec);
        Ok(if self.settings.repair && !is_beyond_doubt {
            InitialState::Declared((codec, source))
        } else {
            InitialState::Certain { choice: (codec, source), bom_length }
        })
    }

    fn above_meta(&mut self) -> Result<LabelResult, TooShort> {
        let EncodingSettings { forced, http, dialect, xhtml, .. } = self.settings;
        if let Some(choice) = self.resolve_label(forced, EncodingSource::Override)? {
            return Ok(Some(choice));
        }
        let bom = self.prefix.bom()?.map(|bom| match bom {
            Bom::Supported(codec) => Ok((codec, EncodingSource::Bom)),
            Bom::Utf32(name) => Err(Error::unsupported(name)),
        });
        if bom.is_some() && *dialect == Dialect::Whatwg {
            return Ok(bom);
        }
        let result = self.resolve_label(http, EncodingSource::Http)?.or(bom);
        if result.is_some() || !xhtml {
            return Ok(result);
        }
        let declared =
            self.resolve_label(&self.prefix.xml_declaration()?, EncodingSource::Prescan)?;
        Ok(declared.or(Some(Ok((UTF_8, EncodingSource::Fallback)))))
    }

    fn may_be_utf16(&self) -> Result<bool, TooShort> {
        Ok(match &self.settings.fallback {
            Some(label) if label.is_utf16() && !self.prefix.contradicts(label)? => true,
            _ => self.prefix.looks_like_utf16()?.is_some(),
        })
    }

    /// Consults the sources that rank below META tags. The prefix must be complete.
    pub(super) fn choose_without_meta(&mut self, window: &[u8]) -> Result<EncodingChoice, Error> {
        let EncodingSettings { fallback, detect, .. } = self.settings;
        let utf16 = self.prefix.looks_like_utf16().unwrap_or(None);
        let prescanned = prescan::prescan(self.prefix.bytes);
        if let Ok(Some(choice)) = self.resolve_label(&prescanned, EncodingSource::Prescan) {
            return choice;
        }
        if let Some(codec) = self.hint(utf16, window) {
            return Ok((codec, EncodingSource::Hint));
        }
        if let Some(codec) = utf16.filter(|_| *detect).or_else(|| self.settings.guess(window)) {
            return Ok((codec, EncodingSource::Guess));
        }
        match self.resolve_label(fallback, EncodingSource::Fallback) {
            Ok(Some(choice)) => choice,
            _ => Ok((WINDOWS_1252, EncodingSource::Fallback)),
        }
    }

    /// Returns the hinted encoding if this page can be in it. The check is needed because a hint
    /// comes from another page. `utf16` is the byte order of UTF-16 that this page looks like, if
    /// any.
    fn hint(&mut self, utf16: Option<EncodingRef>, window: &[u8]) -> Option<EncodingRef> {
        let label = self.settings.hint.as_ref()?;
        let fitting = match *label {
            Label::Utf16 => utf16,
            Label::Known(codec) if is_utf16(codec) => utf16.filter(|&order| order == codec),
            Label::Known(codec) if codec == ISO_2022_JP && !window.is_ascii() => None,
            Label::Known(codec) => Some(codec),
            Label::Unsupported(_) | Label::Unknown(_) => None,
        };
        if fitting.is_none() {
            self.ignored.push((label.clone(), EncodingSource::Hint));
        }
        fitting
    }

    /// Resolves `label`, or records it as ignored.
    fn resolve_label(
        &mut self,
        label: &Option<Label>,
        source: EncodingSource,
    ) -> Result<LabelResult, TooShort> {
        let Some(label) = label else { return Ok(None) };
        let result = match label {
            _ if source != EncodingSource::Override && self.prefix.contradicts(label)? => None,
            Label::Known(codec) => Some(Ok((*codec, source))),
            Label::Utf16 => Some(Ok((self.prefix.utf16_order(self.settings.dialect)?, source))),
            Label::Unsupported(label) => Some(Err(Error::unsupported(label))),
            Label::Unknown(_) => None,
        };
        if result.is_none() {
            self.ignored.push((label.clone(), source));
        }
        Ok(result)
    }
}
