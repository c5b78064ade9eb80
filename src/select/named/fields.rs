//! The public type for the fields of a whole page.

use std::fmt;

use crate::select::{
    compiled::CompiledSelectors,
    error::SelectorError,
    field::{Field, FieldNames},
    parse::parse,
    program::OutputKind,
};

/// Named CSS selectors that are matched against a whole page. A [`PageReader`](crate::PageReader)
/// stores their values in [`Page::fields`](crate::Page::fields).
///
/// Cloning is cheap, and threads can share one value.
///
/// ```
/// use tagsift::{Field, Fields, Options, PageParts, PageReader};
///
/// let fields = Fields::new([("name", Field::First("h1")), ("to", Field::All("a::attr(href)"))])?;
/// let reader = PageReader::with_parts(Options::new(), None, &PageParts::new().fields(fields));
/// let page = reader.read(b"<h1>Menu</h1><a href=/tea>Tea</a> <a href=/cake>Cake</a>")?;
///
/// let values = page.fields.unwrap_or_default();
/// assert_eq!(values.first("name"), Some("Menu"));
/// assert_eq!(values.all("to"), ["/tea", "/cake"]);
/// assert_eq!(page.text, "Menu\nTea Cake");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Fields {
    pub(super) compiled: CompiledSelectors,
    pub(super) names: FieldNames,
}

impl Fields {
    /// Compiles the `fields`, each of which has a name and a selector.
    ///
    /// # Errors
    ///
    /// A selector is malformed or unsupported, or a name is given twice.
    /// [`SelectorError::selector`] is the index of the field.
    pub fn new<'a>(
        fields: impl IntoIterator<Item = (&'a str, Field<'a>)>,
    ) -> Result<Self, SelectorError> {
        let fields: Vec<_> = fields.into_iter().collect();
        let names = FieldNames::new(&fields, 0)?;
        let sources = fields.iter().map(|(_, field)| field.selector().into()).collect();
        let compiled = CompiledSelectors::new(sources, |planner, _, source| {
            planner.add_selectors(&parse(source)?, OutputKind::Text)
        });
        Ok(Self { compiled: compiled.map_err(|error| names.add_to(error, 0))?, names })
    }
}

impl fmt::Debug for Fields {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Fields")?;
        f.debug_map()
            .entries(self.names.iter().map(|it| it.0).zip(&*self.compiled.sources))
            .finish()
    }
}
