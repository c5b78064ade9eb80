#!/usr/bin/env python3
"""Prints table.rs from the standards' lists of names, as Python's html.entities has them.

Usage: python3 tools/generate_references.py > src/html/reference/table.rs
"""

from html.entities import html5, name2codepoint

HEADER: str = """\
//! The named character references. Written by `tools/generate_references.py`; do not edit.

/// Browsers also take the name without `;`.
pub(super) const LEGACY: u8 = 1;
/// HTML 4.0 has the name.
pub(super) const HTML4: u8 = 2;
"""


def literal(text: str) -> str:
    return '"' + "".join(f"\\u{{{ord(character):X}}}" for character in text) + '"'


def flags(name: str) -> str:
    found = ["LEGACY"] * (name in html5) + ["HTML4"] * (name in name2codepoint)
    return " | ".join(found) or "0"


def print_table(comment: str, head: str, rows: list[str]) -> None:
    print(f"/// {comment}\n#[rustfmt::skip]\npub(super) static {head}; {len(rows)}] = [")
    print("".join(f"    ({row}),\n" for row in rows) + "];")


def main() -> None:
    names = {name[:-1]: text for name, text in sorted(html5.items()) if name.endswith(";")}
    assert all(names[name] == text for name, text in html5.items() if not name.endswith(";"))
    assert name2codepoint.keys() <= names.keys()
    print(HEADER)
    print_table(
        "Each name without its `;`, its text and its flags.",
        "NAMES: [(&str, &str, u8)",
        [f'"{name}", {literal(text)}, {flags(name)}' for name, text in names.items()],
    )
    print()
    print_table(
        "The names that meant something else in HTML 4.0.",
        "HTML4_TEXTS: [(&str, &str)",
        [
            f'"{name}", {literal(chr(code))}'
            for name, code in sorted(name2codepoint.items())
            if chr(code) != names[name]
        ],
    )


if __name__ == "__main__":
    main()
