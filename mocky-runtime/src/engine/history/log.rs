//! One recorder's calls, packed so that a call costs a few words.

use std::any::TypeId;
use std::borrow::Cow;
use std::panic::Location;
use std::sync::Arc;

use crate::value::Value;
use crate::value::log::scalar::{Kind, Scalar};
use crate::value::log::snapshot::Snapshot;

/// How far a call has got.
///
/// ```
/// let double = mocky::function!(fn(n: u8) -> u8);
/// double.answers(|n| n * 2);
/// double.as_fn()(4);
/// assert_eq!(double.call(0).outcome(), mocky::Outcome::Returned);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Outcome {
    /// It has begun and not finished.
    Running,
    /// It finished with a value.
    Returned,
    /// It panicked, by a failure or as scripted.
    Panicked,
    /// Its future was dropped before it finished.
    Cancelled,
}

/// What sets a call apart besides its arguments.
#[derive(Clone, Copy, Default)]
pub struct Origin {
    /// The address of a spied method's receiver.
    pub receiver: Option<usize>,
    /// The type arguments of a generic method.
    pub instantiation: Option<Instantiation>,
}

/// The identity of a generic method's arguments.
#[derive(Clone, Copy)]
pub struct Instantiation {
    pub(crate) id: TypeId,
    pub(crate) key_name: &'static str,
}

impl Instantiation {
    /// `Key` is a generated struct with the method's own parameters.
    pub fn of<Key: 'static>() -> Self {
        Self { id: TypeId::of::<Key>(), key_name: std::any::type_name::<Key>() }
    }
}

/// A call, copied out of the log so that users' code can look at it with no lock held.
#[derive(Clone)]
pub(crate) struct Entry {
    pub(crate) index: usize,
    pub(crate) seq: u64,
    pub(crate) location: &'static Location<'static>,
    pub(crate) origin: Option<Origin>,
    pub(crate) arguments: Vec<Value<'static>>,
    pub(crate) outcome: Outcome,
    pub(crate) returned: Option<Value<'static>>,
}

/// Two words.
#[derive(Clone, Copy)]
enum Cell {
    /// A call's tick, in the seven bytes beside the tag, and where it was made.
    Begun(u8, u16, u32, &'static Location<'static>),
    Scalar(Kind, u64),
    Text(u32, usize),
    Snapshot(usize),
    Withheld,
    Unreturned(Outcome),
}

/// Where a row has its result and its arguments. It starts with a [`Cell::Begun`].
const RESULT: usize = 1;
const ARGUMENTS: usize = 2;

#[derive(Default)]
pub(crate) struct Log {
    /// The rows follow each other in one allocation.
    cells: Vec<Cell>,
    rows: usize,
    /// A row has this many cells.
    width: usize,
    /// [`Cell::Text`] points into this.
    text: String,
    /// [`Cell::Snapshot`] points into this.
    snapshots: Vec<Arc<Snapshot>>,
    /// There is one for each row, or none at all.
    origins: Vec<Origin>,
    /// An assertion covers all rows before this one.
    asserted_before: usize,
    /// It may also cover single rows after those.
    asserted: Vec<bool>,
}

impl Log {
    pub(crate) fn len(&self) -> usize {
        self.rows
    }

    pub(crate) fn push(
        &mut self,
        seq: u64,
        location: &'static Location<'static>,
        origin: Option<Origin>,
        arguments: &[Value<'_>],
    ) {
        if self.rows == 0 {
            self.width = ARGUMENTS + arguments.len();
            self.cells = Vec::with_capacity(4 * self.width);
        }
        self.rows += 1;
        self.cells.push(Cell::Begun((seq >> 48) as u8, (seq >> 32) as u16, seq as u32, location));
        self.cells.push(Cell::Unreturned(Outcome::Running));
        for argument in arguments {
            let cell = self.pack(argument);
            self.cells.push(cell);
        }
        self.origins.extend(origin);
    }

    pub(crate) fn finish(&mut self, index: usize, result: Result<&Value<'_>, Outcome>) {
        let cell = match result {
            Ok(value) => self.pack(value),
            Err(outcome) => Cell::Unreturned(outcome),
        };
        self.cells[index * self.width + RESULT] = cell;
    }

    pub(crate) fn arguments(&self, index: usize) -> impl Iterator<Item = Value<'static>> {
        self.row(index)[ARGUMENTS..].iter().filter_map(|cell| self.unpack(*cell))
    }

