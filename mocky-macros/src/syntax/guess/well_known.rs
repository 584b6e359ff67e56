//! The traits that `extends` knows by their paths, with their signatures.
//!
//! Only a whole path from a crate's name matches, so `self::tower::Service` is the user's own trait.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Item, ItemTrait, Path};

use crate::syntax::types::without_arguments;

/// The traits of one module.
struct Module {
    /// The paths that lead to it. The first is its name.
    paths: &'static [&'static str],
    /// Its traits, given the module as the user spells it.
    ///
    /// Each has its required methods, under the real parameter names. A provided method is left out, unless a wrapper
    /// must forward it. An associated type's default is its value in a mock that gives it none.
    traits: fn(&Path) -> TokenStream,
}

const MODULES: &[Module] = &[
    Module {
        paths: &["std::fmt", "core::fmt", "alloc::fmt"],
        traits: |_| {
            quote! {
                trait Display { fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result; }
                trait Write { fn write_str(&mut self, s: &str) -> ::core::fmt::Result; }
            }
        },
    },
    Module {
        paths: &["std::error", "core::error"],
        traits: |_| {
            quote! {
                trait Error: ::core::fmt::Display {
                    #[mocky(skip)]
                    fn source(&self) -> ::core::option::Option<&(dyn ::core::error::Error + 'static)> {}
                }
            }
        },
    },
    Module {
        paths: &["std::iter", "core::iter"],
        traits: |_| {
            quote! {
                trait Iterator {
                    type Item;
                    fn next(&mut self) -> ::core::option::Option<Self::Item>;
                    #[mocky(skip)]
                    fn size_hint(&self) -> (usize, ::core::option::Option<usize>) {}
                }
            }
        },
    },
    Module {
        paths: &["std::future", "core::future", "futures", "futures::future", "futures_core", "futures_core::future"],
        traits: |_| {
            let poll = poll(quote!(poll), quote!(), quote!(Self::Output));
            quote!(trait Future { type Output; #poll })
        },
    },
    Module {
        paths: &["std::io", "std::io::prelude"],
        traits: |_| {
            quote! {
                trait Read { fn read(&mut self, buf: &mut [u8]) -> ::std::io::Result<usize>; }
                trait BufRead: ::std::io::Read {
                    fn fill_buf(&mut self) -> ::std::io::Result<&[u8]>;
                    fn consume(&mut self, amount: usize);
                }
                trait Write {
                    fn write(&mut self, buf: &[u8]) -> ::std::io::Result<usize>;
                    fn flush(&mut self) -> ::std::io::Result<()>;
                }
                trait Seek { fn seek(&mut self, pos: ::std::io::SeekFrom) -> ::std::io::Result<u64>; }
            }
        },
    },
    Module {
        paths: &["std::cmp", "core::cmp"],
        traits: |_| {
            quote! {
                trait PartialEq { #[mocky(skip)] fn eq(&self, other: &Self) -> bool; }
                trait Eq: ::core::cmp::PartialEq {}
                trait PartialOrd: ::core::cmp::PartialEq {
                    #[mocky(skip)]
                    fn partial_cmp(&self, other: &Self) -> ::core::option::Option<::core::cmp::Ordering>;
                }
                trait Ord: ::core::cmp::Eq + ::core::cmp::PartialOrd {
                    #[mocky(skip)]
                    fn cmp(&self, other: &Self) -> ::core::cmp::Ordering;
                }
            }
        },
    },
    Module {
        paths: &["std::hash", "core::hash"],
        traits: |_| {
            quote! {
                trait Hash { #[mocky(skip)] fn hash<__H: ::core::hash::Hasher>(&self, state: &mut __H); }
            }
        },
    },
    Module {
        paths: &["tokio::io"],
        traits: |io| {
            let done = quote!(#io::Result<()>);
            let written = quote!(#io::Result<usize>);
            let read = poll(quote!(poll_read), quote!(buf: &mut #io::ReadBuf<'_>), done.clone());
            let write = poll(quote!(poll_write), quote!(buf: &[u8]), written);
            let flush = poll(quote!(poll_flush), quote!(), done.clone());
            let shutdown = poll(quote!(poll_shutdown), quote!(), done);
            quote!(trait AsyncRead { #read } trait AsyncWrite { #write #flush #shutdown })
        },
    },
    Module {
        paths: &["futures::stream", "futures", "futures::prelude", "futures_core", "futures_core::stream"],
        traits: |_| {
            let next = poll(quote!(poll_next), quote!(), quote!(::core::option::Option<Self::Item>));
            quote! {
                trait Stream {
                    type Item;
                    #next
                    #[mocky(skip)]
                    fn size_hint(&self) -> (usize, ::core::option::Option<usize>) {}
                }
            }
        },
    },
    Module {
        paths: &["futures::sink", "futures", "futures::prelude", "futures_sink"],
        traits: |_| {
            let done = quote!(::core::result::Result<(), Self::Error>);
            let [ready, flush, close] = [quote!(poll_ready), quote!(poll_flush), quote!(poll_close)]
                .map(|name| poll(name, quote!(), done.clone()));
            quote! {
                trait Sink<Item> {
                    type Error;
                    #ready
                    fn start_send(self: ::core::pin::Pin<&mut Self>, item: Item) -> #done;
                    #flush
                    #close
                }
            }
        },
    },
    Module {
        paths: &["tower", "tower_service"],
        traits: |_| {
            quote! {
                trait Service<Request> {
                    type Response;
                    type Error;
                    type Future = ::core::pin::Pin<::std::boxed::Box<
                        dyn ::core::future::Future<Output = ::core::result::Result<Self::Response, Self::Error>>
                            + ::core::marker::Send,
                    >>;
                    fn poll_ready(
                        &mut self,
                        cx: &mut ::core::task::Context<'_>,
                    ) -> ::core::task::Poll<::core::result::Result<(), Self::Error>>;
                    #[mocky(awaited)]
                    fn call(&mut self, req: Request) -> Self::Future;
                }
            }
        },
    },
    Module {
        paths: &["embedded_hal::digital"],
        traits: |digital| {
            quote! {
                trait ErrorType { type Error: #digital::Error; }
                trait InputPin: #digital::ErrorType {
                    fn is_high(&mut self) -> ::core::result::Result<bool, Self::Error>;
                    fn is_low(&mut self) -> ::core::result::Result<bool, Self::Error>;
                }
                trait OutputPin: #digital::ErrorType {
                    fn set_low(&mut self) -> ::core::result::Result<(), Self::Error>;
                    fn set_high(&mut self) -> ::core::result::Result<(), Self::Error>;
                }
                trait StatefulOutputPin: #digital::OutputPin {
                    fn is_set_high(&mut self) -> ::core::result::Result<bool, Self::Error>;
                    fn is_set_low(&mut self) -> ::core::result::Result<bool, Self::Error>;
                }
            }
        },
    },
    Module {
        paths: &["embedded_hal::i2c"],
        traits: |i2c| {
            quote! {
                trait ErrorType { type Error: #i2c::Error; }
                trait I2c<A = u8>: #i2c::ErrorType {
                    fn transaction(
                        &mut self,
                        address: A,
                        operations: &mut [#i2c::Operation<'_>],
                    ) -> ::core::result::Result<(), Self::Error>;
                }
            }
        },
    },
    Module {
        paths: &["embedded_hal::spi"],
        traits: |spi| {
            let done = quote!(::core::result::Result<(), Self::Error>);
            quote! {
                trait ErrorType { type Error: #spi::Error; }
                trait SpiDevice<Word = u8>: #spi::ErrorType {
                    fn transaction(&mut self, operations: &mut [#spi::Operation<'_, Word>]) -> #done;
                }
                trait SpiBus<Word = u8>: #spi::ErrorType {
                    fn read(&mut self, words: &mut [Word]) -> #done;
                    fn write(&mut self, words: &[Word]) -> #done;
                    fn transfer(&mut self, read: &mut [Word], write: &[Word]) -> #done;
                    fn transfer_in_place(&mut self, words: &mut [Word]) -> #done;
                    fn flush(&mut self) -> #done;
                }
            }
        },
    },
    Module {
        paths: &["embedded_hal::delay"],
        traits: |_| {
            quote! {
                trait DelayNs { fn delay_ns(&mut self, ns: u32); }
            }
        },
    },
];

/// `fn name(self: Pin<&mut Self>, cx: &mut Context<'_>, parameter) -> Poll<output>;`
fn poll(name: TokenStream, parameter: TokenStream, output: TokenStream) -> TokenStream {
    quote! {
        fn #name(
            self: ::core::pin::Pin<&mut Self>,
            cx: &mut ::core::task::Context<'_>,
            #parameter
        ) -> ::core::task::Poll<#output>;
    }
}

/// A trait that mocky knows.
pub struct WellKnown {
    /// One path for all of its spellings, such as `std::fmt::Display`.
    pub id: String,
    pub item: ItemTrait,
}

/// The well-known trait at this path, if there is one.
pub fn well_known(path: &Path) -> Option<WellKnown> {
    let mut module = without_arguments(path);
    let name = module.segments.pop()?.ident;
    module.segments.pop_punct();
    let spelling = module.segments.iter().map(|segment| segment.ident.to_string()).collect::<Vec<_>>().join("::");
    MODULES.iter().filter(|known| known.paths.contains(&spelling.as_str())).find_map(|known| {
        let items = syn::parse2::<syn::File>((known.traits)(&module)).ok()?.items;
        items.into_iter().find_map(|item| match item {
            Item::Trait(item) if item.ident == name => {
                Some(WellKnown { id: format!("{}::{name}", known.paths[0]), item })
            }
            _ => None,
        })
    })
}

/// Whether a path in `extends` leads into another's crate, where no macro could describe the trait.
///
/// An unknown path that starts at `core` may not, since crates often have a module of that name.
pub fn is_foreign_trait(path: &Path) -> bool {
    let root = path.segments.first().filter(|_| path.segments.len() > 1);
    root.is_some_and(|root| root.ident == "std" || (root.ident == "core" && path.leading_colon.is_some()))
        || well_known(path).is_some()
}

/// Whether a path shows that it does not lead into the well-known `module`, but to a namesake: `fmt` and `io` each have
/// a `Write`, and embedded-hal's modules an `ErrorType`.
pub fn leads_elsewhere(path: &Path, module: &str) -> bool {
    let parent = path.segments.iter().rev().nth(1).map(|parent| parent.ident.to_string()).unwrap_or_default();
    ["fmt", "io", "digital", "i2c", "spi"].contains(&parent.as_str()) && !module.ends_with(&parent)
}
