// check-fail
// compile-flags: --edition 2021
// timeout: 20
#![allow(unused)]
fn main() {
let text: u8 = "text";
}
