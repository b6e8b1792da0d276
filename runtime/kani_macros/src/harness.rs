//! Declares harnesses and their attributes to the runtime. The function itself stays as it is,
//! and each attribute declares itself, so their order does not matter.

use crate::function::Function;
use crate::tokens::*;
use proc_macro::{Span, TokenStream, TokenTree};

pub fn proof(arguments: TokenStream, item: TokenStream) -> Result<TokenStream, Error> {
    reject_arguments("proof", &arguments)?;
    Ok(declare_harness(&parse_harness("proof", item)?, "", ""))
}

pub fn proof_for_contract(target: TokenStream, item: TokenStream) -> Result<TokenStream, Error> {
    let function = parse_harness("proof_for_contract", item)?;
    let path = flatten(target);
    let name = last_segment(&path).ok_or_else(|| {
        Error::new(Span::call_site(), "`#[kani::proof_for_contract]` takes the path of a function")
    })?;
    let gate = gate("function-contracts", "`#[kani::proof_for_contract]`");
    Ok(code("$ $", [gate, declare_harness(&function, &stream(&path).to_string(), &name)]))
}

pub fn should_panic(arguments: TokenStream, item: TokenStream) -> Result<TokenStream, Error> {
    reject_arguments("should_panic", &arguments)?;
    declare_attribute("should_panic", arguments, item)
}

pub fn unwind(bound: TokenStream, item: TokenStream) -> Result<TokenStream, Error> {
    let is_number =
        |token: &TokenTree| token.to_string().starts_with(|first: char| first.is_ascii_digit());
    if !matches!(&flatten(bound.clone())[..], [token] if is_number(token)) {
        return Err(Error::new(first_span(&bound), "`#[kani::unwind]` takes one whole number"));
    }
    declare_attribute("unwind", bound, item)
}

pub fn gated(
    name: &str,
    feature: &str,
    arguments: TokenStream,
    item: TokenStream,
) -> Result<TokenStream, Error> {
    let gate = gate(feature, &format!("`#[kani::{name}]`"));
    Ok(code("$ $", [gate, declare_attribute(name, arguments, item)?]))
}

pub fn gate(feature: &str, what: &str) -> TokenStream {
    code("kani::__require_unstable! { $, $ }", [string(feature), string(what)])
}

fn declare_harness(function: &Function, target: &str, target_name: &str) -> TokenStream {
    let name = TokenStream::from(function.name.clone());
    let mut call =
        code(if function.is("unsafe") { "unsafe { $() }" } else { "$()" }, [name.clone()]);
    let mut gates = TokenStream::new();
    if function.is("async") {
        call = code("kani::block_on($)", [call]);
        gates = gate("async-lib", "an `async` harness");
    }
    let run = code_at(function.name.span(), "kani::internal::Returned($).check()", [call]);
    code(
        "$ kani::__declare! {
            kani::internal::Declaration::Harness {
                function: kani::internal::name_of($),
                harness: kani::internal::Harness {
                    run: || { use kani::internal::AnyOutput as _; $ },
                    target: $,
                    target_name: $,
                },
            },
            $
        }",
        [gates, name, run, string(target), string(target_name), function.location()],
    )
}

fn declare_attribute(
    name: &str,
    arguments: TokenStream,
    item: TokenStream,
) -> Result<TokenStream, Error> {
    let function = parse_harness(name, item)?;
    Ok(code(
        "kani::__declare! {
            kani::internal::Declaration::Attribute {
                function: kani::internal::name_of($), name: $, arguments: $,
            },
            $
        }",
        [
            function.name.clone().into(),
            string(name),
            string(&arguments.to_string()),
            function.location(),
        ],
    ))
}

fn parse_harness(attribute: &str, item: TokenStream) -> Result<Function, Error> {
    let function = Function::parse(attribute, item)?;
    if function.is_generic || function.has_parameters {
        let message =
            "a harness cannot have parameters or be generic: make its inputs with `kani::any()`";
        return Err(Error::new(function.name.span(), message));
    }
    Ok(function)
}

fn reject_arguments(attribute: &str, arguments: &TokenStream) -> Result<(), Error> {
    if arguments.is_empty() {
        return Ok(());
    }
    Err(Error::new(first_span(arguments), format!("`#[kani::{attribute}]` takes no arguments")))
}

/// `push` in `Stack::<u8>::push` and in `push::<u8>`.
fn last_segment(mut path: &[TokenTree]) -> Option<String> {
    let mut last = None;
    while let Some(index) = find_outside_angles(path, |token| matches!(token, TokenTree::Ident(_)))
    {
        last = Some(path[index].to_string());
        path = &path[index + 1..];
    }
    last
}
