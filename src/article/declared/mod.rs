//! Reads what a page declares for programs, in META tags and in JSON-LD.

mod declaration;
mod json;
mod json_ld;
mod meta;

pub(super) use self::declaration::{Declaration, Declarations, MAX_PER_PROPERTY, Property};
use super::snapshot::Snapshot;

/// Returns the declarations of the page in `snapshot`, with those of JSON-LD first.
pub(super) fn read(snapshot: &mut Snapshot) -> Declarations {
    let mut declarations = Declarations::default();
    json_ld::read(&mut snapshot.json_ld, &mut declarations);
    meta::read(snapshot, &mut declarations);
    declarations
}