    fn row(&self, index: usize) -> &[Cell] {
        &self.cells[index * self.width..][..self.width]
    }

    pub(crate) fn entry(&self, index: usize) -> Option<Entry> {
        if index >= self.rows {
            return None;
        }
        let row = self.row(index);
        let (seq, location) = self.beginning(index);
        Some(Entry {
            index,
            seq,
            location,
            origin: self.origins.get(index).copied(),
            arguments: self.arguments(index).collect(),
            outcome: if let Cell::Unreturned(outcome) = row[RESULT] { outcome } else { Outcome::Returned },
            returned: self.unpack(row[RESULT]),
        })
    }

    pub(crate) fn seq(&self, index: usize) -> u64 {
        self.beginning(index).0
    }

    /// The first row whose call began after this tick.
    pub(crate) fn first_after(&self, seq: u64) -> usize {
        let mut low = 0;
        let mut high = self.rows;
        while low < high {
            let middle = low.midpoint(high);
            if self.seq(middle) > seq { high = middle } else { low = middle + 1 }
        }
        low
    }

    fn beginning(&self, index: usize) -> (u64, &'static Location<'static>) {
        let Cell::Begun(high, middle, low, location) = self.cells[index * self.width] else {
            unreachable!("every call of a recorder has as many arguments")
        };
        (u64::from(high) << 48 | u64::from(middle) << 32 | u64::from(low), location)
    }

    pub(crate) fn is_asserted(&self, index: usize) -> bool {
        index < self.asserted_before || self.asserted.get(index) == Some(&true)
    }

    pub(crate) fn mark_asserted_before(&mut self, row: usize) {
        self.asserted_before = row.clamp(self.asserted_before, self.rows);
    }

    pub(crate) fn mark_asserted(&mut self, indices: &[usize]) {
        self.asserted.resize(self.rows, false);
        for &index in indices.iter().filter(|&&index| index < self.rows) {
            self.asserted[index] = true;
        }
    }

    fn pack(&mut self, value: &Value<'_>) -> Cell {
        match value {
            Value::Scalar(scalar) => Cell::Scalar(scalar.kind, scalar.bits),
            Value::Text(text) => self.pack_text(text),
            Value::Withheld => Cell::Withheld,
            Value::Snapshot(snapshot) => {
                let all = &mut self.snapshots;
                all.push(Arc::clone(snapshot));
                Cell::Snapshot(all.len() - 1)
            }
        }
    }

    fn pack_text(&mut self, text: &str) -> Cell {
        if text.len() > u32::MAX as usize {
            return self.pack(&Value::unseen("text of over 4 GiB"));
        }
        let all = &mut self.text;
        let start = all.len();
        all.push_str(text);
        Cell::Text(text.len() as u32, start)
    }

    fn unpack(&self, cell: Cell) -> Option<Value<'static>> {
        Some(match cell {
            Cell::Scalar(kind, bits) => Value::Scalar(Scalar { kind, bits }),
            Cell::Text(len, start) => Value::Text(Cow::Owned(self.text[start..][..len as usize].to_owned())),
            Cell::Snapshot(index) => Value::Snapshot(Arc::clone(&self.snapshots[index])),
            Cell::Withheld => Value::Withheld,
            Cell::Begun(..) | Cell::Unreturned(_) => return None,
        })
    }
}
