//! Answering with another mock.

use std::any::Any;
use std::sync::{Arc, Weak};

use super::chain::Lasting;
use super::closures::add_stub;
use crate::api::recorder::Recorder;
use crate::api::recorder::mode::Answerable;
use crate::engine::state::double::Double;
use crate::engine::stubs::stub::{Answer, MockAnswer, Uses};
use crate::typed::mock::doubles::{Mock, named_by};
use crate::typed::mock::handle::{Handle, Purpose};
use crate::typed::results::lending::NoLoan;
use crate::typed::results::mocks::HoldsMock;
use crate::typed::signatures::signature::Signature;
use crate::value::erased::fill;
use crate::value::store::{Lease, Store};

/// The mock that a stub gives handles of.
struct Returned {
    double: Weak<Double>,
    /// It keeps that mock alive and its counts open. A mock that returns itself has none, which would be a cycle.
    _owner: Option<Handle>,
}

fn handle_of<Other: Mock>(lease: &Lease<'_>, purpose: Purpose) -> Option<Other> {
    Some(Other::__assemble(Handle::of(lease.get::<Returned>().double.upgrade()?, purpose)))
}

fn make<Other: Mock, R: HoldsMock<Other, Objects, Path> + 'static, Objects, Path>(
    lease: &mut Lease<'_>,
    out: &mut dyn Any,
) {
    if out.is::<Option<R>>() {
        handle_of(lease, Purpose::Value).into_iter().for_each(|mock| fill(out, R::__hold(mock)));
    } else if let Some((mock, loan)) = handle_of(lease, Purpose::Internal).zip(R::__LOAN) {
        // What is lent lives as long as the lender, and must not keep the counts open.
        fill(out, loan(mock));
    }
}

impl<S: Signature, M: Answerable> Recorder<S, M> {
    /// Answers every call with a handle of `mock`, which may be this very mock.
    ///
    /// The result may be the mock's own type or a trait object, in a `Box`, `Arc`, `Rc` or reference, or an
    /// `impl Trait`. That may be alone, or in a `Result` or `Option`.
    ///
    /// ```
    /// #[mocky::mocky]
    /// trait Connection {
    ///     fn ping(&self);
    /// }
    ///
    /// #[mocky::mocky]
    /// trait Pool {
    ///     fn get(&self) -> std::io::Result<Box<dyn Connection>>;
    /// }
    ///
    /// let pool = MockPool::new();
    /// let connection = MockConnection::new();
    /// pool.get.returns_mock(&connection);
    ///
    /// pool.get().unwrap().ping();
    /// pool.get().unwrap().ping();
    /// connection.ping.assert_times(2);
    /// ```
    #[track_caller]
    pub fn returns_mock<Other: Mock, Path>(&self, mock: &Other) -> &Lasting<'_, S, M>
    where
        S::Output: HoldsMock<Other, S::Objects, Path>,
    {
        for double in named_by(mock) {
            let is_other = !Arc::ptr_eq(&double, &self.__slot.double);
            let returned = Returned {
                double: Arc::downgrade(&double),
                _owner: is_other.then(|| Handle::of(Arc::clone(&double), Purpose::Value)),
            };
            let can_lend = typeid::of::<S::Lending>() != typeid::of::<NoLoan>();
            let answer = MockAnswer {
                name: Other::__INFO.name,
                store: Store::Shared(Box::new(returned)),
                make: make::<Other, S::Output, S::Objects, Path>,
                is_lent: can_lend && S::Output::__LOAN.is_some(),
            };
            add_stub(&self.__slot, &self.mode, "returns_mock", Uses::Many, Answer::Mock(answer));
        }
        self
    }
}
