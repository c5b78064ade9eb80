//! Writes the TeX for the elements that arrange their children, such as fractions and scripts.

use super::{
    fonts::Font,
    symbols,
    tokens::{TexWriter, is_invisible},
    tree::{Kind, MathTree, Node},
};

/// Returns the TeX of a complete `tree`, or `None` if it is not Presentation MathML.
pub(in crate::markdown) fn to_tex(tree: &MathTree) -> Option<String> {
    let mut writer = TexWriter::default();
    writer.node(tree.root()?);
    Some(writer.tex)
}

impl TexWriter {
    fn node(&mut self, node: Node<'_>) {
        let children: Vec<_> = node.children().collect();
        match (node.kind(), &*children) {
            (kind, _) if kind.is_token() || kind == Kind::StrayText => self.token(node),
            (Kind::Space(command), []) => self.push(command),
            (Kind::Command(command), _) => {
                self.push(command);
                self.group(&children);
            }
            (Kind::Fraction { has_bar: true }, &[upper, lower]) => {
                self.command(r"\frac", &[upper, lower])
            }
            (Kind::Fraction { has_bar: false }, &[upper, lower]) => {
                self.push("{");
                self.joined([upper, lower], r"\atop");
                self.push("}");
            }
            (Kind::Root, &[base, index]) => {
                self.push(r"\sqrt[");
                self.node(index);
                self.command("]", &[base]);
            }
            (Kind::Scripts { has_lower, has_upper, is_stacked }, &[base, ref scripts @ ..])
                if scripts.len() == usize::from(has_lower) + usize::from(has_upper) =>
            {
                let lower = scripts.first().copied().filter(|_| has_lower);
                let upper = scripts.last().copied().filter(|_| has_upper);
                match is_stacked {
                    true => self.stack(base, lower, upper),
                    false => self.scripted(base, lower, upper),
                }
            }
            (Kind::Multiscripts, &[base, ref scripts @ ..]) => self.multiscripts(base, scripts),
            (Kind::Fenced { open, close, separator }, _) => {
                let [open, close, separator] =
                    [open, close, separator].map(|sign| sign.map(String::from).unwrap_or_default());
                self.fenced([&open, &close], &children, &separator);
            }
            // A table of one row only places a formula and its number.
            (Kind::Table { .. }, &[row]) if row.kind() == Kind::Row => {
                self.joined(row.children().filter(|&cell| !is_empty(cell)), r"\quad");
            }
            (Kind::Table { is_aligned }, _) => {
                self.table(if is_aligned { "aligned" } else { "matrix" }, node);
            }
            (Kind::Alternatives, &[first, ..]) => self.node(first),
            _ => self.row(&children),
        }
    }

    fn row(&mut self, nodes: &[Node<'_>]) {
        let signs = [nodes.first(), nodes.last()].map(|node| fence(*node?));
        match (nodes, signs) {
            ([_, inner @ .., _], [Some(open), Some(close)])
                if !matches!(open, ")" | "}" | "⌉" | "⌋" | "⟩")
                    && inner.iter().all(|&node| fence(node).is_none()) =>
            {
                self.fenced([open, close], inner, "");
            }
            ([_, table], [Some("{"), _]) if is_table(*table) => {
                self.fenced(["{", ""], &[*table], "")
            }
            _ => self.joined(nodes.iter().copied(), ""),
        }
    }

    fn joined<'a>(&mut self, nodes: impl IntoIterator<Item = Node<'a>>, separator: &str) {
        for (index, node) in nodes.into_iter().enumerate() {
            if index > 0 && !separator.is_empty() {
                self.push(separator);
            }
            self.node(node);
        }
    }

