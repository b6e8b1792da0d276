// ignore
// compile-flags: --edition 2021
// timeout: 20
unfinished(
