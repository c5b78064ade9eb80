//! Describes a line to the nets. Training calls this same code, and must be run after any change.

use super::{
    kinds::Kinds,
    numbers::{flag, log},
    scene::Scene,
    shape::Ending,
    survey::Survey,
};

/// Passes the group, the name and the value of each feature of the line `at` to `put`.
#[inline]
pub(super) fn describe(
    scene: &Scene<'_>,
    at: usize,
    mut put: impl FnMut(&'static str, &'static str, f32),
) {
    let survey = scene.survey;
    text(survey, at, |name, value| put("text", name, value));
    markup(survey, at, |name, value| put("markup", name, value));
    elements(survey, at, |name, value| put("in", name, value));
    names(scene, at, |name, value| put("names", name, value));
    place(scene, at, |name, value| put("place", name, value));
    headline(scene, at, |name, value| put("headline", name, value));
    neighbours(scene, at, |name, value| put("near", name, value));
    style(scene, at, |name, value| put("style", name, value));
    let owner = survey.outline.lines[at].owner;
    let wider = |part: u32| survey.parts[part as usize].wider;
    let parent = if survey.outline.lines_of(owner).len() > 1 { owner } else { wider(owner) };
    let root = scene.branches[owner as usize].root;
    enclosing(scene, parent, |name, value| put("box 1", name, value));
    enclosing(scene, wider(parent), |name, value| put("box 2", name, value));
    enclosing(scene, wider(wider(parent)), |name, value| put("box 3", name, value));
    enclosing(scene, root, |name, value| put("branch", name, value));
    page(scene, |name, value| put("page", name, value));
}

/// Its characters.
fn text(survey: &Survey<'_>, at: usize, mut put: impl FnMut(&'static str, f32)) {
    let facts = &survey.lines[at];
    let shape = facts.shape;
    put("size", log(shape.size));
    put("digits", shape.digits.min(0.4));
    put("capitals", shape.capitals.min(0.4));
    put("stops", shape.stops.min(0.1));
    put("signs", shape.signs.min(0.1));
    put("copyright", flag(shape.has_copyright));
    put("ends a sentence", flag(shape.ending == Ending::Sentence));
    put("ends in a colon", flag(shape.ending == Ending::Colon));
    put("trails off", flag(shape.ending == Ending::More));
    put("like title", facts.like_title);
    put("like description", facts.like_description);
    put("stands above", flag(facts.is_repeat));
    put("stands below", flag(facts.is_repeated));
}

/// The elements inside it.
fn markup(survey: &Survey<'_>, at: usize, mut put: impl FnMut(&'static str, f32)) {
    let outline = survey.outline;
    let line = &outline.lines[at];
    let (links, pictures) = outline.lines[..at].last().map_or((0, 0), |it| (it.links, it.pictures));
    put("linked", survey.lines[at].linked);
    put("links", log(line.links.wrapping_sub(links).min(15) as f32));
    put("opens linked", flag(outline.parts[line.opener as usize].kinds.has(Kinds::LINK)));
    put("jumps", flag(line.touches.has(Kinds::JUMP)));
    put("bold", line.share(line.bold));
    put("slanted", line.share(line.slanted));
    put("controls", line.share(line.in_controls));
    put("time", flag(line.touches.has(Kinds::TIME)));
    put("code", flag(line.touches.has(Kinds::CODE)));
    put("after a picture", flag(line.pictures != pictures));
    put("shares its block", flag(outline.lines_of(line.owner).len() > 1));
}

