// compile-flags: --edition 2021
// timeout: 20
// verify-fail
// reason: the second twin is known to fail
#![allow(unused)]
fn main() {
assert_eq!("a".len(), 2);
}
