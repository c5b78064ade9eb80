//! Stores the notice callback of a reader that does not expose events.

use std::fmt;

use super::{Event, Notice};

/// An optional callback for notices. Without one, notices are dropped.
#[derive(Default)]
pub(crate) struct NoticeHandler(Option<Box<OnNotice>>);

/// The caller's callback.
type OnNotice = dyn FnMut(Notice<'_>) + Send + Sync;

impl NoticeHandler {
    pub(crate) fn new(on_notice: impl FnMut(Notice<'_>) + Send + Sync + 'static) -> Self {
        Self(Some(Box::new(on_notice)))
    }

    pub(crate) fn handle(&mut self, event: Event<'_>) {
        if let (Some(on_notice), Event::Notice(notice)) = (&mut self.0, event) {
            on_notice(notice);
        }
    }
}

impl fmt::Debug for NoticeHandler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("NoticeHandler").finish_non_exhaustive()
    }
}
