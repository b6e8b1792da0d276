//! Predicates on pointers that only Kani's memory model can evaluate. They exist so that the
//! example compiles: a harness that reaches one is unsupported, and the other harnesses still run.

macro_rules! predicates {
    ($($name:ident($($pointer:ty),+);)+) => {$(
        #[track_caller]
        pub fn $name<T: ?Sized>($(_: $pointer),+) -> bool {
            let construct = concat!("memory predicates (`kani::mem::", stringify!($name), "`)");
            crate::internal::needs_kani("mem-predicates", construct)
        }
    )+};
}

predicates! {
    can_dereference(*const T);
    can_read_unaligned(*const T);
    can_write(*mut T);
    can_write_unaligned(*mut T);
    same_allocation(*const T, *const T);
}
