//! Traits that are named like std's.

use mocky::mocky;

trait Read {
    fn sensor(&self) -> u8;
}

trait Display {
    fn width(&self) -> u8;
}

trait Iterator {
    type Item;
    fn only(&self) -> Self::Item;
}

trait Debug {
    fn step(&self) -> u8;
}

#[derive(Clone, std::fmt::Debug, PartialEq)]
struct Device(u8);

impl Read for Device {
    fn sensor(&self) -> u8 {
        self.0
    }
}

impl Read for Box<dyn Read> {
    fn sensor(&self) -> u8 {
        (**self).sensor()
    }
}

impl Display for Device {
    fn width(&self) -> u8 {
        self.0
    }
}

impl Iterator for Device {
    type Item = u8;
    fn only(&self) -> u8 {
        self.0
    }
}

#[mocky]
trait Bench {
    fn probe(&self, device: impl Read) -> impl Read;
    fn show(&self, screen: impl r#Display + std::fmt::Debug);
    fn keep<S: r#Display + 'static>(&self, screen: S) -> u8;
    fn drain<I: r#Iterator<Item = u8> + 'static>(&self, items: I) -> u8;
    #[mocky(returns = Device)]
    fn screen(&self) -> impl Display;
}

#[test]
fn a_bare_read_is_not_taken_for_the_one_in_io() {
    let bench = MockBench::new();
    bench.probe.answers(|_| Box::new(Device(2)));
    assert_eq!(bench.probe(Device(1)).sensor(), 2);
}

#[test]
fn a_raw_bound_is_not_used_as_stds() {
    let bench = MockBench::new();
    bench.keep.of::<Device>().answers(|screen| screen.width());
    bench.drain.of::<Device>().answers(|items| items.only());
    bench.show(Device(1));

    assert_eq!((bench.keep(Device(2)), bench.drain(Device(3))), (2, 3));
    assert_eq!(format!("{:?}", bench.show.last().screen), "Device(1)");
}

#[test]
fn a_result_takes_the_type_that_it_is_given() {
    let bench = MockBench::new();
    bench.screen.returns(Device(4));
    assert_eq!(bench.screen().width(), 4);
}

mocky::mock! {
    struct MockTarget;
    impl r#Debug for MockTarget {
        fn step(&self) -> u8;
    }
}

#[test]
fn a_raw_debug_leaves_the_mock_its_own() {
    let target = MockTarget::new();
    target.step.returns(1);
    assert_eq!(target.step(), 1);
    assert!(format!("{target:?}").contains("MockTarget"));
}
