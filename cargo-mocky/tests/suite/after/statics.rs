//! Each test has a type of its own, since mockall's static expectations are shared by all threads.

mod net {
    pub struct Client;

    #[cfg_attr(test, mocky::mocky(strict), allow(dead_code))]
    impl Client {
        pub fn new(_port: u16) -> Self { Self }
        pub fn version() -> u8 { 0 }
        pub fn unused() -> u8 { 0 }
        pub fn ping(&self) -> u8 { 0 }
    }
}

#[cfg_attr(test, mocky::double)]
use net::Client;

#[test]
fn the_contexts_of_a_type_share_a_guard() {
    let client_class = mocky::class::<Client>();
    client_class.new.with(80).times(..).answers(|_| {
        let client = Client::default();
        client.ping.times(1).returns(7);
        client
    });
    client_class.version.times(1).returns(1);
    client_class.unused.times(..).returns(0);
    assert_eq!(Client::version(), 1);
    client_class.version.verify();
    client_class.version.reset();
    client_class.version.times(..).returns(2);
    assert_eq!((Client::new(80).ping(), Client::version()), (7, 2));
}

mocky::mock! { #[mocky(strict)] struct MockClock; impl MockClock { fn now() -> u64; } }
mocky::mock! { #[mocky(strict)] struct MockTimer; impl MockTimer { fn now() -> u64; } }
mocky::mock! { #[mocky(strict)] struct MockDial; impl MockDial { fn now() -> u64; } }

#[test]
#[should_panic]
fn a_context_checks_as_it_drops() {
    let context = mocky::class::<MockClock>();
    context.now.times(2).returns(1u64);
    MockClock::now();
}

#[mocky::isolated]
#[test]
fn a_context_holds_on_other_threads() {
    let context = mocky::class::<MockTimer>();
    context.now.times(..).returns(3u64);
    assert_eq!(std::thread::spawn(MockTimer::now).join().unwrap(), 3);
}

fn frozen() -> mocky::Class<MockDial> {
    let context = mocky::class::<MockDial>();
    context.now.times(1).returns(4u64);
    context
}

#[test]
fn a_helper_gives_a_context() {
    let context = frozen();
    context.now.times(..).returns(5u64);
    assert_eq!([MockDial::now(), MockDial::now()], [4, 5]);
}

mocky::mock! { #[mocky(strict)] struct MockPort; impl MockPort { fn open() -> Self; fn close(&self); } }

#[test]
#[should_panic]
fn an_instance_from_a_constructor_checks_its_own_counts() {
    let context = mocky::class::<MockPort>();
    context.open.times(..).answers(|| {
        let port = MockPort::new();
        port.close.times(1);
        port
    });
    MockPort::open();
}

mocky::mock! { #[mocky(strict)] struct MockRadio; impl MockRadio { fn band() -> u8; fn volume() -> u8; } }

#[test]
#[should_panic(expected = "MockRadio::volume() has no answer")]
fn a_shared_guard_forgets_the_contexts_that_ended() {
    let radio_class = mocky::class::<MockRadio>();
    radio_class.band.times(1).returns(1);
    {
        radio_class.volume.times(..).returns(2);
        assert_eq!(MockRadio::band() + MockRadio::volume(), 3);
        radio_class.volume.verify();
        radio_class.volume.reset();
    }
    radio_class.band.verify();
    radio_class.band.reset();
    MockRadio::volume();
}
