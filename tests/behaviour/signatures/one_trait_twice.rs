//! Two impls of one generic trait on one mock.

struct Open;
struct CloseAll;

trait Receive<Message> {
    fn take(&self, message: Message) -> u8;
}

trait Inbox {
    fn take(&self) -> u8;
}

mocky::mock! {
    struct MockValve;
    impl Receive<Open> for MockValve {
        fn take(&self, message: Open) -> u8;
    }
    impl Receive<Vec<CloseAll>> for MockValve {
        fn take(&self, message: Vec<CloseAll>) -> u8;
    }
}

#[test]
fn each_recorder_is_named_with_its_type_arguments() {
    let valve = MockValve::new();
    valve.receive_open_take.returns(1);
    valve.receive_vec_close_all_take.returns(2);

    assert_eq!([valve.take(Open), valve.take(vec![CloseAll])], [1, 2]);
}

mocky::mock! {
    struct MockGate;
    impl Receive<Open> for MockGate {
        fn take(&self, message: Open) -> u8;
    }
    impl Receive<CloseAll> for MockGate {
        #[mocky(name = close)]
        fn take(&self, message: CloseAll) -> u8;
    }
    impl Inbox for MockGate {
        fn take(&self) -> u8;
    }
}

#[test]
fn the_arguments_are_left_out_where_the_traits_name_is_enough() {
    let gate = MockGate::new();
    gate.receive_take.returns(1);
    gate.close.returns(2);
    gate.inbox_take.returns(3);

    assert_eq!([Receive::take(&gate, Open), Receive::take(&gate, CloseAll), Inbox::take(&gate)], [1, 2, 3]);
}
