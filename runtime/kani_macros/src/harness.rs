//! Declares harnesses and their attributes to the runtime. The function itself stays as it is,
//! and each attribute declares itself, so their order does not matter.

use crate::function::Function;
use crate::tokens::*;
use proc_macro::{Span, TokenStream, TokenTree};

/// How many `Result`s inside one another a harness may return.
const NESTED_RESULTS: usize = 4;

pub fn proof(arguments: TokenStream, item: TokenStream) -> Result<TokenStream, Error> {
    reject_arguments("proof", &arguments)?;
    Ok(declare_harness(&parse_harness("proof", item)?, "", string("")))
}

pub fn proof_for_contract(target: TokenStream, item: TokenStream) -> Result<TokenStream, Error> {
    let function = parse_harness("proof_for_contract", item)?;
    let path = flatten(target);
    if path.is_empty() {
        let message = "`#[kani::proof_for_contract]` takes the path of a function";
        return Err(Error::new(Span::call_site(), message));
    }
    let written = stream(&path).to_string();
    let key = string(&written.split_whitespace().collect::<String>());
    // Kani also takes paths that are no expression: see `kani_placed` in the README.
    let resolved = code(
        r#"{
            #[cfg(kani_placed = $)] let __kani_target = "";
            #[cfg(not(kani_placed = $))] let __kani_target = kani::internal::full_name_of($);
            __kani_target
        }"#,
        [key.clone(), key, as_expression(&path)],
    );
    let gate = gate("function-contracts", "`#[kani::proof_for_contract]`");
    Ok(code("$ $", [gate, declare_harness(&function, &written, resolved)]))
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

fn declare_harness(function: &Function, target: &str, resolved: TokenStream) -> TokenStream {
    let name = TokenStream::from(function.name.clone());
    let mut call =
        code(if function.is("unsafe") { "unsafe { $() }" } else { "$()" }, [name.clone()]);
    let mut gates = TokenStream::new();
    if function.is("async") {
        call = code("kani::block_on($)", [call]);
        gates = gate("async-lib", "an `async` harness");
    }
    if function.return_type.to_string() == "!" {
        // `!` coerces to any type, and a method call needs to know which.
        call = code("kani::internal::call_once::<()>(|| $)", [call]);
    }
    let run = format!("kani::internal::Returned($){}.check()", ".peel()".repeat(NESTED_RESULTS));
    let run = code_at(function.name.span(), &run, [call]);
    code(
        "$ kani::__declare! {
            kani::internal::Declaration::Harness {
                function: kani::internal::name_of($),
                harness: kani::internal::Harness {
                    run: || { use kani::internal::AnyOutput as _; $ },
                    target: $,
                    resolved_target: $,
                },
            },
            $
        }",
        [gates, name, run, string(target), resolved, function.location()],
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

/// `Stack::<u8>::push` for `Stack<u8>::push`.
fn as_expression(mut path: &[TokenTree]) -> TokenStream {
    let mut expression = TokenStream::new();
    while let Some(index) = find_outside_angles(path, |token| matches!(token, TokenTree::Ident(_)))
    {
        let (segment, rest) = path.split_at(index + 1);
        expression.extend(stream(segment));
        if matches!(rest.first(), Some(token) if is_punct(token, '<')) {
            expression.extend(code("::", []));
        }
        path = rest;
    }
    expression.extend(stream(path));
    expression
}
