//! Each test has a type of its own, since mockall's static expectations are shared by all threads.
use mockall::predicate::eq;

mod net {
    pub struct Client;

    #[cfg_attr(test, mockall::automock, allow(dead_code))]
    impl Client {
        pub fn new(_port: u16) -> Self { Self }
        pub fn version() -> u8 { 0 }
        pub fn unused() -> u8 { 0 }
        pub fn ping(&self) -> u8 { 0 }
    }
}

#[mockall_double::double]
use net::Client;

#[test]
fn the_contexts_of_a_type_share_a_guard() {
    let made = Client::new_context();
    made.expect().with(eq(80)).returning(|_| {
        let mut client = Client::default();
        client.expect_ping().once().return_const(7);
        client
    });
    let context = Client::version_context();
    context.expect().once().return_const(1);
    let unused = Client::unused_context();
    unused.expect().return_const(0);
    assert_eq!(Client::version(), 1);
    context.checkpoint();
    context.expect().return_const(2);
    assert_eq!((Client::new(80).ping(), Client::version()), (7, 2));
}

mockall::mock! { Clock { fn now() -> u64; } }
mockall::mock! { Timer { fn now() -> u64; } }
mockall::mock! { Dial { fn now() -> u64; } }

#[test]
#[should_panic]
fn a_context_checks_as_it_drops() {
    let context = MockClock::now_context();
    context.expect().times(2).return_const(1u64);
    MockClock::now();
}

#[test]
fn a_context_holds_on_other_threads() {
    let context = MockTimer::now_context();
    context.expect().return_const(3u64);
    assert_eq!(std::thread::spawn(MockTimer::now).join().unwrap(), 3);
}

fn frozen() -> __mock_MockDial::__now::Context {
    let context = MockDial::now_context();
    context.expect().once().return_const(4u64);
    context
}

#[test]
fn a_helper_gives_a_context() {
    let context = frozen();
    context.expect().return_const(5u64);
    assert_eq!([MockDial::now(), MockDial::now()], [4, 5]);
}

mockall::mock! { Port { fn open() -> Self; fn close(&self); } }

#[test]
#[should_panic]
fn an_instance_from_a_constructor_checks_its_own_counts() {
    let context = MockPort::open_context();
    context.expect().returning(|| {
        let mut port = MockPort::new();
        port.expect_close().once().return_const(());
        port
    });
    MockPort::open();
}

mockall::mock! { Radio { fn band() -> u8; fn volume() -> u8; } }

#[test]
#[should_panic(expected = "MockRadio::volume(): No matching expectation found")]
fn a_shared_guard_forgets_the_contexts_that_ended() {
    let band = MockRadio::band_context();
    band.expect().once().return_const(1);
    {
        let volume = MockRadio::volume_context();
        volume.expect().return_const(2);
        assert_eq!(MockRadio::band() + MockRadio::volume(), 3);
    }
    drop(band);
    MockRadio::volume();
}
