//! Compares the names that `type_name` gives.

/// Whether a closure stands in this function, and in the same instance if that is generic.
pub fn is_closure_of(closure: &str, function: &str) -> bool {
    // The body of an `async fn` is one more closure.
    let around = closure.trim_end_matches("::{{closure}}");
    around == function || as_trait_method(around).as_deref() == Some(function)
}

/// From inside, a method whose `impl` is not beside its type or trait is
/// `module::<impl Trait for Type>::method`. A path to it is `<Type as Trait>::method`.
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
