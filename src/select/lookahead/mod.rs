//! Selectors that look ahead, such as `:has()` and `:last-child`.
//!
//! Without its tests that look ahead, such a selector streams, and matches all that the whole one
//! does and more. Those *candidates* are collected as any match is. Beside them a [`Skeleton`] keeps
//! how the elements nest, and *marks* on those that pass the selector's streaming parts. When the
//! answer cannot change any more, the rules of a [`Plan`] derive further marks, each in one pass,
//! and the last tells the true matches.
//!
//! So no attribute or text is kept but a candidate's, and time is linear whatever the selector.

mod contains;
mod extent;
mod plan;
mod planner;
mod sets;
mod tree;

pub(super) use self::{
    plan::{FieldPath, LookaheadPlan},
    planner::Planner,
    sets::{NO_NODE, NodeId},
    tree::BufferedTree,
};
