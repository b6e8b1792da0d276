//! Which values of a type are safe to use.

use std::marker::PhantomData;
use std::time::Duration;

/// A type with a condition that all its safe values meet.
pub trait Invariant: Sized {
    fn is_safe(&self) -> bool;
}

macro_rules! always_safe {
    ($($type:ty),+) => {$(
        impl Invariant for $type {
            fn is_safe(&self) -> bool {
                true
            }
        }
    )+};
}

always_safe!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);
always_safe!((), bool, char, f32, f64, Duration, String);

macro_rules! safe_if_its_parts_are {
    ($([$($generics:tt)*] $type:ty, $value:pat => $is_safe:expr;)+) => {$(
        impl<$($generics)*> Invariant for $type {
            #[allow(non_snake_case)]
            fn is_safe(&self) -> bool {
                let $value = self;
                $is_safe
            }
        }
    )+};
}

safe_if_its_parts_are! {
    [T: ?Sized] PhantomData<T>, _ => true;
    [T: Invariant] Box<T>, boxed => T::is_safe(boxed);
    [T: Invariant] Option<T>, option => option.iter().all(T::is_safe);
    [T: Invariant] Vec<T>, elements => elements.iter().all(T::is_safe);
    [T: Invariant, const LENGTH: usize] [T; LENGTH], elements => elements.iter().all(T::is_safe);
    [T: Invariant, E: Invariant] Result<T, E>, result => result.as_ref().map_or_else(E::is_safe, T::is_safe);
}

macro_rules! tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        safe_if_its_parts_are! {
            [$first: Invariant, $($rest: Invariant),*] ($first, $($rest,)*),
            ($first, $($rest,)*) => $first.is_safe() $(&& $rest.is_safe())*;
        }
        tuples!($($rest)*);
    };
}

tuples!(A B C D E F G H I J K L);
