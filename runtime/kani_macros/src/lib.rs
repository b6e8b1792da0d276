//! The attributes and derives of the `kani` crate. They read tokens directly, because the runtime
//! is built without Cargo and so without `syn`.

mod contract;
mod data_type;
mod derive;
mod function;
mod harness;
mod rules;
mod tokens;

use proc_macro::TokenStream;
use tokens::{code, Error};

/// Marks a function without parameters as a harness.
#[proc_macro_attribute]
pub fn proof(arguments: TokenStream, item: TokenStream) -> TokenStream {
    harness::expand("proof", arguments, item)
}

/// Marks a harness that checks the contract of the function that it names.
#[proc_macro_attribute]
pub fn proof_for_contract(target: TokenStream, item: TokenStream) -> TokenStream {
    harness::expand("proof_for_contract", target, item)
}

/// The harness passes only if some execution panics and none fails otherwise.
#[proc_macro_attribute]
pub fn should_panic(arguments: TokenStream, item: TokenStream) -> TokenStream {
    harness::expand("should_panic", arguments, item)
}

/// Kani's bound on loops. Here loops run to their end, and the bound is reported as unchecked.
#[proc_macro_attribute]
pub fn unwind(bound: TokenStream, item: TokenStream) -> TokenStream {
    harness::expand("unwind", bound, item)
}

/// Only Kani can replace a function: the harness is unsupported.
#[proc_macro_attribute]
pub fn stub(arguments: TokenStream, item: TokenStream) -> TokenStream {
    harness::expand("stub", arguments, item)
}

/// Only Kani can replace a function by its contract: the harness is unsupported.
#[proc_macro_attribute]
pub fn stub_verified(arguments: TokenStream, item: TokenStream) -> TokenStream {
    harness::expand("stub_verified", arguments, item)
}

/// Has no effect: there is no solver.
#[proc_macro_attribute]
pub fn solver(name: TokenStream, item: TokenStream) -> TokenStream {
    harness::expand("solver", name, item)
}

/// Kani replaces a recursive call by the contract. Here it runs, and is reported as unchecked.
#[proc_macro_attribute]
pub fn recursion(arguments: TokenStream, item: TokenStream) -> TokenStream {
    instead_of(item.clone(), contract::expand("recursion", arguments, item))
}

/// This loop contract is ignored, as by Kani without `-Z loop-contracts`. With that flag,
/// bookrunner does not run the harness.
#[proc_macro_attribute]
pub fn loop_invariant(_invariant: TokenStream, the_loop: TokenStream) -> TokenStream {
    the_loop
}

/// This loop contract is ignored, as by Kani without `-Z loop-contracts`. With that flag,
/// bookrunner does not run the harness.
#[proc_macro_attribute]
pub fn loop_modifies(_pointers: TokenStream, the_loop: TokenStream) -> TokenStream {
    the_loop
}

/// This loop contract is ignored, as by Kani without `-Z loop-contracts`. With that flag,
/// bookrunner does not run the harness.
#[proc_macro_attribute]
pub fn loop_decreases(_measure: TokenStream, the_loop: TokenStream) -> TokenStream {
    the_loop
}

/// A precondition.
#[proc_macro_attribute]
pub fn requires(condition: TokenStream, item: TokenStream) -> TokenStream {
    instead_of(item.clone(), contract::expand("requires", condition, item))
}

/// A postcondition: a closure that takes a reference to the result. In it, `old(expression)` is
/// the value that the expression had before the call.
#[proc_macro_attribute]
pub fn ensures(closure: TokenStream, item: TokenStream) -> TokenStream {
    instead_of(item.clone(), contract::expand("ensures", closure, item))
}

/// What the function may write to. Accepted, and reported as unchecked.
#[proc_macro_attribute]
pub fn modifies(pointers: TokenStream, item: TokenStream) -> TokenStream {
    instead_of(item.clone(), contract::expand("modifies", pointers, item))
}

/// The derived `any` picks any variant, with any fields that meet the safety constraints.
#[proc_macro_derive(Arbitrary, attributes(safety_constraint))]
pub fn derive_arbitrary(item: TokenStream) -> TokenStream {
    derive::arbitrary(item).unwrap_or_else(Error::into_tokens)
}

/// The derived code picks values as `Arbitrary` does, but keeps each `#[bounded]` field within the
/// bound.
#[proc_macro_derive(BoundedArbitrary, attributes(bounded))]
pub fn derive_bounded_arbitrary(item: TokenStream) -> TokenStream {
    derive::bounded_arbitrary(item).unwrap_or_else(Error::into_tokens)
}

/// The derived `is_safe` is true if every field is safe and the safety constraints hold.
#[proc_macro_derive(Invariant, attributes(safety_constraint))]
pub fn derive_invariant(item: TokenStream) -> TokenStream {
    derive::invariant(item).unwrap_or_else(Error::into_tokens)
}

/// The item is emitted even with an error, so that its uses do not become errors too.
fn instead_of(item: TokenStream, replacement: Result<TokenStream, Error>) -> TokenStream {
    replacement.unwrap_or_else(|error| code("$ $", [item, error.into_tokens()]))
}
