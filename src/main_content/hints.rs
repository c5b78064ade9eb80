//! The few class words whose meaning is fixed instead of learnt.

use std::ops::BitOr;

/// A set of the flags below.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct ClassHints(u8);

impl ClassHints {
    pub(super) const NONE: Self = Self(0);
    /// Readers' comments.
    pub(super) const COMMENT: Self = Self(1);
    pub(super) const CAPTION: Self = Self(1 << 1);
    /// A post of a forum, or a comment.
    pub(super) const POST: Self = Self(1 << 2);
    /// The name or the profile of whoever wrote a post.
    pub(super) const AUTHOR: Self = Self(1 << 3);
    /// A box with a note or a warning.
    pub(super) const CALLOUT: Self = Self(1 << 4);
    pub(super) const PRICE: Self = Self(1 << 5);
    /// A cookie or consent notice.
    pub(super) const CONSENT: Self = Self(1 << 6);

    /// Each hint, and the class words that give it.
    pub(super) const WORDS: &[(Self, &str)] = &[
        (Self::COMMENT, "comment comments commentlist disqus respond replies"),
        (Self::CAPTION, "caption captions credit credits figcaption copyright"),
        (Self::POST, "post blockpost postbit postcontainer message comment reply answer floor"),
        (Self::AUTHOR, "author authi poster postprofile user username userinfo usertitle avatar"),
        (Self::CALLOUT, "admonition admonitionblock callout note notecard warning caution tip"),
        (Self::PRICE, "price prices preis prix precio"),
        (
            Self::CONSENT,
            "cookie cookies cookiebar cookiebanner cookienotice cookieconsent consent gdpr",
        ),
    ];

    /// Whether any of `hints` is set.
    #[inline]
    pub(super) fn has(self, hints: Self) -> bool {
        self.0 & hints.0 != 0
    }

    /// Returns the hints that are set here and in `others`.
    #[inline]
    pub(super) fn intersection(self, others: Self) -> Self {
        Self(self.0 & others.0)
    }
}

impl BitOr for ClassHints {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
