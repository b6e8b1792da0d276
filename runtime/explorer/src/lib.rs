//! An execution is a sequence of choices, and all executions together form a tree. This crate
//! walks that tree. It runs nothing itself: `kani` and `schedwalk` ask it what to choose.

mod domain;
mod path;
mod replay;
mod sampler;
mod search;

pub use domain::{Domain, Kind};
pub use path::{Diverged, Path, Step, Steps};
pub use replay::Replay;
pub use sampler::Sampler;
pub use search::{Budget, Counts, Ending, Search};
