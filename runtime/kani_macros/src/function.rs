//! The parts of a function that the attributes need.

use crate::tokens::*;
use proc_macro::{Delimiter, Span, TokenStream, TokenTree};

pub struct Function {
    pub attributes: Vec<Attribute>,
    /// Visibility, `const`, `async` and so on, up to and including `fn`.
    pub qualifiers: Vec<TokenTree>,
    pub name: TokenTree,
    /// Everything between the name and the body.
    pub signature: TokenStream,
    pub is_generic: bool,
    /// Without their parentheses.
    pub parameters: TokenStream,
    /// Empty if none is written.
    pub return_type: TokenStream,
    /// Without its braces.
    pub body: TokenStream,
    pub body_span: Span,
}

impl Function {
    pub fn parse(attribute: &str, item: TokenStream) -> Result<Self, Error> {
        Self::read(&flatten(item)).ok_or_else(|| {
            let message = format!("`#[kani::{attribute}]` goes on a function with a body");
            Error::new(Span::call_site(), message)
        })
    }

    fn read(tokens: &[TokenTree]) -> Option<Self> {
        let (attributes, tokens) = split_attributes(tokens);
        let (body, tokens) = tokens.split_last()?;

        let (qualifiers, tokens) =
            tokens.split_at(tokens.iter().position(|token| is_word(token, "fn"))? + 1);
        let (name, signature) = tokens.split_first()?;
        let (generics, tokens) = split_generics(signature);
        let (parameters, tokens) = tokens.split_first()?;
        let end = tokens.iter().position(|token| is_word(token, "where")).unwrap_or(tokens.len());
        Some(Self {
            attributes,
            qualifiers: qualifiers.to_vec(),
            name: name.clone(),
            signature: stream(signature),
            is_generic: !generics.is_empty(),
            parameters: contents(parameters, Delimiter::Parenthesis)?,
            return_type: stream(tokens.get("->".len()..end).unwrap_or_default()),
            body: contents(body, Delimiter::Brace)?,
            body_span: body.span(),
        })
    }

    /// Removes the attributes of Kani that have one of these names, and returns them.
    pub fn take_attributes(&mut self, names: &[&str]) -> Vec<Attribute> {
        let attributes = std::mem::take(&mut self.attributes).into_iter();
        let (taken, kept) =
            attributes.partition(|attribute| names.contains(&attribute.kani_name()));
        self.attributes = kept;
        taken
    }

    pub fn other_attributes(&self) -> TokenStream {
        self.attributes.iter().map(|attribute| attribute.tokens.clone()).collect()
    }

    pub fn is(&self, qualifier: &str) -> bool {
        self.qualifiers.iter().any(|token| is_word(token, qualifier))
    }

    /// An expression for the place of the function's name.
    pub fn location(&self) -> TokenStream {
        code_at(self.name.span(), "kani::internal::here()", [])
    }
}