/// The elements around it.
fn elements(survey: &Survey<'_>, at: usize, mut put: impl FnMut(&'static str, f32)) {
    let kinds = survey.outline.parts[survey.outline.lines[at].owner as usize].kinds;
    put("hidden", flag(kinds.has(Kinds::HIDDEN)));
    put("nav", flag(kinds.has(Kinds::NAV)));
    put("header", flag(kinds.has(Kinds::HEADER)));
    put("footer", flag(kinds.has(Kinds::FOOTER)));
    put("aside", flag(kinds.has(Kinds::ASIDE)));
    put("main", flag(kinds.has(Kinds::MAIN)));
    put("article", flag(kinds.has(Kinds::ARTICLE)));
    put("form", flag(kinds.has(Kinds::FORM)));
    put("list", flag(kinds.has(Kinds::LIST)));
    put("table", flag(kinds.has(Kinds::TABLE)));
    put("figure", flag(kinds.has(Kinds::FIGURE)));
    put("quote", flag(kinds.has(Kinds::QUOTE)));
    put("h1", flag(kinds.has(Kinds::H1)));
    put("heading", flag(kinds.has(Kinds::HEADING)));
    put("paragraph", flag(kinds.has(Kinds::PARAGRAPH)));
    put("item", flag(kinds.has(Kinds::ITEM)));
    put("row", flag(kinds.has(Kinds::ROW)));
}

/// What the classes and ids of those hint at.
fn names(scene: &Scene<'_>, at: usize, mut put: impl FnMut(&'static str, f32)) {
    let Survey { outline, parts, .. } = scene.survey;
    let line = &outline.lines[at];
    let (owner, branch) = (&parts[line.owner as usize], scene.branches[line.owner as usize]);
    let (opener, fork) = (&parts[line.opener as usize], &parts[branch.fork as usize]);
    put("comment", flag(owner.in_comment));
    put("side comment", flag(owner.in_comment && !fork.in_comment));
    put("caption", flag(owner.in_caption));
    put("of line", owner.line_hint.clamp(-4.0, 4.0));
    put("of opener", (opener.line_hint - owner.line_hint).clamp(-4.0, 4.0));
    put("of boxes", owner.box_hint.clamp(-6.0, 6.0));
    put("beside good", (owner.box_hint - scene.habits.hint).clamp(-6.0, 6.0));
    put("of branch", (owner.box_hint - fork.box_hint).clamp(-6.0, 6.0));
    put("worst", branch.worst_hint.max(-5.0));
}

/// How it lies to the bulk of the good text.
fn place(scene: &Scene<'_>, at: usize, mut put: impl FnMut(&'static str, f32)) {
    let Survey { outline, parts, size, .. } = scene.survey;
    let (owner, best) = (outline.lines[at].owner, outline.lines_of(scene.best));
    let depth = |part: u32| parts[part as usize].depth;
    let fork = scene.branches[owner as usize].fork;
    put("score", scene.scores[at]);
    put("in best", flag(best.contains(&at)));
    put("before best", log(size.of(&(at.min(best.start)..best.start))));
    put("after best", log(size.of(&(best.end..at.max(best.end)))));
    put("in core", flag(outline.lines_of(scene.core).contains(&at)));
    put("above core", log(depth(scene.core).abs_diff(depth(fork)) as f32));
    put("below fork", log(depth(owner).abs_diff(depth(fork)) as f32));
    put("good before", scene.share(&(0..at)));
    put("good after", scene.share(&(at + 1..scene.scores.len())));
}

/// How it lies to the headline and the lead, which mark an article that other text outweighs.
fn headline(scene: &Scene<'_>, at: usize, mut put: impl FnMut(&'static str, f32)) {
    let Survey { outline, lines, parts, commented, headline, lead, .. } = scene.survey;
    let (top, owner) = (headline.unwrap_or(0), outline.lines[at].owner as usize);
    let since = top.min(at)..at;
    let shared = outline.lines_of(scene.branches[owner].with_headline);
    let article = outline.lines_of(parts[owner].article);
    put("is it", flag(*headline == Some(at)));
    put("is below", flag(at < top));
    put("good since", log(scene.good.of(&since) / 50.0));
    put("junk since", log(scene.junk(&since) / 50.0));
    put("comments since", log(commented.of(&since) / 50.0));
    put("shared box", scene.density(&shared));
    put("other article", flag(!article.contains(&top)));
    put("in lead's style", flag(lead.is_some_and(|lead| lines[lead].style == lines[at].style)));
}

