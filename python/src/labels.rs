//! Converts Python's encoding names into labels of the WHATWG Encoding Standard.

use pyo3::{exceptions::PyLookupError, prelude::*};
use tagsift::is_known_label;

/// Python codec names and their labels. A codec name that is not listed here is converted by
/// replacing underscores with hyphens.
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

/// Returns the label for `spelling`. A spelling that is already a label, or that has no matching
/// label, is returned unchanged.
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

/// Returns Python's canonical codec name for `spelling`, or `None` if `spelling` is already a label
/// or is unknown to Python.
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
