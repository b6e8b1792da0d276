//! Stands in for the `kani` crate while `list --harnesses` expands a crate.
//!
//! rustc prints the expanded crate as one text without file names. So each attribute becomes an
//! inert `#[bookrunner::mark("FILE", LINE, COLUMN, kani::NAME(ARGUMENTS))]`, which survives that.

use proc_macro::{Literal, Span, TokenStream};

fn mark(name: &str, arguments: TokenStream, item: TokenStream) -> TokenStream {
    let site = Span::call_site();
    let (file, line, column) = (Literal::string(&site.file()), site.line(), site.column());
    let text = format!("#[bookrunner::mark({file}, {line}, {column}, kani::{name}({arguments}))]");
    let mut marked: TokenStream = text.parse().expect("the arguments were tokens before");
    marked.extend(item);
    marked
}

macro_rules! marks {
    ($($name:ident)+) => {$(
        #[proc_macro_attribute]
        pub fn $name(arguments: TokenStream, item: TokenStream) -> TokenStream {
            mark(stringify!($name), arguments, item)
        }
    )+};
}

marks!(proof proof_for_contract requires ensures modifies);
marks!(recursion should_panic solver stub stub_verified unwind);
