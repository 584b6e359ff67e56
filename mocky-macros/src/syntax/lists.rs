//! Iterator methods that are plain loops, and give vectors.
//!
//! Every user builds this crate unoptimized, and std's lazy adapters instantiate up to dozens of functions for each
//! closure in a chain. These have the same names and instantiate one. The lists are short, so laziness saves nothing.
//!
//! A chain starts at a vector or at [`Each::each`].

use std::iter::Enumerate;
use std::slice;

use syn::punctuated::{self, Punctuated};

/// An iterator with the methods of [`Eager`] in place of its own.
pub struct Items<I>(I);

impl<I: Iterator> IntoIterator for Items<I> {
    type Item = I::Item;
    type IntoIter = I;

    fn into_iter(self) -> I {
        self.0
    }
}

/// The positions in a list of this length.
pub fn positions(length: usize) -> Items<std::ops::Range<usize>> {
    Items(0..length)
}

/// `iter`, for [`Eager`].
pub trait Each<'l> {
    type Iter;
    fn each(&'l self) -> Items<Self::Iter>;
}

impl<'l, T: 'l> Each<'l> for [T] {
    type Iter = slice::Iter<'l, T>;

    fn each(&'l self) -> Items<Self::Iter> {
        Items(self.iter())
    }
}

impl<'l, T: 'l> Each<'l> for Option<T> {
    type Iter = slice::Iter<'l, T>;

    fn each(&'l self) -> Items<Self::Iter> {
        self.as_slice().each()
    }
}

impl<'l, T: 'l, P> Each<'l> for Punctuated<T, P> {
    type Iter = punctuated::Iter<'l, T>;

    fn each(&'l self) -> Items<Self::Iter> {
        Items(self.iter())
    }
}

/// `collect`, for a vector.
pub trait Listed: IntoIterator + Sized {
    fn listed(self) -> Vec<Self::Item> {
        let mut list = Vec::new();
        append(&mut list, self);
        list
    }
}

impl<I: IntoIterator> Listed for I {}

/// Each method gives what its namesake on `Iterator` does, but a closure sees all items before the next one sees any.
pub trait Eager<T>: IntoIterator<Item = T> + Sized {
    fn map<U>(self, mut change: impl FnMut(T) -> U) -> Vec<U> {
        let mut list = Vec::new();
        for item in self {
            list.push(change(item));
        }
        list
    }

    /// `None` as soon as one item gives that.
    fn try_map<U>(self, mut change: impl FnMut(T) -> Option<U>) -> Option<Vec<U>> {
        let mut list = Vec::new();
        for item in self {
            list.push(change(item)?);
        }
        Some(list)
    }

    fn filter_map<U>(self, mut change: impl FnMut(T) -> Option<U>) -> Vec<U> {
        let mut list = Vec::new();
        for item in self {
            if let Some(changed) = change(item) {
                list.push(changed);
            }
        }
        list
    }

    fn flat_map<I: IntoIterator>(self, mut expand: impl FnMut(T) -> I) -> Vec<I::Item> {
        let mut list = Vec::new();
        for item in self {
            append(&mut list, expand(item));
        }
        list
    }

    fn flatten(self) -> Vec<T::Item>
    where
        T: IntoIterator,
    {
        self.flat_map(std::convert::identity)
    }

    fn filter(self, mut keep: impl FnMut(&T) -> bool) -> Vec<T> {
        let mut list = Vec::new();
        for item in self {
            if keep(&item) {
                list.push(item);
            }
        }
        list
    }

    fn partition(self, mut is_first: impl FnMut(&T) -> bool) -> (Vec<T>, Vec<T>) {
        let (mut first, mut second) = (Vec::new(), Vec::new());
        for item in self {
            if is_first(&item) { &mut first } else { &mut second }.push(item);
        }
        (first, second)
    }

    fn cloned<'i, U: Clone + 'i>(self) -> Vec<U>
    where
        T: Into<&'i U>,
    {
        self.map(|item| item.into().clone())
    }

    fn enumerate(self) -> Items<Enumerate<Self::IntoIter>> {
        Items(self.into_iter().enumerate())
    }

    fn chain(self, more: impl IntoIterator<Item = T>) -> Vec<T> {
        let mut list = self.into_vector();
        append(&mut list, more);
        list
    }

    fn into_vector(self) -> Vec<T> {
        self.listed()
    }

    /// `collect`, for a list of syntax.
    fn punctuated<P: Default>(self) -> Punctuated<T, P> {
        let mut list = Punctuated::new();
        for item in self {
            list.push(item);
        }
        list
    }

    fn find_map<U>(self, mut change: impl FnMut(T) -> Option<U>) -> Option<U> {
        for item in self {
            if let found @ Some(_) = change(item) {
                return found;
            }
        }
        None
    }

    #[allow(clippy::manual_find, reason = "std's is what this replaces")]
    fn find(self, mut test: impl FnMut(&T) -> bool) -> Option<T> {
        for item in self {
            if test(&item) {
                return Some(item);
            }
        }
        None
    }

    fn any(self, mut test: impl FnMut(T) -> bool) -> bool {
        for item in self {
            if test(item) {
                return true;
            }
        }
        false
    }

    fn all(self, mut test: impl FnMut(T) -> bool) -> bool {
        for item in self {
            if !test(item) {
                return false;
            }
        }
        true
    }
}

impl<I: Iterator> Eager<I::Item> for Items<I> {}

impl<T> Eager<T> for Vec<T> {
    fn into_vector(self) -> Self {
        self
    }
}

fn append<T>(list: &mut Vec<T>, more: impl IntoIterator<Item = T>) {
    for item in more {
        list.push(item);
    }
}

/// Adds the item unless the list has it, and tells whether it did.
pub fn push_new<T: PartialEq>(list: &mut Vec<T>, item: T) -> bool {
    let is_new = !list.contains(&item);
    if is_new {
        list.push(item);
    }
    is_new
}
