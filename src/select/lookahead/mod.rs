//! Selectors that look ahead, such as `:has()` and `:last-child`.
//!
//! With its look-ahead tests removed, such a selector can be streamed, and matches a superset of
//! the true matches. These *candidates* are collected like any other match. Meanwhile a
//! [`BufferedTree`] records how the elements nest, and which of them match each
//! streamable part of the selector. Once the answer can no longer change, the rules of a
//! [`LookaheadPlan`] combine those sets of elements, each rule in one pass. The last set contains
//! the true matches.
//!
//! So only the candidates' attributes and text are stored, and the time is linear for any selector.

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
