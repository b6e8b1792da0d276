// compile-flags: --edition 2021
#![allow(unused)]
#[kani::proof]
fn small() {
    assert!(kani::any::<u8>() < 200);
}
fn main() {}
