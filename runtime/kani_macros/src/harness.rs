//! Declares a harness and its attributes to the runtime. The first attribute that rustc expands
//! consumes the others too, so that it can refuse the combinations that Kani refuses.

use crate::function::Function;
use crate::rules::{self, HARNESS_ATTRIBUTES};
use crate::tokens::*;
use proc_macro::{TokenStream, TokenTree};

/// How many `Result`s inside one another a harness may return.
const NESTED_RESULTS: usize = 4;

/// The function is emitted even with an error, so that its uses do not become errors too.
pub fn expand(name: &str, arguments: TokenStream, item: TokenStream) -> TokenStream {
    let mut function = match Function::parse(name, item.clone()) {
        Ok(function) => function,
        Err(error) => return code("$ $", [item, error.into_tokens()]),
    };
    let mut attributes = vec![Attribute::expanding(name, arguments)];
    attributes.extend(function.take_attributes(&HARNESS_ATTRIBUTES));
    let declarations = match rules::check_harness(&function, &attributes) {
        Ok(()) => attributes.iter().map(|attribute| declare(&function, attribute)).collect(),
        Err(error) => error.into_tokens(),
    };
    let unadorned = stream(split_attributes(&flatten(item)).1);
    code("$ $ $", [function.other_attributes(), unadorned, declarations])
}

fn declare(function: &Function, attribute: &Attribute) -> TokenStream {
    let name = attribute.kani_name();
    let declaration = match name {
        "proof" => declare_harness(function, "", string("")),
        "proof_for_contract" => declare_contract_harness(function, attribute.arguments.clone()),
        _ => declare_attribute(function, attribute),
    };
    let feature = match name {
        "proof_for_contract" | "stub_verified" => "function-contracts",
        "stub" => "stubbing",
        _ => return declaration,
    };
    code("$ $", [gate(feature, &format!("`#[kani::{name}]`")), declaration])
}

fn declare_contract_harness(function: &Function, target: TokenStream) -> TokenStream {
    let path = flatten(target);
    let written = stream(&path).to_string();
    let key = string(&written.split_whitespace().collect::<String>());
    // Kani also takes paths that are not valid expressions: see `kani_placed` in the README.
    let resolved = code(
        r#"{
            #[cfg(kani_placed = $)] let __kani_target = "";
            #[cfg(not(kani_placed = $))] let __kani_target = kani::internal::full_name_of($);
            __kani_target
        }"#,
        [key.clone(), key, as_expression(&path)],
    );
    declare_harness(function, &written, resolved)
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

fn declare_attribute(function: &Function, attribute: &Attribute) -> TokenStream {
    code(
        "kani::__declare! {
            kani::internal::Declaration::Attribute {
                function: kani::internal::name_of($), name: $, arguments: $,
            },
            $
        }",
        [
            function.name.clone().into(),
            string(attribute.kani_name()),
            string(&attribute.arguments.to_string()),
            function.location(),
        ],
    )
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
