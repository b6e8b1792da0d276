//! The operations of Kani's API on the current execution: choose, reject, fail and cover.

use super::exploration::MAX_CHOICES;
use super::failure::{Class, Failure, DIVERGED};
use super::names::is_closure_of;
use super::worker::{self, Worker};
use bookrunner_explorer::{Domain, Ending};
use std::fmt::Debug;
use std::panic::Location;

/// Exits if no harness is running. A panic instead would satisfy a `should_panic` tag.
#[track_caller]
fn running() -> &'static Worker {
    let location = Location::caller();
    worker::current().unwrap_or_else(|| {
        eprintln!("error: {location}: this part of `kani` works only under `#[kani::proof]`");
        std::process::exit(2)
    })
}

/// Chooses a number of `domain`, and converts it to the value that a failure will show.
#[track_caller]
pub fn choose<T: Debug>(type_name: &str, domain: Domain, read: impl FnOnce(u128) -> T) -> T {
    let value = read(choose_number(domain));
    show_value(type_name, &value, Some(Location::caller()));
    value
}

#[track_caller]
pub(super) fn choose_number(domain: Domain) -> u128 {
    let worker = running();
    if worker.exploration.progress().search.path.taken().len() == MAX_CHOICES {
        worker.end(Ending::CutOff);
    }
    let chosen = match worker.replay.get() {
        Some(mut replay) => {
            let number = replay
                .read(domain)
                .unwrap_or_else(|| fail(Class::Replay, "the choices have no value for this call"));
            worker.replay.set(Some(replay));
            worker.exploration.progress().search.path.choose(domain, |_| number)
        }
        None => worker.exploration.progress().search.choose(domain),
    };
    chosen.unwrap_or_else(|_| worker.fail(&DIVERGED))
}

pub(super) fn show_value(type_name: &str, value: &dyn Debug, location: Option<&Location<'_>>) {
    let worker = running();
    if worker.is_recording {
        let record = worker.exploration.report.record("value").text("type", type_name);
        record.text("value", &format!("{value:?}")).at(location).write();
    }
}

#[track_caller]
pub fn reject() -> ! {
    let (worker, location) = (running(), Location::caller());
    // The key is the location's address: most executions get here, and a file name is slow to hash.
    if worker.exploration.progress().reported.insert(location as *const Location<'_>) {
        worker.exploration.report.record("rejection").at(Some(location)).write();
    }
    worker.end(Ending::Rejected)
}

/// Ends an execution that is too long to follow. The search is then not exhaustive.
pub fn cut_off() -> ! {
    running().end(Ending::CutOff)
}

#[track_caller]
pub fn fail(class: Class, description: &str) -> ! {
    running().fail(&Failure { class, description, location: Some(Location::caller()) })
}

#[track_caller]
pub fn cover(is_satisfied: bool, description: &str) {
    let location = Location::caller();
    if let Some(Worker { exploration, .. }) = worker::current() {
        if exploration.progress().reported.insert((location, description, is_satisfied)) {
            let state = if is_satisfied { "satisfied" } else { "reached" };
            let record = exploration.report.record("cover").text("description", description);
            record.text("state", state).at(Some(location)).write();
        }
    }
}

/// Reports that the execution met something that is accepted but not checked.
pub fn note_unchecked(what: &str) {
    note("unchecked", what);
}

pub(super) fn note(kind: &str, what: &str) {
    if let Some(Worker { exploration, .. }) = worker::current() {
        if exploration.progress().reported.insert((kind, what)) {
            exploration.report.record(kind).text("what", what).write();
        }
    }
}

/// Fails the harness unless `-Z feature` was given.
#[track_caller]
pub fn require_unstable(feature: &str) {
    if !running().exploration.request.unstable.iter().any(|enabled| enabled == feature) {
        fail(Class::Unstable, feature);
    }
}

/// Whether a function that is not under proof has its contract checked.
pub fn asserts_contracts() -> bool {
    worker::current().map_or(true, |worker| worker.exploration.request.asserts_contracts)
}

/// Whether the function that holds this closure is the target of the harness's
/// `proof_for_contract`.
pub fn is_contract_target(closure: &str, location: &Location<'_>) -> bool {
    let exploration = match worker::current() {
        Some(worker) => worker.exploration,
        None => return false,
    };
    let is_target = match exploration.harness.resolved_target {
        "" => exploration.request.target_place == [location.line(), location.column()],
        function => is_closure_of(closure, function),
    };
    exploration.progress().was_target_called |= is_target;
    is_target
}
