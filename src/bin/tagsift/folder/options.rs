//! The file that records the version of an output folder's layout, and the options of its first
//! run.

use std::{collections::BTreeMap, io, path::Path};

use serde::{Deserialize, Serialize};

use crate::failure::{Failure, FolderContext};

/// The version of the layout. It changes only if an earlier release would misread the folder.
const LAYOUT_VERSION: u32 = 1;

/// The content of `options.json`.
#[derive(Serialize, Deserialize)]
pub(super) struct FolderOptions {
    version: u32,
    /// The values of each flag that can change the records.
    #[serde(default)]
    flags: BTreeMap<String, Vec<String>>,
}

impl FolderOptions {
    pub(super) fn new(flags: BTreeMap<String, Vec<String>>) -> Self {
        Self { version: LAYOUT_VERSION, flags }
    }

    /// Fails unless these options equal those in `stored`, which is the content of the file at
    /// `path`.
    pub(super) fn check(&self, stored: &[u8], path: &Path) -> Result<(), Failure> {
        let stored: Self =
            serde_json::from_slice(stored).map_err(io::Error::from).or_cannot("read", path)?;
        if stored.version != LAYOUT_VERSION {
            let message = format!("its layout has version {}; use a later tagsift", stored.version);
            return Err(io::Error::other(message)).or_cannot("read", path);
        }
        if stored.flags != self.flags {
            let (old, new) = (stored.describe(), self.describe());
            return Err(Failure::Usage(format!(
                "the options differ from the first run's, which are in {path:?}: that run had \
                 {old}, and this one has {new}; use the same options, or another folder"
            )));
        }
        Ok(())
    }

    fn describe(&self) -> String {
        let mut words = Vec::new();
        for (name, values) in &self.flags {
            words.extend(values.is_empty().then(|| format!("--{name}")));
            words.extend(values.iter().map(|value| format!("--{name} {value:?}")));
        }
        if words.is_empty() { "none".into() } else { words.join(" ") }
    }
}
