//! Python's spellings of encodings, as the labels of the Encoding Standard.

use pyo3::{exceptions::PyLookupError, prelude::*};
use tagsift::is_known_label;

/// The names of Python's codecs that do not become labels by having hyphens for underscores.
const CODEC_LABELS: [(&str, &str); 13] = [
    ("big5hkscs", "big5-hkscs"),
    ("cp874", "windows-874"),
    ("cp932", "shift_jis"),
    ("cp949", "euc-kr"),
    ("cp950", "big5"),
    ("iso2022_jp", "iso-2022-jp"),
    ("iso8859-16", "iso-8859-16"),
    ("mac-cyrillic", "x-mac-cyrillic"),
    ("mac-roman", "macintosh"),
    ("shift_jis", "shift_jis"),
    ("utf-16-be", "utf-16be"),
    ("utf-16-le", "utf-16le"),
    (UTF_8_WITH_BOM, "utf-8"),
];
const UTF_8_WITH_BOM: &str = "utf-8-sig";

/// The label for `spelling`. One that is a label already, or that has none, stays as it is.
pub fn to_label(py: Python<'_>, spelling: &str) -> PyResult<String> {
    let label =
        codec_name(py, spelling)?.map(|name| match CODEC_LABELS.iter().find(|row| row.0 == name) {
            Some(row) => row.1.into(),
            None => name.replace('_', "-"),
        });
    Ok(label.filter(|label| is_known_label(label)).unwrap_or_else(|| spelling.into()))
}

/// Whether `spelling` asks for UTF-8 that starts with a BOM.
pub fn wants_bom(py: Python<'_>, spelling: &str) -> PyResult<bool> {
    Ok(codec_name(py, spelling)?.is_some_and(|name| name == UTF_8_WITH_BOM))
}

/// Python's own name for a `spelling` that is no label.
fn codec_name(py: Python<'_>, spelling: &str) -> PyResult<Option<String>> {
    if is_known_label(spelling) {
        return Ok(None);
    }
    match py.import("codecs")?.call_method1("lookup", (spelling,)) {
        Ok(codec) => codec.getattr("name")?.extract(),
        Err(error) if error.is_instance_of::<PyLookupError>(py) => Ok(None),
        Err(error) => Err(error),
    }
}
