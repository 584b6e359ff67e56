//! A call as a test reads it from the log.

use std::fmt;
use std::marker::PhantomData;
use std::panic::Location;

use crate::engine::history::log::{Entry, Outcome};
use crate::engine::state::slot::Slot;
use crate::report::line;
use crate::typed::failing::raise::abandon;
use crate::value::Value;
use crate::value::log::recorded::{LoggedField, Recorded};

/// What every logged call has besides its arguments, as it stood when the log was read.
///
/// A recorder gives a struct with one field per parameter, which derefs to this. It prints as one line.
///
/// ```
/// let length = mocky::function!(fn(word: &str) -> usize);
/// length.answers(|word| word.len());
/// length.as_fn()("four");
///
/// let call = length.last();
/// assert_eq!(call.word, "four");
/// assert_eq!(call.index(), 0);
/// assert_eq!(call.returned(), 4);
/// assert_eq!(call.outcome(), mocky::Outcome::Returned);
/// assert!(call.location().line() > 0);
/// assert_eq!(format!("{call:?}"), r#"function(word: "four") -> 4"#);
/// ```
pub struct Call<Returned: ?Sized> {
    slot: Slot,
    entry: Entry,
    returned: PhantomData<fn() -> Box<Returned>>,
}

impl Call<()> {
    pub(crate) fn new(slot: Slot, entry: Entry) -> Self {
        Self { slot, entry, returned: PhantomData }
    }

    pub(crate) fn typed<Returned: ?Sized>(self) -> Call<Returned> {
        Call { slot: self.slot, entry: self.entry, returned: PhantomData }
    }

    pub(crate) fn arguments(&self) -> impl FnMut() -> LoggedField {
        let method = self.slot.method();
        let mut position = 0;
        move || {
            let value = self.entry.arguments.get(position).cloned().unwrap_or(Value::Withheld);
            let field =
                LoggedField { value, name: method.parameters[position], can_capture: method.can_capture(position) };
            position += 1;
            field
        }
    }
}

impl<Returned: ?Sized> Call<Returned> {
    /// The call's position in its recorder's whole log.
    pub fn index(&self) -> usize {
        self.entry.index
    }

    /// Whether it is running, or how it ended.
    pub fn outcome(&self) -> Outcome {
        self.entry.outcome
    }

    /// Where it was made. A call through `dyn` or a function pointer gives the place of the mock instead.
    pub fn location(&self) -> &'static Location<'static> {
        self.entry.location
    }

    /// A copy of what it returned. Fails unless the outcome is [`Outcome::Returned`].
    #[track_caller]
    pub fn returned(&self) -> Recorded<Returned> {
        match &self.entry.returned {
            Some(value) => Recorded::new(LoggedField { value: value.clone(), name: "returned()", can_capture: false }),
            None => abandon(&format!("this call has not returned, so check its `outcome()` first:\n    {self:?}")),
        }
    }
}

impl<Returned: ?Sized> fmt::Debug for Call<Returned> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&line::logged(&self.slot.name(), &self.entry, line::Detail::of(f)))
    }
}
