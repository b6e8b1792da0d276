// compile-flags: --edition 2021
#![allow(unused)]
fn main() {
fn double(n: u8) -> u8 { n * 2 }
if double(1) > 2 {
    unreachable!();
}
}
