use std::cell::Cell;
use std::fmt::Display;
use std::rc::Rc;

#[derive(Debug, PartialEq)]
enum Fault {
    Busy,
}

#[mocky::mocky(strict)]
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
    let device = MockDevice::new();
    device.name.returns("disk".into());
    device.size.returns(7u8.into());
    device.kind.returns("block");
    device.r#type.returns(Some(1));
    assert_eq!((device.name(), device.size(), device.kind(), device.r#type()), ("disk".into(), 7, "block", Some(1)));
}

#[test]
fn closures_that_only_name_a_value_become_values() {
    let (device, name) = (MockDevice::new(), String::from("disk"));
    device.send.times(1).returns(Err(Fault::Busy));
    device.send.times(2).answers(|_| Err(Fault::Busy));
    device.send.times(..).returns_ok(());
    device.name.returns_once(name);
    assert_eq!([0; 5].map(|byte| device.send(byte).is_ok()), [false, false, false, true, true]);
    assert_eq!(device.name(), "disk");
}

#[test]
fn closures_keep_their_state() {
    let mut size = 0;
    let device = MockDevice::new();
    device.size.answers(move || {
        size += 1;
        size
    });
    device.name.answers_once(String::new);
    device.bytes.answers(|| Box::new(1..3));
    assert_eq!((device.size(), device.size(), device.name(), device.bytes().count()), (1, 2, String::new(), 2));
}

#[test]
fn references_are_lent() {
    let mut device = MockDevice::new();
    device.label.lends::<String>("boot".into());
    device.shown.lends::<Box<dyn Display>>(Box::new(5));
    device.buffer.times(2).lends(vec![1]);
    device.buffer.times(..).answers(|| Box::leak(Box::new(vec![9])));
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
    let device = MockDevice::new();
    device.shared.times(1).returns(Rc::new(1));
    device.shared.record_values(false).times(..).answers_once_local(move || Rc::new(*last));
    device.send.when_local(move |byte| *byte == *wanted).answers_local(move |_| Ok(counted.set(1)));
    assert_eq!((*device.shared(), *device.shared(), device.send(8), calls.get()), (1, 3, Ok(()), 1));
}
