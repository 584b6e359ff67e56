//! `impl Trait + 'static` arguments, which `of` can name.

use std::fmt::Debug;

use mocky::mocky;

use crate::support::*;

trait Request<T> {}

#[derive(Debug, PartialEq)]
struct Ping(u32);
impl Request<Ping> for Ping {}
impl Request<Ping> for u32 {}

#[mocky]
trait Client {
    fn ping(&self, request: impl Request<Ping> + 'static) -> u32;
    fn pair(&self, key: &str, one: &(impl Debug + ?Sized + 'static), other: impl Clone + Debug + Send + 'static)
    -> u32;
    fn mixed<T: 'static>(&self, request: impl Request<Ping> + 'static) -> T;
    async fn later(&self, request: impl Request<Ping> + Send + 'static) -> u32;
}

#[tokio::test]
async fn of_names_the_type() {
    let client = MockClient::new();
    client.ping.returns(0);
    client.ping.of::<Ping>().answers(|request| request.0);
    client.ping.of().when(|request: &u32| *request > 5).answers(|request| request * 2);
    client.ping.of::<Ping>().with(Ping(9)).returns(90);
    client.later.of::<Ping>().answers_async(async |request| request.0);
    assert_eq!([client.ping(Ping(3)), client.ping(6), client.ping(1), client.later(Ping(4)).await], [3, 12, 0, 4]);
    assert_eq!((client.ping(Ping(9)), client.ping.count(), client.ping.of::<Ping>().count()), (90, 4, 2));
    assert_call_fails(&client, ".of::<u32>()", || futures::executor::block_on(client.later(1)));
}

#[test]
fn several_are_named_in_order() {
    let client = MockClient::new();
    client.pair.answers(|_, one, other| format!("{one:?}{other:?}").len() as u32);
    client.pair.of::<str, Order>().answers(|key, one, other| (key.len() + one.len()) as u32 + other.count);
    assert_eq!([client.pair("a", "bc", order("d", 4)), client.pair("a", &1, 23)], [7, 3]);
    assert_eq!(client.pair.of::<str, Order>().last().other, order("d", 4));
}

#[test]
fn beside_a_named_parameter_of_mirrors_the_turbofish() {
    let client = MockClient::new();
    client.mixed.of::<u8>().returns(1);
    assert_eq!(client.mixed::<u8>(Ping(1)), 1);
}

#[mocky]
trait Pinger {
    fn ping(&self, request: impl Request<Ping> + 'static) -> u32;
}

struct Offline;

#[mocky::spy]
impl Pinger for Offline {
    fn ping(&self, _request: impl Request<Ping> + 'static) -> u32 {
        0
    }
}

#[mocky::spy]
fn send(_request: impl Request<Ping> + 'static) -> u32 {
    0
}

#[test]
fn wrappers_and_spies_have_it() {
    let (wrapper, method, function) = (MockPinger::wrapping(Offline), Offline::spy_ping(), spy_send());
    wrapper.ping.of::<Ping>().answers(|request| request.0);
    method.of::<u32>().answers(|request| request);
    function.of::<Ping>().answers(|request| request.0);
    assert_eq!([wrapper.ping(Ping(1)), wrapper.ping(2), send(Ping(3)), send(4)], [1, 2, 3, 0]);
}
