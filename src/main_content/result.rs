//! Runs the stages in order, and holds their result.

#![cfg_attr(not(feature = "page"), allow(dead_code, reason = "plain text needs only the blocks"))]

use std::{ops::Range, sync::LazyLock};

use super::{
    base_features::BaseFeatures,
    lexicon::ClassLexicon,
    model,
    outline::Outline,
    page_context::PageContext,
    selection::{self, Favor},
    sequence::ScoredPage,
};

/// The main content of one page.
#[derive(Debug)]
pub(crate) struct MainContent<'a> {
    pub(crate) outline: &'a Outline,
    /// Whether each block is main content.
    pub(crate) kept: Vec<bool>,
    /// The confidence in the whole result, from 0 to 1.
    pub(super) score: f32,
    /// The block that looks most like the page's headline.
    pub(super) headline: Option<usize>,
    posts: Vec<Range<usize>>,
}

/// What a record says about its main content, besides the text.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MainContentSummary {
    pub(crate) score: f32,
    /// Whether the content, or its headline in Markdown, was chosen from only the part of the page
    /// before the size limit.
    pub(crate) is_partial: bool,
}

impl<'a> MainContent<'a> {
    pub(crate) fn select(outline: &'a Outline, favor: Favor) -> Self {
        static LEXICON: LazyLock<ClassLexicon> =
            LazyLock::new(|| ClassLexicon::new(model::CLASS_WORDS.iter().copied()));
        let base = BaseFeatures::new(outline, &LEXICON);
        let context = PageContext::new(&base);
        let first_scores = model::NETWORK.scores(&context);
        let page = ScoredPage::new(&context, &first_scores);
        Self::from_scores(outline, &page, &model::SEQUENCE_NETWORK.scores(&page), favor)
    }

    /// Selects the blocks of `page` by the second network's `scores`.
    pub(super) fn from_scores(
        outline: &'a Outline,
        page: &ScoredPage<'_>,
        scores: &[f32],
        favor: Favor,
    ) -> Self {
        let context = page.context;
        let kept = selection::kept_blocks(context, scores, favor);
        Self {
            outline,
            score: selection::confidence(context, page.scores, &kept),
            headline: context.base.headline,
            posts: context.posts.clone(),
            kept,
        }
    }

    pub(crate) fn summary(&self) -> MainContentSummary {
        MainContentSummary { score: self.score, is_partial: self.outline.is_truncated }
    }

    /// Appends the kept blocks to `out`, separated by line feeds.
    pub(crate) fn write(&self, out: &mut String) {
        let blocks = self.outline.blocks.iter().zip(&self.kept).filter(|(_, is_kept)| **is_kept);
        let mut gap = "";
        for (block, _) in blocks {
            out.extend([gap, self.outline.text_of(block)]);
            gap = "\n";
        }
    }

    /// Returns the blocks from the first kept one to the last.
    pub(crate) fn span(&self) -> Range<usize> {
        selection::span(&self.kept)
    }

    /// Returns the first block of each post that has kept text and follows other kept text.
    pub(crate) fn post_boundaries(&self) -> Vec<usize> {
        let first_kept = self.span().start;
        let has_boundary = |index: usize, post: &Range<usize>| {
            let end = self.posts.get(index + 1).map_or(post.end, |next| next.start.min(post.end));
            post.start > first_kept && self.kept[post.start..end].contains(&true)
        };
        let posts = self.posts.iter().enumerate();
        posts.filter(|&(index, post)| has_boundary(index, post)).map(|it| it.1.start).collect()
    }
}
