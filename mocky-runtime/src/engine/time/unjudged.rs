//! The calls that have begun, and may yet turn out to have no answer.

/// Their numbers. There is seldom more than one, and that needs no list.
#[derive(Default)]
pub(crate) struct Unjudged {
    newest: Option<usize>,
    /// Those that were still unjudged when a later call began.
    overtaken: Vec<usize>,
}

impl Unjudged {
    pub(crate) fn add(&mut self, number: usize) {
        if let Some(earlier) = self.newest {
            self.overtaken.push(earlier);
        }
        self.newest = Some(number);
    }

    pub(crate) fn remove(&mut self, number: usize) {
        match self.newest {
            Some(newest) if newest == number => self.newest = None,
            _ => self.overtaken.retain(|other| *other != number),
        }
    }

    pub(crate) fn has_any_before(&self, number: usize) -> bool {
        self.overtaken.iter().chain(&self.newest).any(|own| *own < number)
    }
}
