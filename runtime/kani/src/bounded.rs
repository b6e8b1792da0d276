//! `BoundedArbitrary` for collections, whose size needs a bound.

use crate::engine::execution::reject;
use crate::internal::any_variant;
use crate::{any_vec, Arbitrary};
use std::collections::hash_map::DefaultHasher;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::hash::{BuildHasherDefault, Hash};

/// A type of which a harness can ask for any value of size at most `N`.
pub trait BoundedArbitrary {
    fn bounded_any<const N: usize>() -> Self;
}

#[track_caller]
pub fn bounded_any<T: BoundedArbitrary, const N: usize>() -> T {
    T::bounded_any::<N>()
}

/// The only hasher that Kani offers, so `HashMap<K, V, _>` can be inferred.
type Unkeyed = BuildHasherDefault<DefaultHasher>;

macro_rules! bounded {
    ($size:ident; $([$($generics:tt)*] $type:ty => $value:expr;)+) => {$(
        impl<$($generics)*> BoundedArbitrary for $type {
            #[track_caller]
            fn bounded_any<const $size: usize>() -> Self {
                $value
            }
        }
    )+};
}

bounded! {
    N;
    [T: Arbitrary] Vec<T> => any_vec::<T, N>();
    [T: Arbitrary] Box<[T]> => any_vec::<T, N>().into();
    // The size of a string is counted in bytes.
    [] String => String::from_utf8(any_vec::<u8, N>()).unwrap_or_else(|_| reject());
    [T: Arbitrary + Ord] BTreeSet<T> => Self::from_iter(any_vec::<T, N>());
    [K: Arbitrary + Ord, V: Arbitrary] BTreeMap<K, V> => Self::from_iter(any_vec::<(K, V), N>());
    [T: Arbitrary + Eq + Hash] HashSet<T, Unkeyed> => Self::from_iter(any_vec::<T, N>());
    [K: Arbitrary + Eq + Hash, V: Arbitrary] HashMap<K, V, Unkeyed> => Self::from_iter(any_vec::<(K, V), N>());
    [T: BoundedArbitrary] Option<T> => match any_variant("Option", &["None", "Some"]) {
        0 => None,
        _ => Some(T::bounded_any::<N>()),
    };
    [T: BoundedArbitrary, E: BoundedArbitrary] Result<T, E> => match any_variant("Result", &["Ok", "Err"]) {
        0 => Ok(T::bounded_any::<N>()),
        _ => Err(E::bounded_any::<N>()),
    };
}
