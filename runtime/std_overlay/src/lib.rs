//! `std`, with assertions of equality that compile wherever Kani's do.
//!
//! An example gets this crate with `--extern std=…`, which reaches every module and needs no change
//! to the source. Kani's assertions are a plain `==`. Showing the operands borrows each, which a
//! `const fn` or a packed field does not allow, so that is done only under `--cfg
//! kani_shows_operands`.

pub use std::*;

macro_rules! preludes {
    ($($edition:ident)+) => {$(
        pub mod $edition {
            pub use crate::{assert_eq, assert_ne, debug_assert_eq, debug_assert_ne};
            pub use std::prelude::$edition::*;
        }
    )+};
}

/// Newer compilers take the standard macros from the prelude, and older ones from the crate root.
pub mod prelude {
    preludes!(v1 rust_2015 rust_2018 rust_2021);
    #[cfg(feature = "edition_2024")]
    preludes!(rust_2024);
}

#[macro_export]
macro_rules! assert_eq {
    ($($input:tt)*) => { $crate::__compare!(==, $($input)*) };
}

#[macro_export]
macro_rules! assert_ne {
    ($($input:tt)*) => { $crate::__compare!(!=, $($input)*) };
}

#[macro_export]
macro_rules! debug_assert_eq {
    ($($input:tt)*) => { $crate::__compare!(==, $($input)*) };
}

#[macro_export]
macro_rules! debug_assert_ne {
    ($($input:tt)*) => { $crate::__compare!(!=, $($input)*) };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __compare {
    ($($input:tt)*) => {{
        #[cfg(kani_shows_operands)]
        $crate::__compare_and_show!($($input)*);
        #[cfg(not(kani_shows_operands))]
        $crate::__compare_plainly!($($input)*);
    }};
}

#[doc(hidden)]
#[macro_export]
macro_rules! __compare_plainly {
    ($operator:tt, $left:expr, $right:expr $(,)?) => {
        $crate::assert!(
            ($left) $operator ($right),
            "{}",
            $crate::concat!("assertion failed: ", $crate::stringify!($left $operator $right)),
        )
    };
    ($operator:tt, $left:expr, $right:expr, $($message:tt)+) => {
        $crate::assert!(($left) $operator ($right), $($message)+)
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __compare_and_show {
    ($operator:tt, $left:expr, $right:expr $(, $($($message:tt)+)?)?) => {
        match (&$left, &$right) {
            (left, right) => if !(*left $operator *right) {
                use $crate::__operands::Opaque as _;
                $crate::panic!(
                    "assertion `left {} right` failed{}\n  left: {}\n right: {}",
                    $crate::stringify!($operator),
                    $crate::string::String::new() $($(+ ": " + &$crate::format!($($message)+))?)?,
                    $crate::__operands::Operand(left).show(),
                    $crate::__operands::Operand(right).show(),
                )
            }
        }
    };
}

/// A call of `show` resolves to the inherent method if the value has `Debug`, and else to
/// `Opaque`'s.
#[doc(hidden)]
pub mod __operands {
    pub struct Operand<'a, T: ?Sized>(pub &'a T);

    impl<T: ?Sized + std::fmt::Debug> Operand<'_, T> {
        pub fn show(&self) -> String {
            format!("{:?}", self.0)
        }
    }

    pub trait Opaque {
        fn show(&self) -> String {
            "(no `Debug`)".to_owned()
        }
    }

    impl<T: ?Sized> Opaque for Operand<'_, T> {}
}
