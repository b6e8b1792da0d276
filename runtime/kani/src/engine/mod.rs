//! Runs a harness once for each execution that the explorer plans.
//!
//! The example's own executable does this before its `main`, if the environment holds a `request`.
//! The `supervisor` forks workers. A `worker` runs executions, and restores a `snapshot` of the
//! statics between them. Kani's API acts on the current `execution`. All of them write to the
//! `report`.

mod coverage;
pub mod execution;
mod exploration;
mod failure;
mod names;
mod outside;
pub mod registry;
mod report;
mod request;
mod snapshot;
mod supervisor;
mod system;
mod worker;

pub use failure::Class;

use report::Report;
use request::Request;

crate::__before_main!(".init_array", serve_request);

fn serve_request() {
    let outcome = match Report::open() {
        None => return,
        Some(report) => report.and_then(answer),
    };
    if let Err(message) = &outcome {
        eprintln!("error: {message}");
    }
    std::process::exit(outcome.map_or(2, i32::from));
}

/// Returns whether any check failed.
fn answer(report: Report) -> Result<bool, String> {
    match Request::from_environment()? {
        Some(request) => supervisor::explore(registry::find(&request.harness)?, request, report),
        None => {
            registry::list(&report);
            Ok(false)
        }
    }
}
