//! A plainer `collect`.

/// Every user builds this crate unoptimized, and each `collect` of a new iterator type instantiates dozens of std's
/// functions. This instantiates one.
pub trait Listed: IntoIterator + Sized {
    fn listed(self) -> Vec<Self::Item> {
        let mut list = Vec::new();
        for item in self {
            list.push(item);
        }
        list
    }
}

impl<I: IntoIterator> Listed for I {}
