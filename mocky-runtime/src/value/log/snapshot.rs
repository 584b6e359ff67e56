//! The log's copy of a value that is neither a scalar nor text, or what is left of it.

use std::any::Any;
use std::fmt;
use std::sync::Arc;

use crate::value::bookkeeping::{Bookkeeping, Mishap};
use crate::value::erased::{CloneFn, PrintFn};
use crate::value::store::{Denied, Store};
use crate::value::text;

/// A copy, or the reason there is none.
pub struct Snapshot {
    type_name: &'static str,
    copy: Result<Replica, Reason>,
    /// The `Debug` text, where the copy itself cannot be asked for it.
    text: Option<String>,
    /// For a `Serialize` argument with no copy, the `Opaque` that has its JSON.
    stand_in: Option<Replica>,
}

#[derive(Clone)]
struct Replica {
    store: Arc<Store>,
    clone: CloneFn,
    print: Option<PrintFn>,
    /// Where the store holds only what is inside a variant.
    view: Option<ViewFn>,
}

/// Shows a visitor the whole value, of which the first argument is a part.
pub(crate) type ViewFn = fn(&dyn Any, &mut dyn FnMut(&dyn Any));

impl Replica {
    #[inline(always)]
    fn shared(&self) -> Option<&dyn Any> {
        match &*self.store {
            Store::Shared(value) => Some(&**value),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Reason {
    NotOwnable,
    /// A generic argument that is `Serialize`, without the feature that would keep its JSON.
    NeedsSerde,
    Sender,
    Skipped,
    /// By `record_values(false)`.
    Withheld,
    /// The copy is of another type than a closure takes.
    Converted,
    Failed(Mishap),
    Denied(Denied),
}

/// Why a recorded value cannot be read or matched, with the way out.
pub struct Unreadable(&'static str, Reason);

impl Snapshot {
    pub(crate) fn copy(type_name: &'static str, store: Store, clone: CloneFn, print: Option<PrintFn>) -> Self {
        let is_local = matches!(store, Store::Local(_));
        let mut snapshot = Self {
            type_name,
            copy: Ok(Replica { store: Arc::new(store), clone, print, view: None }),
            text: None,
            stand_in: None,
        };
        if is_local {
            // Reports are written on other threads too.
            snapshot.text = text::capture(&snapshot);
        }
        snapshot
    }

    pub(crate) fn missing(type_name: &'static str, shown: Option<&dyn fmt::Debug>, reason: Reason) -> Self {
        Self { type_name, copy: Err(reason), text: shown.and_then(text::capture), stand_in: None }
    }

    /// `plain`, which has no copy, with a stand-in that can be read. With `is_copy`, matchers are shown it too.
    pub(crate) fn standing_in(plain: &Self, store: Store, clone: CloneFn, print: PrintFn, is_copy: bool) -> Self {
        let stand_in = Replica { store: Arc::new(store), clone, print: Some(print), view: None };
        let copy = if is_copy { Ok(stand_in.clone()) } else { plain.copy.clone() };
        Self { type_name: plain.type_name, copy, text: None, stand_in: Some(stand_in) }
    }

    pub(crate) fn stand_in(&self) -> Option<&dyn Any> {
        self.stand_in.as_ref()?.shared()
    }

    pub(crate) fn has_text(&self) -> bool {
        self.text.is_some() || self.copy.as_ref().is_ok_and(|copy| copy.print.is_some())
    }

    pub(crate) fn has_copy(&self) -> bool {
        self.copy.is_ok()
    }

    pub(crate) fn is_unownable(&self) -> bool {
        matches!(self.copy, Err(Reason::NotOwnable)) && !holds_sender(self.type_name)
    }

    /// The same text, with the `serde` feature to blame for the lack of a copy.
    pub(crate) fn needing_serde(&self) -> Self {
        Self { type_name: self.type_name, copy: Err(Reason::NeedsSerde), text: self.text.clone(), stand_in: None }
    }

    /// The same text, with a copy found elsewhere.
    pub(crate) fn completed(&self, store: Arc<Store>, clone: CloneFn, view: Option<ViewFn>) -> Self {
        let copy = Ok(Replica { store, clone, print: None, view });
        Self { type_name: self.type_name, copy, text: self.text.clone(), stand_in: None }
    }

    /// The copy itself, where any thread may read it in place.
    pub(crate) fn shared(&self) -> Option<&dyn Any> {
        self.copy.as_ref().ok().or(self.stand_in.as_ref())?.shared()
    }

    pub(crate) fn inspect(&self, visit: &mut dyn FnMut(&dyn Any)) -> Result<(), Unreadable> {
        self.with_stored(&mut |copy, stored| match copy.view {
            Some(view) => view(stored, visit),
            None => visit(stored),
        })
    }

    fn with_stored(&self, visit: &mut dyn FnMut(&Replica, &dyn Any)) -> Result<(), Unreadable> {
        let copy = self.copy.as_ref().map_err(|reason| Unreadable(self.type_name, *reason))?;
        let lease = copy.store.lease().map_err(|denied| Unreadable(self.type_name, Reason::Denied(denied)))?;
        let _bookkeeping = Bookkeeping::begin();
        visit(copy, lease.any());
        Ok(())
    }

    pub(crate) fn copy_into(&self, slot: &mut dyn Any) -> Result<(), Unreadable> {
        self.with_stored(&mut |copy, stored| (copy.clone)(stored, slot))
    }
}

impl fmt::Debug for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((stand_in, print)) = self.stand_in().zip(self.stand_in.as_ref().and_then(|own| own.print)) {
            return print(stand_in, f);
        }
        let mut printed = None;
        if let Ok(Replica { print: Some(print), .. }) = &self.copy {
            let _ = self.inspect(&mut |value| printed = Some(print(value, f)));
        }
        printed.unwrap_or_else(|| match (&self.text, &self.copy) {
            (Some(text), _) => f.write_str(text),
            (None, Err(Reason::Skipped)) => f.write_str("_"),
            (None, _) => write!(f, "<{}>", text::without_paths(self.type_name)),
        })
    }
}

impl Unreadable {
    pub(crate) const WITHHELD: Self = Self("", Reason::Withheld);

    pub(crate) const CONVERTED: Self = Self("", Reason::Converted);

    /// Its text, which also offers `capture` if that would give the test the argument.
    pub(crate) fn explained(&self, can_capture: bool) -> String {
        let advice = ". To get the argument itself, write `let calls = recorder.capture();` before the call, and \
                      `calls.take()` after it";
        format!("{self}{}", if can_capture { advice } else { "" })
    }

    pub(crate) fn not_ownable(type_name: &'static str) -> Self {
        Self(type_name, Reason::NotOwnable)
    }
}

impl fmt::Display for Unreadable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const LIVE: &str = "match it with `any()`, or look at the live value in `when(..)` or `answers(..)`. To require \
                            the call, write `when(..).times(1)` before it";
        let name = text::without_paths(self.0);
        match self.1 {
            Reason::NotOwnable => {
                write!(f, "`{name}` was not copied, because it borrows or is not known to be `Clone`; {LIVE}")
            }
            Reason::NeedsSerde => write!(
                f,
                "`{name}` was not copied, because it is generic. It is `Serialize`, so turn on mocky's `serde` feature \
                 to read it as JSON"
            ),
            Reason::Sender => {
                write!(
                    f,
                    "`{name}` was not copied, because a second sender would keep its channel open; {LIVE}. \
                     If it is plain data, derive `PartialEq` for it"
                )
            }
            Reason::Skipped => {
                write!(f, "it was not copied, because it is marked `#[mocky(skip)]`; remove that, {LIVE}")
            }
            Reason::Withheld => write!(
                f,
                "it was not kept, because of `record_values(false)`; remove that, or judge the live value with a stub, \
                 as in `with(..).times(1)`"
            ),
            Reason::Converted => f.write_str(
                "the log has it in another form than a `when` closure takes; narrow the query with `with(..)`, or write \
                 `when(..).times(1)` before the call",
            ),
            Reason::Failed(Mishap::Panicked) => {
                write!(f, "`{name}` was not copied, because copying it panicked; {LIVE}")
            }
            Reason::Failed(Mishap::CalledMock) => {
                write!(f, "`{name}` was not copied, because copying it calls a mock; {LIVE}")
            }
            Reason::Denied(Denied::OtherThread) => {
                write!(f, "`{name}` is not `Send` and was recorded on another thread; read it on that thread, {LIVE}")
            }
            Reason::Denied(_) => {
                write!(f, "`{name}` is not `Sync`, and is being read by the code that led here; {LIVE}")
            }
        }
    }
}

/// Whether any type in the name is called `..Sender`. Going by `type_name` sees through aliases and generics.
pub(crate) fn holds_sender(type_name: &str) -> bool {
    type_name.contains("Sender")
        && type_name
            .split(|c: char| !(c.is_alphanumeric() || c == '_' || c == ':'))
            .any(|path| path.ends_with("Sender"))
}
