//! What the macros generate for a few typical items, checked in under `expansions/`.
//!
//! After changing the generated code, run `UPDATE_EXPECT=1 cargo test -p mocky-macros` and read the diff.

use expect_test::expect_file;
use proc_macro2::TokenStream;
use quote::quote;

use crate::entry;
use crate::model::runtime::Runtime;

/// Compares the expansion of `#[attribute] item` with `expansions/{name}.rs`.
fn check(name: &str, attribute: &str, expand: fn(TokenStream, TokenStream) -> TokenStream, item: TokenStream) {
    let source: String = formatted(item.clone()).lines().map(|line| format!("// {line}\n")).collect();
    let expansion = without_counter(&formatted(abridged(&expand(TokenStream::new(), item))));
    let path = format!("{}/expansions/{name}.rs", env!("CARGO_MANIFEST_DIR"));
    let legend = "`__private` stands for `::mocky::__private`, and `many_lints` for a long list.";
    expect_file![path].assert_eq(&format!("// {legend}\n//\n// #[{attribute}]\n{source}\n{expansion}"));
}

/// Shortens what would otherwise fill most lines: the path to the runtime, and the list of allowed lints.
fn abridged(expansion: &TokenStream) -> TokenStream {
    let runtime = Runtime::new(None);
    let text = expansion
        .to_string()
        .replace(&quote!(#runtime).to_string(), "__private")
        .replace(&runtime.allowed_lints().to_string(), "#[allow(many_lints)]");
    text.parse().expect("the replacements keep the brackets balanced")
}

fn formatted(tokens: TokenStream) -> String {
    prettyplease::unparse(&syn::parse2(tokens).expect("an expansion is a list of items"))
}

/// The name of a trait's `extends` macro ends in a number that depends on what was expanded before it.
fn without_counter(text: &str) -> String {
    match text.split_once("macro_rules! ").and_then(|(_, rest)| rest.split_once(' ')) {
        Some((name, _)) => text.replace(name, &format!("{}N", name.trim_end_matches(char::is_numeric))),
        None => text.to_owned(),
    }
}

#[test]
fn plain_trait() {
    let item = quote! {
        pub trait Store {
            fn get(&self, key: &str) -> Option<String>;
            fn put(&mut self, user: User) -> Result<(), Error>;
        }
    };
    check("plain_trait", "mocky", entry::mocky::expand, item);
}

#[test]
fn async_trait() {
    let item = quote! {
        pub trait Client {
            async fn fetch(&self, url: &str) -> Result<Page, Error>;
        }
    };
    check("async_trait", "mocky", entry::mocky::expand, item);
}

#[test]
fn impl_block() {
    let item = quote! {
        impl Database {
            pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> { todo!() }
            pub fn name(&self) -> &str { &self.name }
        }
    };
    check("impl_block", "mocky", entry::mocky::expand, item);
}

#[test]
fn spied_function() {
    let item = quote! {
        pub fn discount(price: u32, code: &str) -> u32 {
            if code == "HALF" { price / 2 } else { price }
        }
    };
    check("spied_function", "mocky::spy", entry::spy::expand, item);
}

#[test]
fn generic_method() {
    let item = quote! {
        impl Cache {
            pub fn get<T: FromStr + 'static>(&self, key: &str) -> Option<T> { todo!() }
        }
    };
    check("generic_method", "mocky", entry::mocky::expand, item);
}

#[test]
fn borrowed_result() {
    let item = quote! {
        pub trait Directory {
            fn name(&self, id: u32) -> Option<&str>;
        }
    };
    check("borrowed_result", "mocky", entry::mocky::expand, item);
}

#[test]
fn spied_async_function() {
    let item = quote! {
        pub async fn fetch(url: &str) -> usize {
            url.len()
        }
    };
    check("spied_async_function", "mocky::spy", entry::spy::expand, item);
}
