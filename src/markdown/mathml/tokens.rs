//! Writes the TeX for identifiers, numbers, operators and text.

use super::{
    fonts::{self, Font},
    symbols,
    tree::{Kind, Node},
};
use crate::markdown::tex::{ends_with_command, prose::has_word};

/// The mark that crosses out the character before it.
const NEGATION: char = '\u{338}';

/// The TeX that has been written.
#[derive(Debug, Default)]
pub(super) struct TexWriter {
    pub(super) tex: String,
    /// The font command whose argument ends the TeX, if there is one. The next letter in the same
    /// font joins that argument.
    last_font: Option<&'static str>,
}

impl TexWriter {
    pub(super) fn push(&mut self, tex: &str) {
        if tex.starts_with(char::is_alphanumeric) && ends_with_command(&self.tex) {
            self.tex.push(' ');
        }
        self.tex.push_str(tex);
        self.last_font = None;
    }

    /// Writes a token, or stray text.
    pub(super) fn token(&mut self, node: Node<'_>) {
        let (text, font) = (node.text(), node.font());
        match node.kind() {
            Kind::StringLiteral => self.text(&format!("\"{text}\"")),
            Kind::Text => self.text(text),
            Kind::StrayText if has_word(text) => self.text(text),
            Kind::Identifier | Kind::Operator if is_name(text) => self.name(node),
            // As operators, these two are relations.
            Kind::Identifier if text == "∣" => self.push("|"),
            Kind::Identifier if text == "∥" => self.push(r"\|"),
            // A single letter is in italics anyway.
            _ if font == Font::Italic => self.characters(text, Font::Default),
            _ => self.characters(text, font),
        }
    }

    /// Writes a token of several letters.
    fn name(&mut self, node: Node<'_>) {
        let name: String = node.text().split_whitespace().collect();
        match node.font() {
            Font::Default | Font::Upright if symbols::is_function(&name) => {
                self.push(&format!(r"\{name}"));
            }
            Font::Default | Font::Upright if name == "mod" => self.push(r"\bmod"),
            Font::Default | Font::Upright if node.kind() == Kind::Operator => {
                self.push(&format!(r"\operatorname{{{name}}}"));
            }
            font => {
                self.last_font = None;
                self.characters(&name, if font == Font::Default { Font::Upright } else { font });
                self.last_font = None;
            }
        }
    }

    pub(super) fn characters(&mut self, text: &str, font: Font) {
        let mut characters = text.chars().filter(|&it| !is_invisible(it)).peekable();
        while let Some(character) = characters.next() {
            if characters.next_if_eq(&NEGATION).is_some() {
                self.push(r"\not");
            }
            let (character, font) = fonts::decompose(character).unwrap_or((character, font));
            let Some(command) = font.command(character) else {
                self.character(character);
                continue;
            };
            if self.last_font == Some(command) {
                self.tex.pop();
            } else {
                self.tex.extend([command, "{"]);
            }
            self.character(character);
            self.push("}");
            self.last_font = Some(command);
        }
    }

    fn character(&mut self, character: char) {
        match symbols::symbol(character) {
            Some(symbol) => self.push(symbol),
            None if character.is_ascii_whitespace() => {}
            None if character.is_whitespace() => self.push(r"\ "),
            None => self.push(character.encode_utf8(&mut [0; 4])),
        }
    }

    fn text(&mut self, text: &str) {
        if !text.contains(char::is_alphanumeric) {
            return self.characters(text, Font::Default);
        }
        self.push(r"\text{");
        for character in text.chars().filter(|&it| !is_invisible(it)) {
            match character {
                '#' | '$' | '%' | '&' | '_' | '{' | '}' => self.tex.extend(['\\', character]),
                '\\' => self.tex.push_str(r"\textbackslash{}"),
                '^' | '~' => self.tex.extend(['\\', character, '{', '}']),
                _ if character.is_whitespace() => self.tex.push(' '),
                _ => self.tex.push(character),
            }
        }
        self.push("}");
    }
}

/// Whether `text` is a name of several letters, such as `sin` or `lim sup`.
fn is_name(text: &str) -> bool {
    let is_letter = |it: char| it.is_ascii_alphabetic();
    text.len() > 1
        && text.starts_with(is_letter)
        && text.chars().all(|it| is_letter(it) || it.is_whitespace())
}

/// Whether `character` is never drawn, like the invisible sign of multiplication.
pub(super) fn is_invisible(character: char) -> bool {
    matches!(character, '\u{200B}' | '\u{2060}'..='\u{2064}' | '\u{FE00}'..='\u{FE0F}')
}
