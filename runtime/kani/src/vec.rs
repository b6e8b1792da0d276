//! Vectors of any elements.

use crate::engine::execution::choose;
use crate::Arbitrary;
use bookrunner_explorer::Domain;

/// Any vector of at most `MAX_LENGTH` elements.
#[track_caller]
pub fn any_vec<T: Arbitrary, const MAX_LENGTH: usize>() -> Vec<T> {
    elements(any_up_to("length", MAX_LENGTH))
}

/// Any vector of exactly `EXACT_LENGTH` elements.
#[track_caller]
pub fn exact_vec<T: Arbitrary, const EXACT_LENGTH: usize>() -> Vec<T> {
    elements(EXACT_LENGTH)
}

#[track_caller]
pub(crate) fn any_up_to(meaning: &str, max: usize) -> usize {
    choose(meaning, Domain::index(max + 1), |number| number as usize)
}

#[track_caller]
fn elements<T: Arbitrary>(length: usize) -> Vec<T> {
    // A closure would not pass the caller's location on.
    let mut elements = Vec::with_capacity(length);
    for _ in 0..length {
        elements.push(T::any());
    }
    elements
}
