//! Reads TeX as pages write it. [`delimiters`] finds formulas in text, the [`scanner`] applies that
//! to a stream of events, and [`prose`] tells ordinary words from TeX.

pub(super) mod delimiters;
pub(super) mod prose;
pub(super) mod scanner;

/// The commands in which MediaWiki wraps every formula.
const STYLE_WRAPPERS: [&str; 2] = ["{\\displaystyle ", "{\\textstyle "];

/// Splits `tex` into characters, except that a backslash stays with the character after it. Each
/// token comes with its position.
pub(super) fn tokens(tex: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut characters = tex.char_indices();
    std::iter::from_fn(move || {
        let (start, first) = characters.next()?;
        if first == '\\' {
            characters.next();
        }
        Some((start, &tex[start..characters.offset()]))
    })
}

/// Returns `tex` on one line, with its white space collapsed and its braces balanced. Comments are
/// removed, because they would extend over the lines that follow them.
pub(super) fn normalize(tex: &str) -> String {
    let (mut out, mut depth) = (String::with_capacity(tex.len()), 0usize);
    let (mut needs_space, mut trimmed_length) = (false, 0);
    for line in tex.split_inclusive('\n') {
        for (_, token) in tokens(line) {
            let is_space = token.ends_with(|it: char| it.is_whitespace() || it.is_control());
            match token {
                "%" if line.ends_with('\n') => {
                    // The line break has ended any command, so the next line must not extend it.
                    needs_space |= ends_with_command(&out);
                    break;
                }
                _ if is_space && !token.starts_with('\\') => {
                    needs_space = true;
                    continue;
                }
                "{" => depth += 1,
                "}" if depth == 0 => continue,
                "}" => depth -= 1,
                "\\" => continue,
                _ => {}
            }
            if std::mem::take(&mut needs_space) && !out.is_empty() && !out.ends_with(' ') {
                out.push(' ');
            }
            if is_space {
                out.push_str("\\ ");
            } else {
                out.push_str(token);
                trimmed_length = out.len();
            }
        }
    }
    // A closing `$` cannot follow a space.
    out.truncate(trimmed_length);
    out.extend(std::iter::repeat_n('}', depth));
    out
}

/// Whether `tex` ends with a command whose name consists of letters.
pub(super) fn ends_with_command(tex: &str) -> bool {
    const MAX_NAME_LENGTH: usize = 32;
    let mut bytes = tex.bytes().rev().take(MAX_NAME_LENGTH);
    bytes.next().is_some_and(|last| last.is_ascii_alphabetic())
        && bytes.find(|byte| !byte.is_ascii_alphabetic()) == Some(b'\\')
}

/// Returns the formula that an attribute or an element holds, without what may be written around
/// it. The second value says whether its delimiters make it a display formula.
pub(super) fn unwrap(source: &str) -> (&str, bool) {
    let source = match source.split_once("\\begin{document}") {
        Some((_, body)) => body.split_once("\\end{document}").map_or(body, |(body, _)| body),
        None => source,
    };
    let (tex, is_display) = delimiters::strip(source).unwrap_or((source.trim_start(), false));
    // kramdown ends a script with a comment that no line break follows.
    let tex = tex.trim_end().strip_suffix("%]]>").unwrap_or(tex);
    let inner = STYLE_WRAPPERS.iter().find_map(|wrapper| tex.trim_end().strip_prefix(wrapper));
    let inner = inner.filter(|inner| group_length(inner) == Some(inner.len().saturating_sub(1)));
    (inner.map_or(tex, |inner| &inner[..inner.len() - 1]), is_display)
}

/// Returns the position of the `}` that closes the group in which `tex` starts.
fn group_length(tex: &str) -> Option<usize> {
    let mut depth = 1;
    let closer = tokens(tex).find(|&(_, token)| {
        depth += isize::from(token == "{") - isize::from(token == "}");
        depth == 0
    });
    closer.map(|(at, _)| at)
}
