//! Writes the implementations of `Arbitrary`, `BoundedArbitrary` and `Invariant`.

use crate::data_type::{DataType, Field, Shape, Variant};
use crate::tokens::*;
use proc_macro::{Literal, TokenStream, TokenTree};

/// Writes the expression for any value of a field.
type AnyField = fn(&Field) -> TokenStream;

pub fn arbitrary(item: TokenStream) -> Result<TokenStream, Error> {
    let data = DataType::parse("Arbitrary", item)?;
    let method = code("fn any() -> Self { $ }", [any_value("Arbitrary", &data, unbounded)?]);
    Ok(implement(&data, "kani::Arbitrary", "kani::Arbitrary", method))
}

pub fn bounded_arbitrary(item: TokenStream) -> Result<TokenStream, Error> {
    let data = DataType::parse("BoundedArbitrary", item)?;
    let method = code(
        "fn bounded_any<const __KANI_BOUND: usize>() -> Self { $ }",
        [any_value("BoundedArbitrary", &data, bounded_if_marked)?],
    );
    Ok(implement(&data, "kani::BoundedArbitrary", "kani::Arbitrary", method))
}

pub fn invariant(item: TokenStream) -> Result<TokenStream, Error> {
    let data = DataType::parse("Invariant", item)?;
    let (fields, constraints) = match &data.shape {
        Shape::Struct { fields, constraints } => (fields, constraints),
        Shape::Enum(_) => {
            return Err(Error::new(
                data.name.span(),
                "`Invariant` can be derived only for a struct",
            ))
        }
    };
    let is_safe = |field: &Field| {
        let reference = code("&self.$", [field.member.clone().into()]);
        code_at(field.span, "kani::Invariant::is_safe($) &&", [reference])
    };
    let method = code(
        "fn is_safe(&self) -> bool { $ $ }",
        [fields.iter().map(is_safe).collect(), all_hold(code("self", []), fields, constraints)],
    );
    Ok(implement(&data, "kani::Invariant", "kani::Invariant", method))
}

fn any_value(derive: &str, data: &DataType, any: AnyField) -> Result<TokenStream, Error> {
    Ok(match &data.shape {
        Shape::Struct { fields, constraints } if constraints.is_empty() => {
            code("Self { $ }", [any_fields(fields, any)])
        }
        Shape::Struct { fields, constraints } => code(
            "let __kani_value = Self { $ }; kani::assume($); __kani_value",
            [any_fields(fields, any), all_hold(code("&__kani_value", []), fields, constraints)],
        ),
        Shape::Enum(variants) if variants.is_empty() => {
            let message = format!("`{derive}` cannot be derived for an enum without variants");
            return Err(Error::new(data.name.span(), message));
        }
        Shape::Enum(variants) => any_variant(&data.name, variants, any),
    })
}

/// The call has the span of its field, which is where a failure shows the value.
fn unbounded(field: &Field) -> TokenStream {
    code_at(field.span, "kani::any::<$>()", [field.written_type.clone()])
}

fn bounded_if_marked(field: &Field) -> TokenStream {
    if !field.is_bounded {
        return unbounded(field);
    }
    let bound = code("__KANI_BOUND", []);
    code_at(field.span, "kani::bounded_any::<$, $>()", [field.written_type.clone(), bound])
}

fn any_fields(fields: &[Field], any: AnyField) -> TokenStream {
    let entry =
        |field: &Field| code_at(field.span, "$: $,", [field.member.clone().into(), any(field)]);
    fields.iter().map(entry).collect()
}

fn any_variant(name: &TokenTree, variants: &[Variant], any: AnyField) -> TokenStream {
    let names = variants.iter().map(|variant| code("$,", [string(&variant.name.to_string())]));
    let choice = code_at(
        name.span(),
        "kani::internal::any_variant($, &[$])",
        [string(&name.to_string()), names.collect()],
    );
    let arms = variants.iter().enumerate().map(|(index, variant)| {
        let pattern = if index + 1 == variants.len() {
            code("_", [])
        } else {
            TokenTree::from(Literal::usize_unsuffixed(index)).into()
        };
        code(
            "$ => Self::$ { $ },",
            [pattern, variant.name.clone().into(), any_fields(&variant.fields, any)],
        )
    });
    code("match $ { $ }", [choice, arms.collect()])
}

/// Whether the constraints hold, with the name of each field standing for a reference to it.
fn all_hold(value: TokenStream, fields: &[Field], constraints: &[TokenStream]) -> TokenStream {
    if constraints.is_empty() {
        return code("true", []);
    }
    let names = fields.iter().map(|field| code("$,", [field.member.clone().into()]));
    let conditions = constraints.iter().map(|constraint| code("($) &&", [constraint.clone()]));
    code(
        "{ #[allow(unused_variables)] let Self { $ } = $; $ true }",
        [names.collect(), value, conditions.collect()],
    )
}

/// `bound` is required of every type parameter.
fn implement(data: &DataType, the_trait: &str, bound: &str, method: TokenStream) -> TokenStream {
    let the_trait = code(the_trait, []);
    let (mut declarations, mut names, mut bounds) =
        (TokenStream::new(), TokenStream::new(), TokenStream::new());
    for parameter in &data.parameters {
        declarations.extend(code("$,", [parameter.declaration.clone()]));
        names.extend(code("$,", [parameter.name.clone()]));
        if parameter.is_type {
            bounds.extend(code("$: $,", [parameter.name.clone(), code(bound, [])]));
        }
    }
    let own_bounds = data.where_clause.clone().into_iter().skip(1).collect();
    code(
        "#[automatically_derived] impl<$> $ for $<$> where $ $ { $ }",
        [declarations, the_trait, data.name.clone().into(), names, bounds, own_bounds, method],
    )
}
