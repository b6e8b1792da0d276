// compile-flags: --edition 2021
// verify-fail
// reason: it overflows
// kani-flags: --default-unwind 3
// timeout: 20
#![allow(unused)]
fn main() {
let sum = [200u8, 100].iter().fold(0, |sum, byte| sum + byte);
}
