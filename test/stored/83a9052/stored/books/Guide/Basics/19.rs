// compile-flags: --edition 2021
// timeout: 20
#![allow(unused)]
fn main() {
assert_eq!("a".len(), 2);
}
