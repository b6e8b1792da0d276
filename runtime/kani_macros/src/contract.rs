//! Rewrites a function so that it checks its contract. The first clause that rustc expands consumes
//! the others too, so that all preconditions come before every `old`.

use crate::function::Function;
use crate::harness::gate;
use crate::rules::{self, CONTRACT_ATTRIBUTES};
use crate::tokens::*;
use proc_macro::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

#[derive(Default)]
struct Checks {
    preconditions: TokenStream,
    /// The expressions in `old(…)`.
    old_values: Vec<TokenStream>,
    postconditions: TokenStream,
}

pub fn expand(
    clause: &str,
    arguments: TokenStream,
    item: TokenStream,
) -> Result<TokenStream, Error> {
    let mut function = Function::parse(clause, item.clone())?;
    let mut clauses = vec![Attribute::expanding(clause, arguments)];
    clauses.extend(function.take_attributes(&CONTRACT_ATTRIBUTES));
    rules::check_contract(&function, &clauses)?;
    let is_inductive = clauses.iter().any(|clause| clause.kani_name() == "recursion");
    if is_inductive && clauses.len() == 1 {
        return Ok(item);
    }
    let mut checks = Checks::default();
    clauses.iter().for_each(|clause| checks.add(clause));
    // The checks need the runtime, which a `const fn` cannot call.
    let qualifiers = function.qualifiers.iter().filter(|token| !is_word(token, "const"));
    let old_names: TokenStream =
        (0..checks.old_values.len()).map(|index| code("$,", [old_name(index)])).collect();
    let old_values = checks.old_values.into_iter().map(|value| code("$,", [value]));
    let statements = code(
        "$
        let __kani_contract = kani::internal::Contract::enter(|| (), $, $, $);
        let __kani_old = if __kani_contract.is_checked() {
            $
            kani::internal::Some(($))
        } else {
            kani::internal::None
        };
        let __kani_result = $;
        if let kani::internal::Some(($)) = __kani_old { $ }
        __kani_result",
        [
            gate("function-contracts", &format!("`#[kani::{clause}]`")),
            function.location(),
            code(&is_inductive.to_string(), []),
            code(&may_write_through(function.parameters.clone()).to_string(), []),
            checks.preconditions,
            old_values.collect(),
            run_body(&function),
            old_names,
            checks.postconditions,
        ],
    );
    Ok(code(
        "$ $ $ $ { $ }",
        [
            function.other_attributes(),
            qualifiers.cloned().collect(),
            function.name.clone().into(),
            function.signature.clone(),
            statements,
        ],
    ))
}

/// Whether the function may write through a parameter. When in doubt, the answer is yes.
fn may_write_through(parameters: TokenStream) -> bool {
    const PLAIN: &str =
        "bool char str f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize Option Result";
    fn is_plain(tokens: &[TokenTree]) -> bool {
        tokens.iter().enumerate().all(|(index, token)| match token {
            TokenTree::Group(group) => is_plain(&flatten(group.stream())),
            TokenTree::Ident(_) if index > 0 && is_punct(&tokens[index - 1], '\'') => true,
            TokenTree::Ident(_) => PLAIN.split(' ').any(|word| is_word(token, word)),
            _ => true,
        })
    }
    split_at_commas(&flatten(parameters)).into_iter().any(|parameter| {
        let colon = parameter.iter().position(|token| is_punct(token, ':'));
        !matches!(colon, Some(colon) if is_plain(&parameter[colon..]))
    })
}

/// An expression that runs the body, so that the postconditions also follow a `return` or a `?`.
fn run_body(function: &Function) -> TokenStream {
    let body = function.body.clone();
    // rustc measures coverage only in a block whose braces are the example's own.
    let block = |inside| code_at(function.body_span, "{ $ }", [inside]);
    let return_type = match &function.return_type {
        written if written.is_empty() => code("()", []),
        written if cannot_be_named(written.clone()) => code("_", []),
        written => written.clone(),
    };
    if function.is("async") {
        // An `async` block takes no type annotation, so an unreachable `return` gives its type.
        let inside = code(
            "if false { return kani::internal::call_once::<$>(|| loop {}); } $",
            [return_type, body],
        );
        code("async $.await", [block(inside)])
    } else {
        code("kani::internal::call_once(|| -> $ $)", [return_type, block(body)])
    }
}

/// Whether a return type holds `impl Trait` or `!`, neither of which a closure can declare.
fn cannot_be_named(written: TokenStream) -> bool {
    written.into_iter().any(|token| match &token {
        TokenTree::Group(group) => cannot_be_named(group.stream()),
        _ => is_word(&token, "impl") || is_punct(&token, '!'),
    })
}

impl Checks {
    fn add(&mut self, clause: &Attribute) {
        let arguments = clause.arguments.clone();
        let span = first_span(&arguments);
        let text = string(&arguments.to_string());
        // The call gets the clause's span, so that a failure points there. The receiver keeps the
        // macro's span, since hygiene would otherwise hide the variable.
        let contract = code("__kani_contract", []);
        match clause.kani_name() {
            "requires" => self.preconditions.extend(code_at(
                span,
                "$.requires($, $);",
                [contract, arguments, text],
            )),
            "ensures" => {
                let parts =
                    [contract, code("&__kani_result", []), self.replace_old(arguments), text];
                self.postconditions.extend(code_at(span, "$.ensures($, $, $);", parts));
            }
            "modifies" => self
                .preconditions
                .extend(code(r#"kani::internal::note_unchecked("modifies");"#, [])),
            _ => {}
        }
    }

    /// Puts a variable in the place of each `old(…)`, but leaves `x.old(…)` and `X::old(…)`.
    fn replace_old(&mut self, tokens: TokenStream) -> TokenStream {
        let mut replaced: Vec<TokenTree> = Vec::new();
        for token in tokens {
            match (contents(&token, Delimiter::Parenthesis), &token) {
                (Some(value), _) if ends_in_old(&replaced) => {
                    replaced.pop();
                    replaced.extend(old_name(self.old_values.len()));
                    self.old_values.push(value);
                }
                (_, TokenTree::Group(group)) => {
                    let mut inner = Group::new(group.delimiter(), self.replace_old(group.stream()));
                    inner.set_span(group.span());
                    replaced.push(inner.into());
                }
                _ => replaced.push(token),
            }
        }
        stream(&replaced)
    }
}

fn ends_in_old(tokens: &[TokenTree]) -> bool {
    match tokens {
        [.., last] if !is_word(last, "old") => false,
        [.., first, second, _] if is_punct(second, '.') => is_punct(first, '.'),
        [.., first, second, _] if is_punct(second, ':') => !is_punct(first, ':'),
        _ => !tokens.is_empty(),
    }
}

fn old_name(index: usize) -> TokenStream {
    TokenTree::from(Ident::new(&format!("__kani_old_{index}"), Span::call_site())).into()
}
