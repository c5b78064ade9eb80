//! Reads the declarations of schema.org entities in JSON-LD.

use std::{borrow::Cow, collections::HashMap};

use super::{
    declaration::{ARTICLE, Declarations, MAX_PER_PROPERTY, Property, THREAD},
    json::Json,
};

/// The most entities that are read, and the most keys that lead to one from the root.
const MAX_ENTITIES: usize = 256;
const MAX_DEPTH: usize = 4;

/// What an entity describes. The first kinds are the most likely to describe the page itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Article,
    Thread,
    /// Another creative work, such as a recipe or a video.
    Work,
    Page,
    Product,
    Site,
    Organization,
}

impl Kind {
    /// Returns the kind of a schema.org type, which may have a prefix.
    fn of_type(name: &str) -> Option<Self> {
        let name = name.rsplit(['/', ':']).next()?.to_ascii_lowercase();
        Some(match &*name {
            "discussionforumposting" | "socialmediaposting" | "question" => Self::Thread,
            "report" | "blogposting" | "liveblogposting" => Self::Article,
            "recipe" | "howto" | "review" | "creativework" | "videoobject" | "audioobject"
            | "podcastepisode" | "imagegallery" | "blog" => Self::Work,
            "product" | "productgroup" => Self::Product,
            "website" => Self::Site,
            _ if name.ends_with("article") => Self::Article,
            _ if name.ends_with("page") => Self::Page,
            _ if name.ends_with("organization") => Self::Organization,
            _ => return None,
        })
    }

    fn of(entity: &Json<'_>) -> Option<Self> {
        entity.get("@type").iter().take(8).filter_map(Json::as_text).filter_map(Self::of_type).min()
    }

    fn source(self) -> &'static str {
        match self {
            Self::Article => ARTICLE,
            Self::Thread => THREAD,
            Self::Work => "JSON-LD work",
            Self::Page => "JSON-LD page",
            Self::Product => "JSON-LD product",
            Self::Site | Self::Organization => "JSON-LD site",
        }
    }
}

/// Adds the declarations in `scripts`. A script that is not valid JSON adds nothing.
pub(super) fn read(scripts: &mut [String], declarations: &mut Declarations) {
    scripts.iter_mut().for_each(replace_controls);
    let roots = Vec::from_iter(scripts.iter().filter_map(|script| Json::parse(script)));
    let mut graph = Graph::default();
    roots.iter().for_each(|root| graph.add(root.items(), 0));
    let mut entities =
        Vec::from_iter(graph.entities.iter().filter_map(|&it| Some((Kind::of(it)?, it))));
    entities.sort_by_key(|entity| entity.0);
    for (index, &(kind, entity)) in entities.iter().enumerate() {
        // The third and later entities of one kind are a list of other pages.
        if index < 2 || entities[index - 2].0 != kind {
            graph.declare(kind, entity, index + 1, declarations);
        }
    }
}

/// Replaces line breaks and tabs with spaces. JSON forbids them in strings, but templates put them
/// there.
fn replace_controls(script: &mut String) {
    let mut bytes = std::mem::take(script).into_bytes();
    bytes.iter_mut().for_each(|byte| *byte = (*byte).max(b' '));
    *script = String::from_utf8(bytes).unwrap_or_default();
}

/// The top-level entities of all scripts.
#[derive(Default)]
struct Graph<'a> {
    entities: Vec<&'a Json<'a>>,
    /// The entities that have a name or a URL, by their `@id`.
    by_id: HashMap<&'a str, &'a Json<'a>>,
}

impl<'a> Graph<'a> {
    fn add(&mut self, values: &'a [Json<'a>], depth: usize) {
        for value in values {
            if self.entities.len() >= MAX_ENTITIES || depth > MAX_DEPTH {
                return;
            }
            let Json::Object(entries) = value else {
                if let Json::List(items) = value {
                    self.add(items, depth + 1);
                }
                continue;
            };
            self.entities.push(value);
            // An entity can be defined in the place of its first use.
            let nested =
                entries.iter().flat_map(|entry| entry.1.items().iter().take(MAX_PER_PROPERTY));
            for entity in [value].into_iter().chain(nested) {
                if let Some(id) = entity.text("@id")
                    && ["name", "familyName", "url"].iter().any(|key| entity.text(key).is_some())
                {
                    self.by_id.entry(id).or_insert(entity);
                }
            }
            self.add(value.get("@graph"), depth + 1);
            // The questions of an FAQ are not the page's subject.
            if !value.get("@type").iter().any(|kind| kind.as_text() == Some("FAQPage")) {
                self.add(value.get("mainEntity"), depth + 1);
            }
        }
    }

    /// Returns the entity that `value` refers to, unless `value` has the wanted `key` itself.
    fn resolve(&self, value: &'a Json<'a>, key: &str) -> &'a Json<'a> {
        let id = value.text("@id").or(value.as_text()).filter(|_| value.text(key).is_none());
        id.and_then(|id| self.by_id.get(id)).unwrap_or(&value)
    }

    /// Returns the name of a person or an organization.
    fn name(entity: &'a Json<'a>) -> Option<Cow<'a, str>> {
        let whole = entity.text("name").or(entity.as_text()).map(Cow::from);
        let given = entity.text("givenName").unwrap_or_default();
        whole.or_else(|| Some(format!("{given} {}", entity.text("familyName")?).into()))
    }

    fn declare(&self, kind: Kind, entity: &'a Json<'a>, number: usize, out: &mut Declarations) {
        let mut add = |property, detail, value: Option<&str>| {
            value.into_iter().for_each(|it| out.add(property, (kind.source(), detail), number, it));
        };
        if kind >= Kind::Site {
            let detail = if kind == Kind::Site { "site" } else { "organization" };
            return add(Property::Site, detail, entity.text("name"));
        }
        add(Property::Kind, kind.source(), Some(""));
        for (property, key) in [
            (Property::Headline, "headline"),
            (Property::Headline, "name"),
            (Property::Published, "datePublished"),
            (Property::Published, "dateCreated"),
            (Property::Published, "uploadDate"),
            (Property::Modified, "dateModified"),
            (Property::Description, "description"),
            (Property::Language, "inLanguage"),
        ] {
            add(property, key, entity.text(key));
        }
        let authors = Some(entity.get("author")).filter(|authors| !authors.is_empty());
        let authors = authors.unwrap_or(entity.get("creator")).iter().flat_map(Json::items);
        for author in authors.take(MAX_PER_PROPERTY).map(|author| self.resolve(author, "name")) {
            let is_organization = Kind::of(author) == Some(Kind::Organization);
            let detail = if is_organization { "organization" } else { "person" };
            add(Property::Author, detail, Self::name(author).as_deref());
        }
        if let Some(publisher) = entity.get("publisher").first() {
            add(
                Property::Site,
                "publisher",
                Self::name(self.resolve(publisher, "name")).as_deref(),
            );
        }
        if let Some(image) = entity.get("image").first().map(|image| self.resolve(image, "url")) {
            add(Property::Image, "image", image.text("url").or(image.as_text()));
        }
    }
}
