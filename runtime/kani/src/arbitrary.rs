//! `Arbitrary` for the types of `std`.
//!
//! Every `any` has `#[track_caller]`, so that a failure shows each value at the example's line.

use crate::engine::execution::choose;
use crate::internal::any_variant;
use bookrunner_explorer::{Domain, Kind};
use std::marker::{PhantomData, PhantomPinned};
use std::mem::MaybeUninit;
use std::num::*;
use std::ops::{Bound, Range, RangeFrom, RangeInclusive, RangeTo, RangeToInclusive};
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

/// A type of which a harness can ask for any value.
pub trait Arbitrary: Sized {
    fn any() -> Self;

    #[track_caller]
    fn any_array<const LENGTH: usize>() -> [Self; LENGTH] {
        match crate::exact_vec::<Self, LENGTH>().try_into() {
            Ok(array) => array,
            Err(_) => unreachable!("the vector has the array's length"),
        }
    }
}

macro_rules! arbitrary {
    ($([$($generics:tt)*] $type:ty => $value:expr;)+) => {$(
        impl<$($generics)*> Arbitrary for $type {
            #[track_caller]
            fn any() -> Self {
                $value
            }
        }
    )+};
}

macro_rules! integers {
    ($kind:ident: $($integer:ident $non_zero:ident),+) => {$(
        arbitrary! {
            [] $integer => choose(stringify!($integer), Domain::bits(Kind::$kind, Self::BITS), |bits| bits as Self);
            [] $non_zero => match Self::new($integer::any()) {
                Some(value) => value,
                None => crate::engine::execution::reject(),
            };
        }
    )+};
}

integers!(Unsigned: u8 NonZeroU8, u16 NonZeroU16, u32 NonZeroU32, u64 NonZeroU64);
integers!(Unsigned: u128 NonZeroU128, usize NonZeroUsize);
integers!(Signed: i8 NonZeroI8, i16 NonZeroI16, i32 NonZeroI32, i64 NonZeroI64);
integers!(Signed: i128 NonZeroI128, isize NonZeroIsize);

macro_rules! tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        arbitrary! {
            [$first: Arbitrary, $($rest: Arbitrary),*] ($first, $($rest,)*) => ($first::any(), $($rest::any(),)*);
        }
        tuples!($($rest)*);
    };
}

tuples!(A B C D E F G H I J K L);

impl Arbitrary for () {
    fn any() {}
}

arbitrary! {
    [] bool => choose("bool", Domain::index(2), |index| index == 1);
    [] char => choose("char", Domain::index(CHARACTERS), nth_character);
    [] f32 => choose("f32", Domain::bits(Kind::Float, 32), |bits| Self::from_bits(bits as u32));
    [] f64 => choose("f64", Domain::bits(Kind::Float, 64), |bits| Self::from_bits(bits as u64));
    [] Duration => Self::new(u64::any(), choose("nanoseconds", Domain::index(1_000_000_000), |nanos| nanos as u32));
    [] PhantomPinned => PhantomPinned;
    [T: ?Sized] PhantomData<T> => PhantomData;
    [T: Arbitrary, const LENGTH: usize] [T; LENGTH] => T::any_array();
    [T: Arbitrary] Box<T> => Box::new(T::any());
    [T: Arbitrary] Rc<T> => Rc::new(T::any());
    [T: Arbitrary] Arc<T> => Arc::new(T::any());
    [T: Arbitrary] Wrapping<T> => Wrapping(T::any());
    [T: Arbitrary] Range<T> => T::any()..T::any();
    [T: Arbitrary] RangeFrom<T> => T::any()..;
    [T: Arbitrary] RangeInclusive<T> => T::any()..=T::any();
    [T: Arbitrary] RangeTo<T> => ..T::any();
    [T: Arbitrary] RangeToInclusive<T> => ..=T::any();
    [T: Arbitrary] Option<T> => match any_variant("Option", &["None", "Some"]) {
        0 => None,
        _ => Some(T::any()),
    };
    [T: Arbitrary, E: Arbitrary] Result<T, E> => match any_variant("Result", &["Ok", "Err"]) {
        0 => Ok(T::any()),
        _ => Err(E::any()),
    };
    [T: Arbitrary] Bound<T> => match any_variant("Bound", &["Unbounded", "Included", "Excluded"]) {
        0 => Bound::Unbounded,
        1 => Bound::Included(T::any()),
        _ => Bound::Excluded(T::any()),
    };
    [T: Arbitrary] MaybeUninit<T> => match any_variant("MaybeUninit", &["new", "uninit"]) {
        0 => MaybeUninit::new(T::any()),
        _ => MaybeUninit::uninit(),
    };
}

const SURROGATES: Range<u32> = 0xd800..0xe000;
const CHARACTERS: usize = (char::MAX as u32 + 1 - (SURROGATES.end - SURROGATES.start)) as usize;

fn nth_character(index: u128) -> char {
    let index = index as u32;
    let skipped = if index < SURROGATES.start { 0 } else { SURROGATES.end - SURROGATES.start };
    char::from_u32(index + skipped).expect("the surrogates were skipped")
}
