//! What the macros expand to. Not for examples to use.

pub use crate::contracts::{call_once, Contract};
pub use crate::engine::execution::note_unchecked;
pub use crate::engine::registry::{declare, name_of, Declaration, Harness};

use crate::engine::{execution, Class};
use bookrunner_explorer::Domain;
use std::panic::Location;

#[track_caller]
pub fn here() -> &'static Location<'static> {
    Location::caller()
}

/// The index of any one of the variants.
#[track_caller]
pub fn any_variant(type_name: &str, variants: &[&str]) -> usize {
    struct Variant<'a>(usize, &'a str);
    impl std::fmt::Debug for Variant<'_> {
        fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            formatter.write_str(self.1)
        }
    }
    let read = |index| Variant(index as usize, variants[index as usize]);
    execution::choose(type_name, Domain::index(variants.len()), read).0
}

/// Ends the search as unsupported. It has a type so that it can stand in a condition.
#[track_caller]
pub fn needs_kani(feature: &str, construct: &str) -> bool {
    execution::require_unstable(feature);
    execution::fail(Class::Unsupported, construct)
}

/// What a harness returned. `Returned(value).check()` finds the method below for a `Result`,
/// and that of [`AnyOutput`] for every other type.
pub struct Returned<T>(pub T);

impl<T, E> Returned<Result<T, E>> {
    #[track_caller]
    pub fn check(self) {
        assert!(self.0.is_ok(), "the harness returned an `Err`");
    }
}

pub trait AnyOutput: Sized {
    fn check(self) {}
}

impl<T> AnyOutput for Returned<T> {}

/// Stops compilation unless bookrunner was given `-Z feature`, which it passes on as a `cfg`.
#[doc(hidden)]
#[macro_export]
macro_rules! __require_unstable {
    ($feature:literal, $what:literal) => {
        #[cfg(not(kani_unstable = $feature))]
        compile_error!(concat!($what, " is unstable: enable it with `-Z ", $feature, "`"));
    };
}
