//! As much of the `kani` crate as the harness that calls `main` needs.

pub use kani_macros::proof;

#[track_caller]
pub fn assert(holds: bool, description: &str) {
    assert!(holds, "{description}");
}

/// Called for each harness when the compiled example is loaded.
pub fn run_if_asked<T>(name: &str, harness: fn() -> T) {
    if std::env::var("STAND_IN_HARNESS").as_deref() == Ok(name) {
        std::env::remove_var("LD_PRELOAD");
        let has_panicked = std::panic::catch_unwind(harness).is_err();
        std::process::exit(has_panicked.into());
    }
}
