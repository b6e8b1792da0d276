//! A check that failed.

use super::exploration::Exploration;
use bookrunner_explorer::Replay;
use std::panic::Location;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Class {
    /// A panic, which includes overflow and a broken contract.
    Assertion,
    /// One of the checks for undefined behaviour that rustc and `std` make in a debug build.
    SafetyCheck,
    /// The harness returned an `Err` or a failing exit code, which must not satisfy `should_panic`.
    ReturnValue,
    /// A future was still pending after `MAX_POLLS` polls.
    Unwind,
    /// The process exited or was killed by a signal.
    Termination,
    Timeout,
    Nondeterminism,
    /// Something that this library cannot check. The description names it.
    Unsupported,
    /// A feature was used without its `-Z` flag. The description names it.
    Unstable,
    /// The replay string is not an execution of this harness.
    Replay,
}

/// How the messages of a `SafetyCheck` begin. These checks panic too, so only their wording tells
/// them from an `Assertion`.
const UNDEFINED_BEHAVIOUR: [&str; 7] = [
    "unsafe precondition(s) violated",
    "misaligned pointer dereference",
    "null pointer dereference",
    "trying to construct an enum from an invalid value",
    "attempted to instantiate uninhabited type",
    "attempted to zero-initialize type",
    "attempted to leave type",
];

impl Class {
    pub fn of_panic(message: &str) -> Self {
        if UNDEFINED_BEHAVIOUR.iter().any(|opening| message.starts_with(opening)) {
            Self::SafetyCheck
        } else {
            Self::Assertion
        }
    }
}

pub struct Failure<'a> {
    pub class: Class,
    pub description: &'a str,
    pub location: Option<&'a Location<'a>>,
}

pub const DIVERGED: Failure<'static> = Failure::new(
    Class::Nondeterminism,
    "the same choices led to different executions: the harness depends on something outside them",
);

impl<'a> Failure<'a> {
    pub const fn new(class: Class, description: &'a str) -> Self {
        Self { class, description, location: None }
    }

    pub fn report(&self, exploration: &Exploration) {
        let class = match self.class {
            Class::Assertion => "assertion",
            Class::SafetyCheck => "safety_check",
            Class::ReturnValue => "return_value",
            Class::Unwind => "unwind",
            Class::Termination => "termination",
            Class::Timeout => "timeout",
            Class::Nondeterminism => "nondeterminism",
            Class::Unsupported => "unsupported_construct",
            Class::Unstable => "unstable_feature",
            Class::Replay => "replay",
        };
        exploration.progress().has_failed = true;
        exploration
            .report
            .record("failure")
            .text("class", class)
            .text("description", self.description)
            .at(self.location)
            .text("replay", &Replay::encode(exploration.progress().search.path.taken()))
            .write();
    }
}
