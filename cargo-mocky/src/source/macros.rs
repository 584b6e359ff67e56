//! Reading the code inside macro calls and `macro_rules!` bodies.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{Block, Expr, Macro, Stmt, Token};

use super::syntax::is_punct;

/// `$name` is read as one identifier that starts with this, and spans both tokens.
const METAVARIABLE: &str = "__metavariable_";

/// The `name` of an identifier that stands for `$name`.
pub fn metavariable(ident: &str) -> Option<&str> {
    ident.strip_prefix(METAVARIABLE)
}

/// What could be made of the tokens in a macro.
pub enum Content {
    /// The body of a `macro_rules!` rule.
    Rule(Vec<Stmt>),
    Statements(Vec<Stmt>),
    Arguments(Vec<Expr>),
    /// A name in syntax of the macro's own.
    Word(Ident),
}

pub fn contents(mac: &Macro) -> Vec<Content> {
    let mut contents = Vec::new();
    if !mac.path.is_ident("macro_rules") {
        read(mac.tokens.clone(), &mut contents);
        return contents;
    }
    let tokens: Vec<_> = mac.tokens.clone().into_iter().collect();
    for pair in tokens.windows(2) {
        if let (true, TokenTree::Group(body)) = (is_punct(Some(&pair[0]), '>'), &pair[1]) {
            let body = as_plain_code(body.stream());
            match Block::parse_within.parse2(body.clone()) {
                Ok(statements) => contents.push(Content::Rule(statements)),
                Err(_) => read(body, &mut contents),
            }
        }
    }
    contents
}

/// Visits the code in a macro, for a visitor that does not care what form it takes.
pub fn visit(visitor: &mut impl for<'ast> syn::visit::Visit<'ast>, mac: &Macro) {
    for content in contents(mac) {
        match content {
            Content::Rule(code) | Content::Statements(code) => code.iter().for_each(|stmt| visitor.visit_stmt(stmt)),
            Content::Arguments(arguments) => arguments.iter().for_each(|argument| visitor.visit_expr(argument)),
            Content::Word(_) => {}
        }
    }
}

fn read(tokens: TokenStream, contents: &mut Vec<Content>) {
    if let Ok(arguments) = Punctuated::<Expr, Token![,]>::parse_terminated.parse2(tokens.clone()) {
        return contents.push(Content::Arguments(arguments.into_iter().collect()));
    }
    if let Ok(statements) = Block::parse_within.parse2(tokens.clone()) {
        return contents.push(Content::Statements(statements));
    }
    for token in tokens {
        match token {
            TokenTree::Group(group) => read(group.stream(), contents),
            TokenTree::Ident(word) => contents.push(Content::Word(word)),
            _ => {}
        }
    }
}

/// Makes a rule's body parse: each `$name` becomes an identifier, and each `$( .. )*` is written out once.
fn as_plain_code(body: TokenStream) -> TokenStream {
    let mut code = TokenStream::new();
    let tokens: Vec<_> = body.into_iter().collect();
    let mut rest = tokens.as_slice();
    while let [token, after @ ..] = rest {
        rest = after;
        match (token, after) {
            (TokenTree::Punct(dollar), [TokenTree::Ident(name), after @ ..]) if dollar.as_char() == '$' => {
                let written = if name == "crate" { name.to_string() } else { format!("{METAVARIABLE}{}", plain(name)) };
                let span = dollar.span().join(name.span()).unwrap_or_else(|| name.span());
                code.extend([TokenTree::Ident(Ident::new(&written, span))]);
                rest = after;
            }
            (TokenTree::Punct(dollar), [TokenTree::Group(repeated), after @ ..]) if dollar.as_char() == '$' => {
                code.extend(as_plain_code(repeated.stream()));
                let is_operator = |token| ['*', '+', '?'].into_iter().any(|operator| is_punct(Some(token), operator));
                rest = &after[after.iter().position(is_operator).map_or(0, |index| index + 1)..];
            }
            (TokenTree::Group(group), _) => {
                let mut inner = Group::new(group.delimiter(), as_plain_code(group.stream()));
                inner.set_span(group.span());
                code.extend([pasted(&inner).map_or(TokenTree::Group(inner), TokenTree::Ident)]);
            }
            _ => code.extend([token.clone()]),
        }
    }
    code
}

/// The identifier that `paste!` makes of `[<expect_ $name>]`.
fn pasted(group: &Group) -> Option<Ident> {
    let tokens: Vec<_> = group.stream().into_iter().collect();
    let [open, TokenTree::Ident(first), TokenTree::Ident(second), close] = tokens.as_slice() else { return None };
    (group.delimiter() == Delimiter::Bracket && is_punct(Some(open), '<') && is_punct(Some(close), '>'))
        .then(|| Ident::new(&format!("{}{}", plain(first), plain(second)), group.span()))
}

fn plain(ident: &Ident) -> Ident {
    syn::ext::IdentExt::unraw(ident)
}
