//! A test's own trait may give recorders a name that mocky otherwise refuses.

use mocky::{Recorder, Signature};

use crate::support::*;

trait PythonNames {
    fn assert_not_called(&self);
}

impl<S: Signature> PythonNames for Recorder<S> {
    fn assert_not_called(&self) {
        self.assert_never();
    }
}

#[test]
fn a_method_of_the_tests_own_wins_over_a_refused_name() {
    let shop = MockShop::new();
    shop.place.assert_not_called();
    shop.place("ada", &order("tea", 1));
    assert_panics("expected no calls", || shop.place.assert_not_called());
}
