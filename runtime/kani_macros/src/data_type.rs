//! The parts of a struct or an enum that the derives need.

use crate::tokens::*;
use proc_macro::{Delimiter, Literal, Span, TokenStream, TokenTree};

pub struct DataType {
    pub name: TokenTree,
    pub parameters: Vec<Parameter>,
    /// With its `where`, or empty.
    pub where_clause: TokenStream,
    pub shape: Shape,
}

pub enum Shape {
    Struct { fields: Vec<Field>, constraints: Vec<TokenStream> },
    Enum(Vec<Variant>),
}

/// A generic parameter.
pub struct Parameter {
    /// With its bounds, but without its default.
    pub declaration: TokenStream,
    pub name: TokenStream,
    pub is_type: bool,
}

pub struct Variant {
    pub name: TokenTree,
    pub fields: Vec<Field>,
}

pub struct Field {
    /// A name, or an index.
    pub member: TokenTree,
    pub written_type: TokenStream,
    pub span: Span,
    /// The field has `#[bounded]`.
    pub is_bounded: bool,
    constraints: Vec<Attribute>,
}

impl DataType {
    pub fn parse(derive: &str, item: TokenStream) -> Result<Self, Error> {
        let tokens = flatten(item);
        let (attributes, tokens) = split_attributes(&tokens);
        let (keyword, name, tokens) = match without_visibility(tokens) {
            [keyword, name, rest @ ..] if !is_word(keyword, "union") => (keyword, name, rest),
            _ => {
                return Err(Error::new(
                    Span::call_site(),
                    format!("`{derive}` cannot be derived for a union"),
                ))
            }
        };
        let (generics, tokens) = split_generics(tokens);
        // The fields of a tuple struct come before its `where`, and all others after.
        let (body, where_clause) = match tokens {
            [clause @ .., last] if contents(last, Delimiter::Brace).is_some() => {
                (Some(last), clause)
            }
            [first, clause @ .., _] if contents(first, Delimiter::Parenthesis).is_some() => {
                (Some(first), clause)
            }
            _ => (None, &tokens[..tokens.len().saturating_sub(1)]),
        };
        let constraints = constraints_among(attributes);
        let shape = if is_word(keyword, "enum") {
            parse_enum(body, &constraints)?
        } else {
            parse_struct(body, &constraints)?
        };
        Ok(Self {
            name: name.clone(),
            parameters: split_at_commas(generics).into_iter().map(parse_parameter).collect(),
            where_clause: stream(where_clause),
            shape,
        })
    }
}

impl Field {
    pub fn is_named(&self) -> bool {
        matches!(self.member, TokenTree::Ident(_))
    }
}

fn parse_struct(body: Option<&TokenTree>, on_struct: &[Attribute]) -> Result<Shape, Error> {
    let fields = parse_fields(body);
    let on_fields: Vec<_> = fields.iter().flat_map(|field| &field.constraints).collect();
    let all: Vec<_> = on_struct.iter().chain(on_fields.iter().copied()).collect();
    if !on_struct.is_empty() {
        reject(on_fields.first().copied(), "goes on the struct or on its fields, not on both")?;
    }
    reject(on_struct.get(1), "can be given only once for a struct: join the conditions with `&&`")?;
    if !fields.iter().all(Field::is_named) {
        reject(all.first().copied(), "needs a struct with named fields")?;
    }
    reject(
        all.iter().copied().find(|constraint| constraint.arguments.is_empty()),
        "needs a condition",
    )?;
    let constraints = all.iter().map(|constraint| constraint.arguments.clone()).collect();
    Ok(Shape::Struct { fields, constraints })
}

fn parse_enum(body: Option<&TokenTree>, on_enum: &[Attribute]) -> Result<Shape, Error> {
    const MISPLACED: &str = "goes on a struct or its fields, not on an enum";
    reject(on_enum.first(), MISPLACED)?;
    let tokens = tokens_in(body);
    let mut variants = Vec::new();
    // Angle brackets do not nest here: in a discriminant they are operators, as in `1 << 2`.
    for variant in tokens.split(|token| is_punct(token, ',')) {
        if let (attributes, [name, rest @ ..]) = split_attributes(variant) {
            let fields = parse_fields(rest.first());
            reject(constraints_among(attributes).first(), MISPLACED)?;
            reject(fields.iter().flat_map(|field| &field.constraints).next(), MISPLACED)?;
            variants.push(Variant { name: name.clone(), fields });
        }
    }
    Ok(Shape::Enum(variants))
}

fn parse_fields(body: Option<&TokenTree>) -> Vec<Field> {
    let are_named = body.and_then(|body| contents(body, Delimiter::Brace)).is_some();
    let parse = |(index, tokens)| {
        let (attributes, tokens) = split_attributes(tokens);
        let tokens = without_visibility(tokens);
        let (member, written_type) = match tokens {
            [name, _colon, written_type @ ..] if are_named => (name.clone(), written_type),
            _ => (Literal::usize_unsuffixed(index).into(), tokens),
        };
        Field {
            member,
            written_type: stream(written_type),
            span: first_span(&stream(tokens)),
            is_bounded: attributes.iter().any(|attribute| attribute.path == "bounded"),
            constraints: constraints_among(attributes),
        }
    };
    split_at_commas(&tokens_in(body)).into_iter().enumerate().map(parse).collect()
}

fn parse_parameter(tokens: &[TokenTree]) -> Parameter {
    let (_, tokens) = split_attributes(tokens);
    let end = find_outside_angles(tokens, |token| is_punct(token, '=')).unwrap_or(tokens.len());
    let (name, is_type) = match &tokens[0] {
        first if is_punct(first, '\'') => (&tokens[..2], false),
        first if is_word(first, "const") => (&tokens[1..2], false),
        _ => (&tokens[..1], true),
    };
    Parameter { declaration: stream(&tokens[..end]), name: stream(name), is_type }
}

fn tokens_in(body: Option<&TokenTree>) -> Vec<TokenTree> {
    match body {
        Some(TokenTree::Group(group)) => flatten(group.stream()),
        _ => Vec::new(),
    }
}

fn without_visibility(tokens: &[TokenTree]) -> &[TokenTree] {
    // In `pub (u8, u8)` the parentheses are the type.
    let is_restriction =
        |token| match contents(token, Delimiter::Parenthesis).map(flatten).as_deref() {
            Some([only]) => ["crate", "self", "super"].iter().any(|word| is_word(only, word)),
            Some([first, ..]) => is_word(first, "in"),
            _ => false,
        };
    match tokens {
        [first, second, rest @ ..] if is_word(first, "pub") && is_restriction(second) => rest,
        [first, rest @ ..] if is_word(first, "pub") => rest,
        _ => tokens,
    }
}

fn constraints_among(mut attributes: Vec<Attribute>) -> Vec<Attribute> {
    attributes.retain(|attribute| attribute.path == "safety_constraint");
    attributes
}

fn reject(constraint: Option<&Attribute>, reason: &str) -> Result<(), Error> {
    match constraint {
        Some(constraint) => {
            Err(Error::new(constraint.span, format!("`#[safety_constraint]` {reason}")))
        }
        None => Ok(()),
    }
}
