//! Items that are still being typed.
//!
//! An editor expands a macro at every keystroke. If one broken line took the whole mock away, every test that uses it
//! would lose its completions. So what does not parse is kept as `Verbatim` tokens, which print as they were written,
//! and the rest is read as usual:
//!
//! ```text
//! trait Store { fn get(&self) -> u8; fn put(&self, value: ) }
//! // is read as
//! [Fn(get), Verbatim(fn put(&self, value: ))]
//! ```

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::Parse;
use syn::{Block, Expr, ImplItem, Item, ItemTrait, Stmt, TraitItem};

/// An item or a member of one, which may end in a body between braces.
pub trait Braced: Parse {
    fn verbatim(tokens: TokenStream) -> Self;

    /// Puts `body` between the braces, which are empty. `None` if this kind of item has to parse as a whole.
    fn with_body(self, body: TokenStream) -> Option<Self>;
}

impl Braced for Item {
    fn verbatim(tokens: TokenStream) -> Self {
        Self::Verbatim(tokens)
    }

    fn with_body(mut self, body: TokenStream) -> Option<Self> {
        match &mut self {
            Self::Fn(function) => function.block.stmts = statements(body),
            Self::Trait(block) => block.items = members(body),
            Self::Impl(block) => block.items = members(body),
            Self::Mod(module) => module.content.as_mut()?.1 = members(body),
            _ => return None,
        }
        Some(self)
    }
}

impl Braced for TraitItem {
    fn verbatim(tokens: TokenStream) -> Self {
        Self::Verbatim(tokens)
    }

    fn with_body(self, body: TokenStream) -> Option<Self> {
        let Self::Fn(mut function) = self else { return None };
        function.default.as_mut()?.stmts = statements(body);
        Some(Self::Fn(function))
    }
}

impl Braced for ImplItem {
    fn verbatim(tokens: TokenStream) -> Self {
        Self::Verbatim(tokens)
    }

    fn with_body(self, body: TokenStream) -> Option<Self> {
        let Self::Fn(mut function) = self else { return None };
        function.block.stmts = statements(body);
        Some(Self::Fn(function))
    }
}

/// Reads an item of which only what comes before its braces has to be finished.
pub fn item<T: Braced>(tokens: TokenStream) -> Option<T> {
    if let Ok(finished) = syn::parse2(tokens.clone()) {
        return Some(finished);
    }
    let mut head = Vec::from_iter(tokens);
    let mut empty = Group::new(Delimiter::Brace, TokenStream::new());
    let body = match head.pop().filter(is_body)? {
        TokenTree::Group(body) => {
            empty.set_span(body.span());
            body.stream()
        }
        placeholder => placeholder.into(),
    };
    syn::parse2::<T>(quote!(#(#head)* #empty)).ok()?.with_body(body)
}

/// Reads a list of items, some of which may be unfinished.
pub fn members<T: Braced>(tokens: TokenStream) -> Vec<T> {
    let tokens = Vec::from_iter(tokens);
    let mut members = Vec::new();
    for run in tokens.chunk_by(|token, next| !ends_member(token, next)) {
        // An unfinished member has no end of its own, so it runs into the next one.
        let found = (0..run.len()).find_map(|start| Some((start, item(run[start..].iter().cloned().collect())?)));
        let unread = &run[..found.as_ref().map_or(run.len(), |(start, _)| *start)];
        members.extend((!unread.is_empty()).then(|| T::verbatim(quote!(#(#unread)*))));
        members.extend(found.map(|(_, member)| member));
    }
    members
}

/// Leaves a trait that parses, for the macros that pass it on to each other.
pub fn drop_unfinished(item: &mut ItemTrait) {
    item.items.retain(|member| !matches!(member, TraitItem::Verbatim(_)));
    for member in &mut item.items {
        if let TraitItem::Fn(syn::TraitItemFn { default: Some(body), .. }) = member
            && matches!(body.stmts[..], [Stmt::Expr(Expr::Verbatim(_), None)])
            && let Err(error) = syn::parse2::<Block>(body.to_token_stream())
        {
            body.stmts = statements(error.into_compile_error());
        }
    }
}

fn statements(body: TokenStream) -> Vec<Stmt> {
    vec![Stmt::Expr(Expr::Verbatim(body), None)]
}

/// rust-analyzer passes a placeholder for a body that it cannot parse, and puts the body back wherever that ends up.
fn is_body(token: &TokenTree) -> bool {
    match token {
        TokenTree::Group(group) => group.delimiter() == Delimiter::Brace,
        TokenTree::Ident(placeholder) => placeholder == "__ra_fixup",
        _ => false,
    }
}

/// Braces that are followed by an operator, as in `Buffer<{ N }>` or `= Point { x: 1 };`, are inside a member.
fn ends_member(token: &TokenTree, next: &TokenTree) -> bool {
    match (token, next) {
        (TokenTree::Punct(mark), _) => mark.as_char() == ';',
        (_, TokenTree::Punct(mark)) if mark.as_char() != '#' => false,
        _ => is_body(token),
    }
}
