//! Any part of an array.

use crate::vec::any_up_to;
use std::ops::Range;

#[track_caller]
pub fn any_slice_of_array<T, const LENGTH: usize>(array: &[T; LENGTH]) -> &[T] {
    &array[any_range(LENGTH)]
}

#[track_caller]
pub fn any_slice_of_array_mut<T, const LENGTH: usize>(array: &mut [T; LENGTH]) -> &mut [T] {
    &mut array[any_range(LENGTH)]
}

#[track_caller]
fn any_range(length: usize) -> Range<usize> {
    let start = any_up_to("start", length);
    start..start + any_up_to("length", length - start)
}
