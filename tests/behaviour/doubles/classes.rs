use std::rc::Rc;
use std::sync::Arc;

use mocky::{class, mocky};

use crate::support::*;

type Attempt<T> = Result<T, String>;

struct Client;

#[mocky]
#[allow(dead_code)]
impl Client {
    fn new(host: &str) -> Self {
        _ = host;
        Client
    }
    fn connect() -> Attempt<Client> {
        Ok(Client)
    }
    fn pooled() -> Option<Arc<Self>> {
        None
    }
    fn boxed() -> Box<Self> {
        Box::new(Client)
    }
    async fn counted() -> std::io::Result<Rc<Self>> {
        Ok(Rc::new(Client))
    }
    fn version() -> u8 {
        1
    }
    fn ping(&self, size: u8) -> u8 {
        size
    }
}

#[tokio::test]
async fn every_form_of_constructor_builds_the_next_instance() {
    let clients = class::<MockClient>();
    (0..5).for_each(|index| _ = clients.instance(index).ping.returns(index as u8));
    let pings = [
        MockClient::new("a").ping(0),
        MockClient::connect().unwrap().ping(0),
        MockClient::pooled().unwrap().ping(0),
        MockClient::boxed().ping(0),
        MockClient::counted().await.unwrap().ping(0),
    ];
    assert_eq!((pings, clients.count()), ([0, 1, 2, 3, 4], 5));
    assert_eq!(clients.instance(0).new.first().host, "a");
    clients.instance(1).new.assert_never();
}

#[test]
fn an_instance_overrides_every_in_either_order_and_each_has_its_own_queue() {
    let clients = class::<MockClient>();
    let early = MockClient::new("early");
    clients.instance(1).ping.returns(1);
    clients.every(|client| {
        client.ping.returns(0).returns_once(9);
    });
    clients.instance(2).ping.returns(2);
    let pings = [early, MockClient::new("b"), MockClient::new("c")].map(|client| [client.ping(0), client.ping(0)]);
    assert_eq!(pings, [[9, 0], [9, 1], [9, 2]]);
    mocky::assert_stubs_used(&clients);
}

#[test]
fn a_failed_constructor_builds_nothing() {
    let clients = class::<MockClient>();
    clients.connect.returns_once(Err("refused".into()));
    clients.instance(0).ping.returns(7);
    assert_eq!((MockClient::connect().unwrap_err(), clients.count()), ("refused".into(), 0));
    assert_eq!((MockClient::connect().unwrap().ping(0), clients.count()), (7, 1));
}

#[test]
fn a_mock_that_a_stub_supplies_becomes_the_instance() {
    let (clients, own) = (class::<MockClient>(), MockClient::default());
    clients.connect.returns_ok(own.clone());
    clients.boxed.answers(|| Box::new(MockClient::new("inner")));
    own.ping.returns(3);
    assert_eq!(MockClient::connect().unwrap().ping(1), 3);
    MockClient::boxed();
    clients.instance(0).ping.with(1).assert_once();
    assert_eq!(clients.count(), 2);
}

#[test]
fn without_a_guard_a_constructor_builds_and_a_static_fails() {
    let client = MockClient::new("a");
    client.ping.returns(1);
    assert_eq!((client.ping(0), client.new.first().host.as_str()), (1, "a"));
    assert_panics("no class guard is alive on this thread", MockClient::version);
    assert_panics("mocky::class::<MockClient>()", || _ = client.version.returns(1));
    assert_panics("mocky::class::<MockClient>()", || client.version.assert_never());
}

#[test]
fn an_instance_method_is_refused_on_the_class() {
    let clients = class::<MockClient>();
    assert_panics("class.every", || _ = clients.ping.returns(1));
    assert_panics("class.instance(i)", || clients.ping.assert_never());
}

#[test]
fn a_query_on_an_instance_never_built_fails() {
    let clients = class::<MockClient>();
    MockClient::new("a");
    assert_panics("MockClient[1] was never built", || clients.instance(1).ping.assert_never());
    assert_panics("never built", || clients.instance(1).ping.count());
    assert_panics("never built", || mocky::assert_no_other_calls(clients.instance(1)));
}

#[test]
fn reset_forgets_instances_and_their_descriptions() {
    let clients = class::<MockClient>();
    clients.every(|client| _ = client.ping.returns(1));
    MockClient::new("a");
    mocky::reset(&clients);
    assert_eq!((clients.count(), clients.new.count()), (0, 0));
    assert_call_fails(&clients, "class.instance(0).ping", || std::mem::ManuallyDrop::new(MockClient::new("b")).ping(0));
}

#[test]
fn whole_operations_cover_the_instances() {
    let clients = class::<MockClient>();
    mocky::lenient(&clients);
    mocky::named(&clients, "pool");
    MockClient::new("a").ping(1);
    assert_eq!(
        mocky::explain(&clients).to_string(),
        "1. pool::new(host: \"a\") -> MockClient\n2. pool[0].ping(size: 1) -> 0\n"
    );
    clients.instance(0).new.assert_once();
    assert_panics("pool[0].ping", || mocky::assert_no_other_calls(&clients));
    clients.instance(0).ping.assert_once();
    mocky::assert_no_other_calls(&clients);
}

#[test]
fn a_second_guard_covers_the_first() {
    let outer = class::<MockClient>();
    outer.version.returns(1);
    let inner = class::<MockClient>();
    inner.version.returns(2);
    assert_eq!(MockClient::version(), 2);
    drop(inner);
    assert_eq!(MockClient::version(), 1);
}

#[test]
fn a_guard_that_was_stubbed_for_nothing_fails() {
    assert_panics("no call and no query", || _ = class::<MockClient>().version.returns(1));
    assert_panics("no call and no query", || class::<MockClient>().every(|_| {}));
    assert_panics("no call and no query", || _ = class::<MockClient>().instance(0).ping.returns(1));

    let asked = class::<MockClient>();
    asked.version.returns(1);
    assert_eq!(asked.count(), 0);
}

#[mocky]
trait Factory: Sized {
    fn with_size(size: u8) -> Self;
    fn standard() -> Self {
        Self::with_size(4)
    }
}

#[test]
fn a_provided_constructor_runs_its_body_and_counts_once() {
    let factories = class::<MockFactory>();
    MockFactory::standard();
    assert_eq!((factories.count(), *factories.instance(0).with_size.first().size), (1, 4));
    factories.standard.assert_once();
}

#[test]
fn instances_may_be_described_in_any_order_and_far_ahead() {
    let clients = class::<MockClient>();
    for index in [2, usize::MAX, 0, 3] {
        clients.instance(index).ping.returns(index as u8);
    }
    clients.instance(2).ping.with(1).returns(20);
    clients.every(|client| _ = client.ping.returns(9));
    let built = [(); 4].map(|()| MockClient::new("a"));
    assert_eq!(built.each_ref().map(|client| client.ping(0)), [0, 9, 2, 3]);
    assert_eq!(built[2].ping(1), 20);
}
