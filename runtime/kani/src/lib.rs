//! The API of Kani's `kani` crate, for running proof harnesses with plain `rustc`.
//!
//! Where Kani treats a value as a symbol, this crate tries one value after another: `any` is a
//! choice, and the engine runs the harness once for each path through its choices.

#[cfg(not(unix))]
compile_error!("without Kani, proof harnesses run only on Unix-like systems");

mod arbitrary;
mod bounded;
mod contracts;
mod engine;
pub mod futures;
#[doc(hidden)]
pub mod internal;
mod invariant;
pub mod mem;
mod returned;
pub mod slice;
pub mod vec;

pub use arbitrary::Arbitrary;
pub use bounded::{bounded_any, BoundedArbitrary};
pub use futures::{block_on, block_on_with_spawn, spawn, yield_now, RoundRobin};
pub use invariant::Invariant;
pub use kani_macros::*;
pub use vec::{any_vec, exact_vec};

use engine::execution;

/// Any value of the type.
#[track_caller]
pub fn any<T: Arbitrary>() -> T {
    T::any()
}

/// Any value of the type for which `constraint` holds.
#[track_caller]
pub fn any_where<T: Arbitrary, F: FnOnce(&T) -> bool>(constraint: F) -> T {
    let value = T::any();
    assume(constraint(&value));
    value
}

/// Ends the execution, without a failure, unless `condition` holds.
#[track_caller]
pub fn assume(condition: bool) {
    if !condition {
        execution::reject();
    }
}

/// Fails the harness unless `condition` holds.
#[track_caller]
pub const fn assert(condition: bool, message: &'static str) {
    if !condition {
        panic!("{}", message);
    }
}

/// Asks whether some execution gets here with `condition` true.
#[track_caller]
pub fn cover(condition: bool, message: &'static str) {
    execution::cover(condition, message);
}

/// Asks whether some execution gets here, with the condition true if there is one.
#[macro_export]
macro_rules! cover {
    () => {
        $crate::cover!(true, "cover location")
    };
    ($condition:expr $(,)?) => {
        $crate::cover!($condition, concat!("cover condition: ", stringify!($condition)))
    };
    ($condition:expr, $message:expr $(,)?) => {{
        $crate::__declare!(
            $crate::internal::Declaration::Cover { description: $message },
            $crate::internal::here()
        );
        $crate::cover($condition, $message)
    }};
}

/// `implies!(a => b)` is true unless `a` is true and `b` false.
#[macro_export]
macro_rules! implies {
    ($premise:expr => $conclusion:expr) => {
        !($premise) || ($conclusion)
    };
}

/// Only Kani can check quantifiers: a harness that reaches one is unsupported.
#[macro_export]
macro_rules! forall {
    ($($quantified:tt)*) => {
        $crate::__quantifier!("quantifiers (`kani::forall!`)", $($quantified)*)
    };
}

/// Only Kani can check quantifiers: a harness that reaches one is unsupported.
#[macro_export]
macro_rules! exists {
    ($($quantified:tt)*) => {
        $crate::__quantifier!("quantifiers (`kani::exists!`)", $($quantified)*)
    };
}
