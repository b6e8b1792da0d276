//! Compares the names that `type_name` gives.

/// Whether the closure is defined in this function, and in the same instance if that is generic.
pub fn is_closure_of(closure: &str, function: &str) -> bool {
    // The body of an `async fn` is one more closure.
    let around = closure.trim_end_matches("::{{closure}}");
    around == function || as_trait_method(around).as_deref() == Some(function)
}

/// Converts `module::<impl Trait for Type>::method` to `<Type as Trait>::method`. A closure's name
/// has the first form if the `impl` is in another module than its type and trait, while the
/// method's own name has the second.
fn as_trait_method(name: &str) -> Option<String> {
    let (_, rest) = name.split_once("::<impl ")?;
    let (trait_name, rest) = split_outside_angles(rest, " for ")?;
    let (type_name, method) = split_outside_angles(rest, ">::")?;
    Some(format!("<{type_name} as {trait_name}>::{method}"))
}

fn split_outside_angles<'a>(text: &'a str, separator: &str) -> Option<(&'a str, &'a str)> {
    text.match_indices(separator)
        .map(|(index, _)| (&text[..index], &text[index + separator.len()..]))
        .find(|(before, _)| {
            let count = |pattern: &str| before.matches(pattern).count();
            count("<") + count("->") == count(">")
        })
}