/// The lines around it.
fn neighbours(scene: &Scene<'_>, at: usize, mut put: impl FnMut(&'static str, f32)) {
    let Survey { outline, lines, parts, size, .. } = scene.survey;
    let above = |reach: usize| at.saturating_sub(reach)..at;
    let below = |reach: usize| at + 1..lines.len().min(at + 1 + reach);
    put("score 1 up", scene.density(&above(1)));
    put("size 1 up", log(size.of(&above(1))));
    put("score 1 down", scene.density(&below(1)));
    put("size 1 down", log(size.of(&below(1))));
    put("score 5 up", scene.density(&above(5)));
    put("size 5 up", log(size.of(&above(5))));
    put("score 5 down", scene.density(&below(5)));
    put("size 5 down", log(size.of(&below(5))));

    let bearings = scene.bearings[at];
    let heading = bearings.heading as usize;
    put("heading's score", scene.scores[heading]);
    put("heading linked", lines[heading].linked);
    put("heading's distance", log((at - heading) as f32));

    let (up, down) = (bearings.sure_above as usize, bearings.sure_below as usize);
    let parent = outline.lines_of(parts[outline.lines[at].owner as usize].wider);
    put("sure up", if up == at { 0.0 } else { 2.0 / (at - up + 1) as f32 });
    put("sure down", if down == at { 0.0 } else { 2.0 / (down - at + 1) as f32 });
    put("sure sibling up", flag(up != at && parent.contains(&up)));
    put("sure sibling down", flag(down != at && parent.contains(&down)));
    put("amid one style", flag(up != at && down != at && lines[up].style == lines[down].style));
}

/// All the lines that are set as it is.
fn style(scene: &Scene<'_>, at: usize, mut put: impl FnMut(&'static str, f32)) {
    let tally = scene.styles[scene.survey.lines[at].style as usize];
    put("lines", log(tally.count));
    put("score", tally.good / (tally.size + 1.0));
    put("share", tally.good / scene.all_good);
    put("line size", log(tally.size / tally.count));
}

/// The part with this `number`, which lies around it.
fn enclosing(scene: &Scene<'_>, number: u32, mut put: impl FnMut(&'static str, f32)) {
    let survey = scene.survey;
    let (part, lines) = (&survey.outline.parts[number as usize], survey.outline.lines_of(number));
    let (size, count) = (survey.size.of(&lines) + 1.0, lines.len() as f32 + 1.0);
    put("score", scene.density(&lines));
    put("share", scene.share(&lines));
    put("linked", survey.linked.of(&lines) / size);
    put("repeated", survey.repeated.of(&lines) / size);
    put("line size", log(size / count));
    put("alike", log(survey.parts[number as usize].alike as f32));
    put("pictures", (part.pictures as f32 / count).min(1.0));
    put("fields", (part.fields as f32 / count).min(1.0));
    put("has headline", flag(lines.contains(&survey.headline.unwrap_or(0))));
    put("opens linked", survey.lines[lines.start].linked);
}

/// What kind of page it is on.
fn page(scene: &Scene<'_>, mut put: impl FnMut(&'static str, f32)) {
    let Scene { survey, habits, .. } = scene;
    put("best's share", scene.share(&survey.outline.lines_of(scene.best)));
    put("good", log(scene.all_good));
    put("score", scene.density(&(0..survey.lines.len())));
    put("comments", habits.in_comments);
    put("main", habits.in_main);
    put("article", habits.in_article);
    put("paragraphs", habits.in_paragraphs);
    put("linked", habits.linked);
    put("top style", habits.top_style);
    put("has headline", flag(survey.headline.is_some()));
    put("has lead", flag(survey.lead.is_some()));
}
