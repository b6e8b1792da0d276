// compile-flags: --edition 2021
// timeout: 20
// prelude: ../../../double.rs
#![allow(unused)]
fn main() {
fn double(n: u8) -> u8 { n * 2 }
let total = double(2);
}
