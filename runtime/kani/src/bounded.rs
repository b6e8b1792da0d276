//! Any value of a type that has no largest one, up to a size.

use crate::{any_vec, Arbitrary};

/// A type of which a harness can ask for any value of size at most `N`.
pub trait BoundedArbitrary {
    fn bounded_any<const N: usize>() -> Self;
}

#[track_caller]
pub fn bounded_any<T: BoundedArbitrary, const N: usize>() -> T {
    T::bounded_any::<N>()
}

impl<T: Arbitrary> BoundedArbitrary for Vec<T> {
    #[track_caller]
    fn bounded_any<const N: usize>() -> Self {
        any_vec::<T, N>()
    }
}

impl<T: Arbitrary> BoundedArbitrary for Box<[T]> {
    #[track_caller]
    fn bounded_any<const N: usize>() -> Self {
        any_vec::<T, N>().into()
    }
}

/// The size of a string is counted in bytes.
impl BoundedArbitrary for String {
    #[track_caller]
    fn bounded_any<const N: usize>() -> Self {
        String::from_utf8(any_vec::<u8, N>()).unwrap_or_else(|_| crate::engine::execution::reject())
    }
}
