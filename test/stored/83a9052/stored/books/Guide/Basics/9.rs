// compile-flags: --edition 2021
// continues
// output: next-block
// timeout: 20
#![allow(unused)]
fn main() {
fn double(n: u8) -> u8 { n * 2 }
let total = double(2);
println!("{} {total}", env!("GREETING"));
}
