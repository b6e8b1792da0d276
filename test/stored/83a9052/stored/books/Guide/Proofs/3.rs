// compile-flags: --edition 2021
#![allow(unused)]
#[kani::proof]
fn halves() {
    let byte: u8 = kani::any();
    if byte / 2 > byte {
        unreachable!();
    }
}
fn main() {}
