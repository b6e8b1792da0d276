//! What the macros expand to. Not for examples to use.

pub use crate::contracts::{call_once, Contract};
pub use crate::engine::execution::note_unchecked;
pub use crate::engine::registry::{declare, full_name_of, name_of, Declaration, Harness};
pub use crate::returned::{AnyOutput, Returned};
pub use std::option::Option::{None, Some};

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

/// Ends the search as unsupported. The return type lets a call stand in a condition.
#[track_caller]
pub fn needs_kani(feature: &str, construct: &str) -> bool {
    execution::require_unstable(feature);
    execution::fail(Class::Unsupported, construct)
}

/// As `needs_kani`. The bounds and the predicate are there so that rustc checks and infers types.
#[track_caller]
pub fn quantifier<T>(construct: &str, _bounds: (T, T), _predicate: impl Fn(T) -> bool) -> bool {
    needs_kani("quantifiers", construct)
}

#[doc(hidden)]
#[macro_export]
macro_rules! __quantifier {
    ($construct:literal, |$name:ident: $type:tt in ($low:expr, $high:expr)| $predicate:expr) => {
        $crate::internal::quantifier::<$type>($construct, ($low, $high), |$name| $predicate)
    };
    ($construct:literal, |$name:ident in ($low:expr, $high:expr)| $predicate:expr) => {
        $crate::internal::quantifier::<usize>($construct, ($low, $high), |$name| $predicate)
    };
    ($construct:literal, |$name:ident| $predicate:expr) => {
        $crate::internal::quantifier::<usize>($construct, (0, usize::MAX), |$name| $predicate)
    };
}

/// Stops compilation unless bookrunner was given `-Z feature`, which it passes on as a `cfg`.
#[doc(hidden)]
#[macro_export]
macro_rules! __require_unstable {
    ($feature:literal, $what:literal) => {
        #[cfg(not(kani_unstable = $feature))]
        compile_error!(concat!($what, " is unstable: enable it with `-Z ", $feature, "`"));
    };
}
