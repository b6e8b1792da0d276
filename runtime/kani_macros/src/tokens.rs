//! Reading and writing token streams.

use proc_macro::{Delimiter, Group, Literal, Spacing, Span, TokenStream, TokenTree};

pub struct Error {
    span: Span,
    message: String,
}

impl Error {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into() }
    }

    pub fn into_tokens(self) -> TokenStream {
        code_at(self.span, "compile_error! { $ }", [string(&self.message)])
    }
}

/// Parses `template`, and puts the next of `parts` in the place of each `$`.
pub fn code<const N: usize>(template: &str, parts: [TokenStream; N]) -> TokenStream {
    code_at(Span::call_site(), template, parts)
}

/// As `code`, but errors and `Location::caller` point at `span`.
pub fn code_at<const N: usize>(span: Span, template: &str, parts: [TokenStream; N]) -> TokenStream {
    fn fill(
        template: TokenStream,
        span: Span,
        parts: &mut dyn Iterator<Item = TokenStream>,
    ) -> TokenStream {
        let mut filled = TokenStream::new();
        for mut token in template {
            if is_punct(&token, '$') {
                filled.extend(parts.next().expect("a part for each `$`"));
                continue;
            }
            if let TokenTree::Group(group) = &token {
                token = Group::new(group.delimiter(), fill(group.stream(), span, parts)).into();
            }
            token.set_span(span);
            filled.extend([token]);
        }
        filled
    }
    fill(template.parse().expect("a template is valid Rust"), span, &mut parts.into_iter())
}

pub fn string(text: &str) -> TokenStream {
    TokenTree::from(Literal::string(text)).into()
}

pub fn stream(tokens: &[TokenTree]) -> TokenStream {
    tokens.iter().cloned().collect()
}

/// The tokens, without the invisible groups that `macro_rules!` puts around a fragment.
pub fn flatten(tokens: TokenStream) -> Vec<TokenTree> {
    let mut flat: Vec<TokenTree> = Vec::new();
    for token in tokens {
        match contents(&token, Delimiter::None) {
            Some(inner) => flat.extend(flatten(inner)),
            None => flat.push(token),
        }
    }
    flat
}

pub fn first_span(tokens: &TokenStream) -> Span {
    tokens.clone().into_iter().next().map_or_else(Span::call_site, |token| token.span())
}

pub fn is_punct(token: &TokenTree, character: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == character)
}

pub fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident.to_string() == word)
}

pub fn contents(token: &TokenTree, delimiter: Delimiter) -> Option<TokenStream> {
    match token {
        TokenTree::Group(group) if group.delimiter() == delimiter => Some(group.stream()),
        _ => None,
    }
}

/// The index of the first wanted token outside angle brackets. The outermost brackets themselves
/// count as outside.
pub fn find_outside_angles(
    tokens: &[TokenTree],
    is_wanted: impl Fn(&TokenTree) -> bool,
) -> Option<usize> {
    let mut depth = 0_usize;
    let mut is_in_arrow = false;
    tokens.iter().position(|token| {
        let is_arrow_head = is_in_arrow && is_punct(token, '>');
        is_in_arrow = matches!(token, TokenTree::Punct(punct) if punct.as_char() == '-' && punct.spacing() == Spacing::Joint);
        depth = depth.saturating_sub(usize::from(is_punct(token, '>') && !is_arrow_head));
        let is_found = depth == 0 && !is_arrow_head && is_wanted(token);
        depth += usize::from(is_punct(token, '<'));
        is_found
    })
}

/// The items of a list of types, fields or parameters.
pub fn split_at_commas(mut tokens: &[TokenTree]) -> Vec<&[TokenTree]> {
    let mut items = Vec::new();
    while !tokens.is_empty() {
        let end = find_outside_angles(tokens, |token| is_punct(token, ',')).unwrap_or(tokens.len());
        items.push(&tokens[..end]);
        tokens = tokens.get(end + 1..).unwrap_or_default();
    }
    items
}

/// Splits `<parameters> rest` into its parts.
pub fn split_generics(tokens: &[TokenTree]) -> (&[TokenTree], &[TokenTree]) {
    let is_generic = matches!(tokens.first(), Some(token) if is_punct(token, '<'));
    match find_outside_angles(tokens, |token| is_punct(token, '>')) {
        Some(end) if is_generic => (&tokens[1..end], &tokens[end + 1..]),
        _ => (&[], tokens),
    }
}

pub struct Attribute {
    /// Without spaces, as in `kani::requires`.
    pub path: String,
    pub arguments: TokenStream,
    pub span: Span,
    pub tokens: TokenStream,
}

impl Attribute {
    /// The attribute that is being expanded, which rustc has taken off its item.
    pub fn expanding(name: &str, arguments: TokenStream) -> Self {
        let path = format!("kani::{name}");
        Self { path, arguments, span: Span::call_site(), tokens: TokenStream::new() }
    }

    /// `proof` for `kani::proof`, and for an imported `proof`. A bare `should_panic` is Rust's own.
    pub fn kani_name(&self) -> &str {
        match self.path.as_str() {
            "should_panic" => "",
            path => path.trim_start_matches("::").trim_start_matches("kani::"),
        }
    }

    pub fn error(&self, fault: &str) -> Error {
        Error::new(self.span, format!("`#[kani::{}]` {fault}", self.kani_name()))
    }
}

/// Splits the outer attributes off what they are attached to.
pub fn split_attributes(mut tokens: &[TokenTree]) -> (Vec<Attribute>, &[TokenTree]) {
    let mut attributes = Vec::new();
    while let [hash, brackets, rest @ ..] = tokens {
        let inner = match contents(brackets, Delimiter::Bracket) {
            Some(inner) if is_punct(hash, '#') => flatten(inner),
            _ => break,
        };
        let arguments = inner.last().and_then(|last| contents(last, Delimiter::Parenthesis));
        let path = &inner[..inner.len() - usize::from(arguments.is_some())];
        attributes.push(Attribute {
            path: path.iter().map(TokenTree::to_string).collect(),
            arguments: arguments.unwrap_or_default(),
            span: brackets.span(),
            tokens: stream(&tokens[..2]),
        });
        tokens = rest;
    }
    (attributes, tokens)
}
