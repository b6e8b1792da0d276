//! Writes the implementations of `Arbitrary` and `Invariant`.

use crate::data_type::{DataType, Field, Shape, Variant};
use crate::tokens::*;
use proc_macro::{Literal, TokenStream, TokenTree};

pub fn arbitrary(item: TokenStream) -> Result<TokenStream, Error> {
    let data = DataType::parse("Arbitrary", item)?;
    let body = match &data.shape {
        Shape::Struct { fields, constraints } if constraints.is_empty() => {
            code("Self { $ }", [any_fields(fields)])
        }
        Shape::Struct { fields, constraints } => code(
            "let __kani_value = Self { $ }; kani::assume($); __kani_value",
            [any_fields(fields), all_hold(code("&__kani_value", []), fields, constraints)],
        ),
        Shape::Enum(variants) if variants.is_empty() => {
            return Err(Error::new(
                data.name.span(),
                "`Arbitrary` cannot be derived for an enum without variants",
            ));
        }
        Shape::Enum(variants) => any_variant(&data.name, variants),
    };
    Ok(implement(&data, "kani::Arbitrary", code("fn any() -> Self { $ }", [body])))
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
    Ok(implement(&data, "kani::Invariant", method))
}

/// Each call has the span of its field, which is where a failure shows the value.
fn any_fields(fields: &[Field]) -> TokenStream {
    let any = |field: &Field| {
        code_at(
            field.span,
            "$: kani::any::<$>(),",
            [field.member.clone().into(), field.written_type.clone()],
        )
    };
    fields.iter().map(any).collect()
}

fn any_variant(name: &TokenTree, variants: &[Variant]) -> TokenStream {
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
            [pattern, variant.name.clone().into(), any_fields(&variant.fields)],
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

/// The trait is required of every type parameter.
fn implement(data: &DataType, the_trait: &str, method: TokenStream) -> TokenStream {
    let the_trait = code(the_trait, []);
    let (mut declarations, mut names, mut bounds) =
        (TokenStream::new(), TokenStream::new(), TokenStream::new());
    for parameter in &data.parameters {
        declarations.extend(code("$,", [parameter.declaration.clone()]));
        names.extend(code("$,", [parameter.name.clone()]));
        if parameter.is_type {
            bounds.extend(code("$: $,", [parameter.name.clone(), the_trait.clone()]));
        }
    }
    let own_bounds = data.where_clause.clone().into_iter().skip(1).collect();
    code(
        "#[automatically_derived] impl<$> $ for $<$> where $ $ { $ }",
        [declarations, the_trait, data.name.clone().into(), names, bounds, own_bounds, method],
    )
}
