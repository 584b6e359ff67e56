//! `withf` takes `&T` for a `&T`, and `when` takes `&&T`.
use mockall::automock;

#[derive(Clone, PartialEq)]
struct Frame {
    id: u8,
}

#[automock]
trait Link {
    fn send(&self, frame: &Frame, name: &str, retries: u8) -> u8;
    fn fill(&self, buffer: &mut [u8], limit: &u8) -> u8;
}

fn is_last(frame: &Frame, _: &str, _: &u8) -> bool {
    frame.id == 9
}

#[test]
fn shared_references() {
    let mut link = MockLink::new();
    let named = |wanted: &'static str| move |_: &Frame, name: &str, _: &u8| name == wanted;
    link.expect_send().withf(|frame, name, retries| frame.id == 1 && name.is_empty() && *retries == 0).return_const(1);
    link.expect_send().withf(|frame, name, _| *frame == Frame { id: 2 } && name == "b").return_const(2);
    link.expect_send().withf(|frame: &Frame, _: &str, _| frame.clone() == Frame { id: 3 }).return_const(3);
    link.expect_send().withf(|Frame { id }, _, &retries| *id == retries).return_const(4);
    link.expect_send().withf(is_last).return_const(5);
    link.expect_send().withf(named("f")).return_const(6);
    let calls = [(1, "", 0), (2, "b", 0), (3, "", 0), (4, "", 4), (9, "", 0), (8, "f", 0)];
    assert_eq!(calls.map(|(id, name, retries)| link.send(&Frame { id }, name, retries)), [1, 2, 3, 4, 5, 6]);
}

#[test]
fn mutable_references() {
    let mut link = MockLink::new();
    link.expect_fill().withf(|buffer, &limit| buffer == [limit]).return_const(1);
    link.expect_fill().withf(|buffer: &[u8], _| buffer[0] == 7).returning(|buffer, limit| {
        buffer[0] = *limit;
        2
    });
    let mut buffer = [7];
    assert_eq!([link.fill(&mut buffer, &3), link.fill(&mut buffer, &3)], [2, 1]);
}
