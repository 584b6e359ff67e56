use std::cell::Cell;
use std::fmt::Display;
use std::rc::Rc;

#[derive(Debug, PartialEq)]
enum Fault {
    Busy,
}

#[mockall::automock]
trait Device {
    fn name(&self) -> String;
    fn size(&self) -> u64;
    fn send(&self, byte: u8) -> Result<(), Fault>;
    fn label(&self) -> &str;
    fn shown(&self) -> &dyn Display;
    fn kind(&self) -> &'static str;
    fn buffer(&mut self) -> &mut Vec<u8>;
    fn shared(&self) -> Rc<u8>;
    fn bytes(&self) -> impl Iterator<Item = u8>;
    fn r#type(&self) -> Option<u8>;
}

#[test]
fn constants_are_converted() {
    let mut device = MockDevice::new();
    device.expect_name().return_const("disk");
    device.expect_size().return_const(7u8);
    device.expect_kind().return_const("block");
    device.expect_type().return_const(Some(1));
    assert_eq!((device.name(), device.size(), device.kind(), device.r#type()), ("disk".into(), 7, "block", Some(1)));
}

#[test]
fn closures_that_only_name_a_value_become_values() {
    let (mut device, name) = (MockDevice::new(), String::from("disk"));
    device.expect_send().times(1).returning(|_| Err(Fault::Busy));
    device.expect_send().times(2).returning(|_| Err(Fault::Busy));
    device.expect_send().returning(|_byte| Ok(()));
    device.expect_name().return_once(move || name);
    assert_eq!([0; 5].map(|byte| device.send(byte).is_ok()), [false, false, false, true, true]);
    assert_eq!(device.name(), "disk");
}

#[test]
fn closures_keep_their_state() {
    let mut size = 0;
    let mut device = MockDevice::new();
    device.expect_size().returning(move || {
        size += 1;
        size
    });
    device.expect_name().return_once(String::new);
    device.expect_bytes().returning(|| Box::new(1..3));
    assert_eq!((device.size(), device.size(), device.name(), device.bytes().count()), (1, 2, String::new(), 2));
}

#[test]
fn references_are_lent() {
    let mut device = MockDevice::new();
    device.expect_label().return_const("boot".into());
    device.expect_shown().return_const(Box::new(5));
    device.expect_buffer().times(2).return_var(vec![1]);
    device.expect_buffer().returning(|| vec![9]);
    device.buffer().push(2);
    assert_eq!(device.buffer(), &[1, 2]);
    device.buffer().push(2);
    assert_eq!(device.buffer(), &[9]);
    assert_eq!(format!("{} {}", device.label(), device.shown()), "boot 5");
}

#[test]
fn single_threaded_forms_take_what_is_not_send() {
    let (calls, last) = (Rc::new(Cell::new(0)), Rc::new(3));
    let (counted, wanted) = (calls.clone(), Rc::new(8));
    let mut device = MockDevice::new();
    device.expect_shared().once().return_const_st(Rc::new(1));
    device.expect_shared().return_once_st(move || Rc::new(*last));
    device.expect_send().withf_st(move |byte| *byte == *wanted).returning_st(move |_| Ok(counted.set(1)));
    assert_eq!((*device.shared(), *device.shared(), device.send(8), calls.get()), (1, 3, Ok(()), 1));
}
