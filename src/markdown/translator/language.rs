//! Finds the language of a code block.

use super::generators;
use crate::tokenizer::event::StartTag;

const MAX_NAME_LENGTH: usize = 32;
/// Names that highlighters write when they have no language.
const PLACEHOLDERS: [&str; 6] = ["", "default", "fallback", "none", "null", "undefined"];

/// The names that are taken for a programming language even where they could be something else. The
/// list is sorted.
#[rustfmt::skip]
const KNOWN_NAMES: &[&str] = &[
    "ada", "apache", "applescript", "asm", "awk", "bash", "bat", "batch", "c", "c#", "c++",
    "clojure", "cmake", "coffeescript", "console", "cpp", "crystal", "csharp", "css", "cuda",
    "cython", "dart", "delphi", "diff", "docker", "dockerfile", "elisp", "elixir", "elm", "erb",
    "erlang", "fortran", "fsharp", "glsl", "go", "golang", "gradle", "graphql", "groovy", "haskell",
    "hcl", "html", "http", "ini", "ipython", "ipython3", "java", "javascript", "js", "jscript",
    "json", "jsx", "julia", "kotlin", "latex", "less", "lisp", "lua", "makefile", "markdown",
    "matlab", "mysql", "nginx", "nim", "nix", "objc", "objectivec", "ocaml", "pascal", "perl",
    "php", "powershell", "prolog", "protobuf", "py", "pycon", "python", "python3", "r", "racket",
    "rb", "rst", "ruby", "rust", "sass", "scala", "scheme", "scss", "sh", "shell", "solidity",
    "sql", "swift", "tcl", "toml", "ts", "tsx", "typescript", "vb", "vbnet", "verilog", "vhdl",
    "vim", "vue", "xml", "yaml", "yml", "zig", "zsh",
];

/// Returns the language that a highlighter's element declares, such as a `pre` or its wrapper.
pub(super) fn of_code(tag: &StartTag<'_>) -> Option<String> {
    generators::declared_language(tag, is_valid).or_else(|| of_bare_class(tag)).or_else(|| {
        let lang = tag.attribute("lang")?;
        (is_valid(&lang) && !may_be_natural(&lang)).then(|| lang.into())
    })
}

/// Returns the language that an element declares if nothing else shows that it is about code. Its
/// class could also be `highlight-box` or `language-en`.
pub(super) fn of_possible_wrapper(tag: &StartTag<'_>) -> Option<String> {
    let has_standard_class = tag.attribute("class").is_some_and(|it| it.contains("language-"));
    generators::declared_language(tag, |name| {
        is_known(name) || has_standard_class && is_valid(name) && !may_be_natural(name)
    })
}

/// Returns a class that is the name of a language, as in `hljs python`.
fn of_bare_class(tag: &StartTag<'_>) -> Option<String> {
    let classes = tag.attribute("class")?;
    // A build tool may give an element many generated classes of one or two letters.
    let has_many = classes.split_ascii_whitespace().filter(|class| class.len() <= 2).count() > 1;
    let is_language = |class: &&str| is_known(class) && (class.len() > 2 || !has_many);
    classes.split_ascii_whitespace().find(is_language).map(String::from)
}

fn is_known(name: &str) -> bool {
    KNOWN_NAMES.binary_search(&name).is_ok()
}

/// Whether `name` has the form of a tag for a natural language, such as `en` or `pt-BR`.
fn may_be_natural(name: &str) -> bool {
    name.split(['-', '_']).next().is_some_and(|primary| primary.len() == 2) && !is_known(name)
}

/// Whether `name` names a language and is safe in a fence's info string.
fn is_valid(name: &str) -> bool {
    let is_forbidden = |it: char| it.is_whitespace() || it.is_control() || "`\\&|<".contains(it);
    !PLACEHOLDERS.contains(&name) && name.len() <= MAX_NAME_LENGTH && !name.contains(is_forbidden)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_known_names_are_sorted() {
        assert!(super::KNOWN_NAMES.is_sorted());
    }
}
