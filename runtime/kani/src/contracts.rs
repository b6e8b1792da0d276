//! What `requires` and `ensures` do at run time.
//!
//! A `proof_for_contract` harness assumes the preconditions when it calls its target. Every other
//! call, a recursive one included, must establish them. Postconditions are always checked. Kani's
//! further checks of the target are reported as unchecked.

use crate::engine::execution::{self, note_unchecked};
use std::panic::Location;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

/// Kani proves a `#[kani::recursion]` function by induction, so its recursion may be of any depth.
/// Running it needs a limit.
const MAX_INDUCTIVE_DEPTH: u32 = 100;

/// How many calls of the target are under way.
static DEPTH: AtomicU32 = AtomicU32::new(0);
static WAS_CALLED: AtomicBool = AtomicBool::new(false);

/// One call of a function that has a contract.
pub struct Contract {
    is_target: bool,
    is_under_proof: bool,
}

impl Contract {
    /// `_inside` is a closure in the function. Its `type_name` identifies that function, with the
    /// generic arguments.
    pub fn enter<Closure>(
        _inside: Closure,
        location: &Location<'_>,
        is_inductive: bool,
        may_write: bool,
    ) -> Self {
        if !execution::is_contract_target(std::any::type_name::<Closure>(), location) {
            return Self { is_target: false, is_under_proof: false };
        }
        let depth = DEPTH.fetch_add(1, Relaxed);
        if depth == 0 && may_write {
            note_unchecked("modifies");
        }
        if WAS_CALLED.swap(true, Relaxed) && depth <= 1 {
            note_unchecked(if depth == 0 { "a second call of the target" } else { "recursion" });
        }
        if is_inductive && depth == MAX_INDUCTIVE_DEPTH {
            execution::cut_off();
        }
        Self { is_target: true, is_under_proof: depth == 0 }
    }

    pub fn is_checked(&self) -> bool {
        self.is_target || execution::asserts_contracts()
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
        if self.is_target {
            DEPTH.fetch_sub(1, Relaxed);
        }
    }
}

/// Makes a function's body an `FnOnce`, which may return a borrow of what it captures.
pub fn call_once<T>(body: impl FnOnce() -> T) -> T {
    body()
}
