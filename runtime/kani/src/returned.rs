//! Fails a harness that returns an `Err` or a failing exit code.
//!
//! `#[kani::proof]` calls `peel` several times and then `check`. Each call resolves to the inherent
//! method of [`Returned`] if the type has one, and to that of [`AnyOutput`] otherwise.

use crate::engine::{execution, Class};
use std::process::{ExitCode, Termination};

pub struct Returned<T>(pub T);

impl<T, E> Returned<Result<T, E>> {
    #[track_caller]
    pub fn peel(self) -> Returned<T> {
        match self.0 {
            Ok(value) => Returned(value),
            Err(_) => execution::fail(Class::ReturnValue, "the harness returned an `Err`"),
        }
    }
}

impl<T: Termination> Returned<T> {
    #[track_caller]
    pub fn check(self) {
        // Old compilers cannot compare exit codes, and `()` should not pay for the formatting.
        let is_success = std::any::type_name::<T>() == "()"
            || format!("{:?}", self.0.report()) == format!("{:?}", ExitCode::SUCCESS);
        if !is_success {
            execution::fail(Class::ReturnValue, "the harness returned a failing exit code");
        }
    }
}

pub trait AnyOutput: Sized {
    fn peel(self) -> Self {
        self
    }

    fn check(self);
}

impl<T> AnyOutput for Returned<T> {
    #[track_caller]
    fn check(self) {
        if std::any::type_name::<T>().starts_with("core::result::Result<") {
            execution::fail(Class::Unsupported, "a `Result` that is nested so deeply");
        }
    }
}