    fn group(&mut self, nodes: &[Node<'_>]) {
        self.push("{");
        self.row(nodes);
        self.push("}");
    }

    fn command(&mut self, command: &str, arguments: &[Node<'_>]) {
        self.push(command);
        arguments.iter().for_each(|&argument| self.group(&[argument]));
    }

    /// Writes `nodes` between two delimiters, each of which may be empty.
    fn fenced(&mut self, signs: [&str; 2], nodes: &[Node<'_>], separator: &str) {
        let spellings = signs.map(symbols::delimiter);
        if let (&[only], [Some(open), Some(close)]) = (nodes, spellings) {
            let only = only.unwrapped();
            let children: Vec<_> = only.children().take(3).collect();
            match (only.kind(), matrix_environment(open, close)) {
                (Kind::Table { .. }, Some(name)) => return self.table(name, only),
                (Kind::Fraction { has_bar: false }, Some("pmatrix")) if children.len() == 2 => {
                    return self.command(r"\binom", &children);
                }
                _ => {}
            }
        }
        let grows = !spellings.contains(&None) && nodes.iter().any(|node| node.is_tall());
        let write_sign = |writer: &mut Self, side: usize| match spellings[side] {
            Some(spelling) if grows => {
                writer.push(&[[r"\left", r"\right"][side], spelling].concat())
            }
            Some(".") => {}
            Some(spelling) => writer.push(spelling),
            None => writer.characters(signs[side], Font::Default),
        };
        write_sign(self, 0);
        for (index, &node) in nodes.iter().enumerate() {
            self.characters(if index > 0 { separator } else { "" }, Font::Default);
            self.node(node);
        }
        write_sign(self, 1);
    }

    /// Writes `base` with scripts beside it.
    fn scripted(&mut self, base: Node<'_>, lower: Option<Node<'_>>, upper: Option<Node<'_>>) {
        if needs_braces(base) {
            self.group(&[base]);
        } else {
            self.node(base);
        }
        self.scripts(lower, upper);
    }

    fn scripts(&mut self, lower: Option<Node<'_>>, upper: Option<Node<'_>>) {
        if let Some(lower) = lower.filter(|&it| !is_empty(it)) {
            self.command("_", &[lower]);
        }
        if let Some(upper) = upper.filter(|&it| !is_empty(it)) {
            match prime_count(upper) {
                Some(count) => self.push(&"'".repeat(count)),
                None => self.command("^", &[upper]),
            }
        }
    }

    /// Writes `base` with scripts under and over it.
    fn stack(&mut self, base: Node<'_>, lower: Option<Node<'_>>, upper: Option<Node<'_>>) {
        let accent = match (lower, upper) {
            (Some(lower), None) => lower.token_text().and_then(symbols::accent_under),
            (None, Some(upper)) => upper.token_text().and_then(symbols::accent_over),
            _ => None,
        };
        if let Some(commands) = accent {
            let is_wide = base.token_text().is_none_or(|text| text.chars().nth(1).is_some());
            return self.command(commands[usize::from(is_wide)], &[base]);
        }
        if base.token_text().is_some_and(symbols::takes_limits) || has_brace(base) {
            self.node(base);
            return self.scripts(lower, upper);
        }
        let scripts = [(r"\overset", upper), (r"\underset", lower)];
        let scripts = scripts.into_iter().filter_map(|(command, node)| Some((command, node?)));
        for (command, script) in scripts.clone() {
            self.command(command, &[script]);
            self.push("{");
        }
        self.node(base);
        scripts.for_each(|_| self.push("}"));
    }

    /// Writes `base` with pairs of scripts after it and, following an `mprescripts`, before it.
    fn multiscripts(&mut self, base: Node<'_>, scripts: &[Node<'_>]) {
        let middle = scripts.iter().position(|node| node.kind() == Kind::Prescripts);
        let (after, before) =
            middle.map_or((scripts, &[][..]), |at| (&scripts[..at], &scripts[at + 1..]));
        let write_detached = |writer: &mut Self, pair: &[Node<'_>]| {
            writer.push("{}");
            writer.scripts(pair.first().copied(), pair.get(1).copied());
        };
        before.chunks(2).for_each(|pair| write_detached(self, pair));
        self.scripted(base, after.first().copied(), after.get(1).copied());
        after.chunks(2).skip(1).for_each(|pair| write_detached(self, pair));
    }

    fn table(&mut self, environment: &str, table: Node<'_>) {
        self.push(&format!(r"\begin{{{environment}}}"));
        for (index, row) in table.children().enumerate() {
            // Without the space, a `[` would start the optional argument of `\\`.
            self.push(if index > 0 { r" \\ " } else { "" });
            match row.kind() {
                Kind::Row => self.joined(row.children(), " & "),
                Kind::LabeledRow => {
                    self.joined(row.children().skip(1), " & ");
                    row.children().take(1).for_each(|label| self.command(r"\qquad", &[label]));
                }
                _ => self.node(row),
            }
        }
        self.push(&format!(r"\end{{{environment}}}"));
    }
}

/// Returns the text of `node`, if it is an operator that can be a delimiter.
fn fence(node: Node<'_>) -> Option<&str> {
    let node = node.unwrapped();
    (node.kind() == Kind::Operator)
        .then(|| node.text())
        .filter(|it| symbols::delimiter(it).is_some())
}

/// Returns the environment for a table between two delimiters, which are given as TeX.
fn matrix_environment(open: &str, close: &str) -> Option<&'static str> {
    Some(match (open, close) {
        ("(", ")") => "pmatrix",
        ("[", "]") => "bmatrix",
        (r"\{", r"\}") => "Bmatrix",
        (r"\{", ".") => "cases",
        ("|", "|") => "vmatrix",
        (r"\|", r"\|") => "Vmatrix",
        _ => return None,
    })
}

fn is_table(node: Node<'_>) -> bool {
    matches!(node.unwrapped().kind(), Kind::Table { .. })
}

fn is_empty(node: Node<'_>) -> bool {
    node.text().chars().all(is_invisible)
}

/// Whether `node` is a brace with the expression that it spans.
fn has_brace(node: Node<'_>) -> bool {
    let node = node.unwrapped();
    matches!(node.kind(), Kind::Scripts { is_stacked: true, .. })
        && node.text().ends_with(['⏞', '⏟', '︷', '︸'])
}

/// Whether a script after `base` would attach to something else than all of it.
fn needs_braces(base: Node<'_>) -> bool {
    let base = base.unwrapped();
    match base.kind() {
        _ if is_empty(base) => true,
        Kind::Scripts { is_stacked: false, .. } | Kind::Multiscripts | Kind::Alternatives => true,
        Kind::Scripts { has_lower, .. } => has_lower,
        Kind::Row => base.children().last().and_then(fence).is_none(),
        _ => false,
    }
}

/// Returns the number of primes in `script`, if it has nothing else.
fn prime_count(script: Node<'_>) -> Option<usize> {
    let count =
        |it| ["'′", "″", "‴", "⁗"].iter().position(|signs| signs.contains(it)).map(|at| at + 1);
    script.text().chars().map(count).sum()
}
