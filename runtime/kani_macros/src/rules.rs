//! What Kani's compiler rejects about its own attributes.

use crate::function::Function;
use crate::tokens::*;
use proc_macro::TokenTree;

pub const HARNESS_ATTRIBUTES: [&str; 7] =
    ["proof", "proof_for_contract", "should_panic", "unwind", "solver", "stub", "stub_verified"];
pub const CONTRACT_ATTRIBUTES: [&str; 4] = ["requires", "ensures", "modifies", "recursion"];

const SINGLE: [&str; 6] =
    ["proof", "proof_for_contract", "should_panic", "unwind", "solver", "recursion"];
const SOLVERS: [&str; 6] = ["bitwuzla", "cadical", "cvc5", "kissat", "minisat", "z3"];

pub fn check_harness(function: &Function, attributes: &[Attribute]) -> Result<(), Error> {
    check_each(attributes)?;
    let mut marks = attributes.iter().filter(|attribute| marks_harness(attribute));
    match (marks.next(), marks.next()) {
        (None, _) => Err(attributes[0].error("also needs `#[kani::proof]`")),
        (_, Some(second)) => Err(second.error("cannot stand beside another kind of proof")),
        _ if function.is_generic || !function.parameters.is_empty() => Err(Error::new(
            function.name.span(),
            "a harness cannot have parameters or be generic: make its inputs with `kani::any()`",
        )),
        _ => reject_on_harness(
            function
                .attributes
                .iter()
                .find(|other| CONTRACT_ATTRIBUTES.contains(&other.kani_name())),
        ),
    }
}

pub fn check_contract(function: &Function, clauses: &[Attribute]) -> Result<(), Error> {
    check_each(clauses)?;
    reject_on_harness(clauses.first().filter(|_| function.attributes.iter().any(marks_harness)))
}

fn marks_harness(attribute: &Attribute) -> bool {
    matches!(attribute.kani_name(), "proof" | "proof_for_contract")
}

fn reject_on_harness(clause: Option<&Attribute>) -> Result<(), Error> {
    clause.map_or(Ok(()), |clause| {
        Err(clause.error("belongs to a contract, which a harness cannot have"))
    })
}

fn check_each(attributes: &[Attribute]) -> Result<(), Error> {
    for (index, attribute) in attributes.iter().enumerate() {
        let name = attribute.kani_name();
        if SINGLE.contains(&name)
            && attributes[..index].iter().any(|other| other.kani_name() == name)
        {
            return Err(attribute.error("can be given only once"));
        }
        if let Some(fault) = fault_of_arguments(name, &flatten(attribute.arguments.clone())) {
            return Err(attribute.error(&fault));
        }
    }
    Ok(())
}

fn fault_of_arguments(name: &str, arguments: &[TokenTree]) -> Option<String> {
    let count = split_at_commas(arguments).len();
    let (is_valid, wanted) = match name {
        "proof" | "should_panic" | "recursion" => (count == 0, "no arguments".into()),
        "proof_for_contract" | "stub_verified" => (count == 1, "the path of a function".into()),
        "stub" => (count == 2, "the paths of a function and of its replacement".into()),
        "unwind" => (
            matches!(arguments, [bound] if is_u32(bound)),
            "one whole number that fits a `u32`".into(),
        ),
        "solver" => {
            (is_solver(arguments), format!("one of {}, or `bin = \"…\"`", SOLVERS.join(", ")))
        }
        _ => (count > 0, "an argument".into()),
    };
    (!is_valid).then(|| format!("takes {wanted}"))
}

fn is_u32(token: &TokenTree) -> bool {
    let text = token.to_string().replace('_', "");
    let number = text.split(['u', 'i']).next().unwrap_or_default();
    let prefixed = [("0x", 16), ("0o", 8), ("0b", 2), ("", 10)]
        .into_iter()
        .find_map(|(prefix, radix)| Some(u32::from_str_radix(number.strip_prefix(prefix)?, radix)));
    matches!(prefixed, Some(Ok(_)))
}

fn is_solver(arguments: &[TokenTree]) -> bool {
    match arguments {
        [name] => SOLVERS.iter().any(|solver| is_word(name, solver)),
        [key, equals, TokenTree::Literal(_)] => is_word(key, "bin") && is_punct(equals, '='),
        _ => false,
    }
}
