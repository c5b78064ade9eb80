//! Describes a line to the net. Training calls this same code, and must be run after any change.

use super::{
    base_features::Survey,
    categories::Kinds,
    math::{flag, log},
    page_context::{Scene, Tally},
    text_stats::Ending,
};

pub(super) type Feature = (&'static str, f32);

/// Takes the features of a line, a group at a time.
pub(super) trait Judge {
    /// Takes the next group. In one scene, lines that have the same `key` have the same `features`.
    fn see<const N: usize>(
        &mut self,
        group: &'static str,
        key: u32,
        features: impl FnOnce() -> [Feature; N],
    );
}

/// How many groups there are.
pub(super) const GROUPS: usize = 13;

/// Shows the line `at` to `judge`.
#[inline]
pub(super) fn describe(scene: &Scene<'_>, at: usize, judge: &mut impl Judge) {
    let (survey, line) = (scene.survey, at as u32);
    let owner = survey.outline.lines[at].owner;
    let (kinds, first_alike) = (survey.outline.parts[owner as usize].kinds, survey.lines[at].style);
    judge.see("text", line, || text(survey, at));
    judge.see("markup", line, || markup(survey, at));
    judge.see("in", kinds.bits(), || elements(kinds));
    judge.see("names", line, || names(scene, at));
    judge.see("place", line, || place(scene, at));
    judge.see("headline", line, || headline(scene, at));
    judge.see("near", line, || neighbours(scene, at));
    judge.see("style", first_alike, || style(scene.styles[first_alike as usize], scene.all_good));
    let wider = |part: u32| survey.parts[part as usize].wider;
    let parent = if survey.outline.lines_of(owner).len() > 1 { owner } else { wider(owner) };
    for (group, part) in [
        ("box 1", parent),
        ("box 2", wider(parent)),
        ("box 3", wider(wider(parent))),
        ("branch", scene.branches[owner as usize].root),
    ] {
        judge.see(group, part, || enclosing(scene, part));
    }
    judge.see("page", 0, || page(scene));
}

/// Its characters.
#[inline]
fn text(survey: &Survey<'_>, at: usize) -> [Feature; 13] {
    let facts = &survey.lines[at];
    let shape = facts.shape;
    [
        ("size", log(shape.size)),
        ("digits", shape.digits.min(0.4)),
        ("capitals", shape.capitals.min(0.4)),
        ("stops", shape.stops.min(0.1)),
        ("signs", shape.signs.min(0.1)),
        ("copyright", flag(shape.has_copyright)),
        ("ends a sentence", flag(shape.ending == Ending::Sentence)),
        ("ends in a colon", flag(shape.ending == Ending::Colon)),
        ("trails off", flag(shape.ending == Ending::More)),
        ("like title", facts.like_title),
        ("like description", facts.like_description),
        ("stands above", flag(facts.is_repeat)),
        ("stands below", flag(facts.is_repeated)),
    ]
}

/// The elements inside it.
#[inline]
fn markup(survey: &Survey<'_>, at: usize) -> [Feature; 11] {
    let outline = survey.outline;
    let line = &outline.lines[at];
    let (links, pictures) = outline.lines[..at].last().map_or((0, 0), |it| (it.links, it.pictures));
    [
        ("linked", survey.lines[at].linked),
        ("links", log(line.links.wrapping_sub(links).min(15) as f32)),
        ("opens linked", flag(outline.parts[line.opener as usize].kinds.has(Kinds::LINK))),
        ("jumps", flag(line.touches.has(Kinds::JUMP))),
        ("bold", line.share(line.bold)),
        ("slanted", line.share(line.slanted)),
        ("controls", line.share(line.in_controls)),
        ("time", flag(line.touches.has(Kinds::TIME))),
        ("code", flag(line.touches.has(Kinds::CODE))),
        ("after a picture", flag(line.pictures != pictures)),
        ("shares its block", flag(outline.lines_of(line.owner).len() > 1)),
    ]
}

/// The elements around it.
#[inline]
fn elements(kinds: Kinds) -> [Feature; 17] {
    [
        ("hidden", flag(kinds.has(Kinds::HIDDEN))),
        ("nav", flag(kinds.has(Kinds::NAV))),
        ("header", flag(kinds.has(Kinds::HEADER))),
        ("footer", flag(kinds.has(Kinds::FOOTER))),
        ("aside", flag(kinds.has(Kinds::ASIDE))),
        ("main", flag(kinds.has(Kinds::MAIN))),
        ("article", flag(kinds.has(Kinds::ARTICLE))),
        ("form", flag(kinds.has(Kinds::FORM))),
        ("list", flag(kinds.has(Kinds::LIST))),
        ("table", flag(kinds.has(Kinds::TABLE))),
        ("figure", flag(kinds.has(Kinds::FIGURE))),
        ("quote", flag(kinds.has(Kinds::QUOTE))),
        ("h1", flag(kinds.has(Kinds::H1))),
        ("heading", flag(kinds.has(Kinds::HEADING))),
        ("paragraph", flag(kinds.has(Kinds::PARAGRAPH))),
        ("item", flag(kinds.has(Kinds::ITEM))),
        ("row", flag(kinds.has(Kinds::ROW))),
    ]
}

/// What the classes and ids of those hint at.
#[inline]
fn names(scene: &Scene<'_>, at: usize) -> [Feature; 9] {
    let Survey { outline, parts, .. } = scene.survey;
    let line = &outline.lines[at];
    let (owner, branch) = (&parts[line.owner as usize], scene.branches[line.owner as usize]);
    let (opener, fork) = (&parts[line.opener as usize], &parts[branch.fork as usize]);
    [
        ("comment", flag(owner.in_comment)),
        ("side comment", flag(owner.in_comment && !fork.in_comment)),
        ("caption", flag(owner.in_caption)),
        ("of line", owner.line_hint.clamp(-4.0, 4.0)),
        ("of opener", (opener.line_hint - owner.line_hint).clamp(-4.0, 4.0)),
        ("of boxes", owner.box_hint.clamp(-6.0, 6.0)),
        ("beside good", (owner.box_hint - scene.habits.hint).clamp(-6.0, 6.0)),
        ("of branch", (owner.box_hint - fork.box_hint).clamp(-6.0, 6.0)),
        ("worst", branch.worst_hint.max(-5.0)),
    ]
}

/// How it lies to the bulk of the good text.
#[inline]
fn place(scene: &Scene<'_>, at: usize) -> [Feature; 9] {
    let Survey { outline, parts, size, .. } = scene.survey;
    let (owner, best) = (outline.lines[at].owner, outline.lines_of(scene.best));
    let depth = |part: u32| parts[part as usize].depth;
    let fork = scene.branches[owner as usize].fork;
    [
        ("score", scene.scores[at]),
        ("in best", flag(best.contains(&at))),
        ("before best", log(size.of(&(at.min(best.start)..best.start)))),
        ("after best", log(size.of(&(best.end..at.max(best.end))))),
        ("in core", flag(outline.lines_of(scene.core).contains(&at))),
        ("above core", log(depth(scene.core).abs_diff(depth(fork)) as f32)),
        ("below fork", log(depth(owner).abs_diff(depth(fork)) as f32)),
        ("good before", scene.share(&(0..at))),
        ("good after", scene.share(&(at + 1..scene.scores.len()))),
    ]
}

/// How it lies to the headline and the lead, which mark an article that other text outweighs.
#[inline]
fn headline(scene: &Scene<'_>, at: usize) -> [Feature; 8] {
    let Survey { outline, lines, parts, commented, headline, lead, .. } = scene.survey;
    let (top, owner) = (headline.unwrap_or(0), outline.lines[at].owner as usize);
    let since = top.min(at)..at;
    let shared = outline.lines_of(scene.branches[owner].with_headline);
    let article = outline.lines_of(parts[owner].article);
    [
        ("is it", flag(*headline == Some(at))),
        ("is below", flag(at < top)),
        ("good since", log(scene.good.of(&since) / 50.0)),
        ("junk since", log(scene.junk(&since) / 50.0)),
        ("comments since", log(commented.of(&since) / 50.0)),
        ("shared box", scene.density(&shared)),
        ("other article", flag(!article.contains(&top))),
        ("in lead's style", flag(lead.is_some_and(|lead| lines[lead].style == lines[at].style))),
    ]
}

/// The lines around it.
#[inline]
fn neighbours(scene: &Scene<'_>, at: usize) -> [Feature; 16] {
    let Survey { outline, lines, parts, size, .. } = scene.survey;
    let above = |reach: usize| at.saturating_sub(reach)..at;
    let below = |reach: usize| at + 1..lines.len().min(at + 1 + reach);
    let bearings = scene.bearings[at];
    let heading = bearings.heading as usize;
    let (up, down) = (bearings.sure_above as usize, bearings.sure_below as usize);
    let parent = outline.lines_of(parts[outline.lines[at].owner as usize].wider);
    [
        ("score 1 up", scene.density(&above(1))),
        ("size 1 up", log(size.of(&above(1)))),
        ("score 1 down", scene.density(&below(1))),
        ("size 1 down", log(size.of(&below(1)))),
        ("score 5 up", scene.density(&above(5))),
        ("size 5 up", log(size.of(&above(5)))),
        ("score 5 down", scene.density(&below(5))),
        ("size 5 down", log(size.of(&below(5)))),
        ("heading's score", scene.scores[heading]),
        ("heading linked", lines[heading].linked),
        ("heading's distance", log((at - heading) as f32)),
        ("sure up", if up == at { 0.0 } else { 2.0 / (at - up + 1) as f32 }),
        ("sure down", if down == at { 0.0 } else { 2.0 / (down - at + 1) as f32 }),
        ("sure sibling up", flag(up != at && parent.contains(&up))),
        ("sure sibling down", flag(down != at && parent.contains(&down))),
        ("amid one style", flag(up != at && down != at && lines[up].style == lines[down].style)),
    ]
}

/// All the lines that are set as it is.
#[inline]
fn style(tally: Tally, all_good: f32) -> [Feature; 4] {
    [
        ("lines", log(tally.count)),
        ("score", tally.good / (tally.size + 1.0)),
        ("share", tally.good / all_good),
        ("line size", log(tally.size / tally.count)),
    ]
}

/// The part with this `number`, which lies around it.
#[inline]
fn enclosing(scene: &Scene<'_>, number: u32) -> [Feature; 10] {
    let survey = scene.survey;
    let (part, lines) = (&survey.outline.parts[number as usize], survey.outline.lines_of(number));
    let (size, count) = (survey.size.of(&lines) + 1.0, lines.len() as f32 + 1.0);
    [
        ("score", scene.density(&lines)),
        ("share", scene.share(&lines)),
        ("linked", survey.linked.of(&lines) / size),
        ("repeated", survey.repeated.of(&lines) / size),
        ("line size", log(size / count)),
        ("alike", log(survey.parts[number as usize].alike as f32)),
        ("pictures", (part.pictures as f32 / count).min(1.0)),
        ("fields", (part.fields as f32 / count).min(1.0)),
        ("has headline", flag(lines.contains(&survey.headline.unwrap_or(0)))),
        ("opens linked", survey.lines[lines.start].linked),
    ]
}

/// What kind of page it is on.
#[inline]
fn page(scene: &Scene<'_>) -> [Feature; 11] {
    let Scene { survey, habits, .. } = scene;
    [
        ("best's share", scene.share(&survey.outline.lines_of(scene.best))),
        ("good", log(scene.all_good)),
        ("score", scene.density(&(0..survey.lines.len()))),
        ("comments", habits.in_comments),
        ("main", habits.in_main),
        ("article", habits.in_article),
        ("paragraphs", habits.in_paragraphs),
        ("linked", habits.linked),
        ("top style", habits.top_style),
        ("has headline", flag(survey.headline.is_some())),
        ("has lead", flag(survey.lead.is_some())),
    ]
}
