//! What `requires` and `ensures` do at run time.
//!
//! A `proof_for_contract` harness assumes the preconditions when it calls its target. Every other
//! call, a recursive one included, must establish them. Postconditions are always checked.

use crate::engine::execution;
use std::panic::Location;
use std::sync::atomic::{AtomicBool, Ordering};

static IS_INSIDE_TARGET: AtomicBool = AtomicBool::new(false);

/// One call of a function that has a contract.
pub struct Contract {
    is_under_proof: bool,
}

impl Contract {
    /// The type of a closure in the function names that function, with its generic arguments.
    pub fn enter<Closure>(_inside: Closure, location: &Location<'_>) -> Self {
        let is_target = execution::is_contract_target(std::any::type_name::<Closure>(), location);
        Self { is_under_proof: is_target && !IS_INSIDE_TARGET.swap(true, Ordering::Relaxed) }
    }

    #[track_caller]
    pub fn requires(&self, holds: bool, clause: &str) {
        if self.is_under_proof {
            crate::assume(holds);
        }
        assert!(holds, "precondition does not hold: {clause}");
    }

    #[track_caller]
    pub fn ensures<T>(&self, result: &T, holds: impl FnOnce(&T) -> bool, clause: &str) {
        assert!(holds(result), "postcondition does not hold: {clause}");
    }
}

impl Drop for Contract {
    fn drop(&mut self) {
        if self.is_under_proof {
            IS_INSIDE_TARGET.store(false, Ordering::Relaxed);
        }
    }
}

/// Makes a function's body an `FnOnce`, which may return a borrow of what it captures.
pub fn call_once<T>(body: impl FnOnce() -> T) -> T {
    body()
}
