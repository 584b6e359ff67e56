//! `#[mocky]` on impl blocks, and `#[mocky::double]`.

#![allow(dead_code, reason = "the real types are only there to be mocked")]

use std::fmt;

use mocky::mocky;

use crate::support::*;

mod real {
    pub struct Logger(pub u8);

    #[mocky::mocky]
    impl Logger {
        pub const LEVELS: u8 = 5;
        pub const QUIET: Self = Self(0);

        pub const fn level(&self) -> u8 {
            self.0
        }
        pub async fn flush(&self, reason: &str) -> usize {
            reason.len()
        }
        pub fn merged(self, other: &Logger) -> Logger {
            Logger(self.0 + other.0)
        }
        #[mocky(skip)]
        pub fn unmocked(&self) {}
    }

    pub struct Clock;

    #[mocky::mocky]
    impl Clock {
        pub fn new() -> Self {
            Self
        }
    }

    pub fn helper() -> u8 {
        1
    }
}

#[tokio::test]
async fn an_inherent_impl_is_mocked_and_stays_as_it_is() {
    let logger = real::MockLogger::new();
    logger.level.returns(9);
    logger.flush.answers(|reason| reason.len() * 2);
    logger.merged.answers(|other| other.clone());
    assert_eq!((logger.flush("ab").await, logger.clone().merged(&logger).level()), (4, 9));
    assert_eq!((real::MockLogger::LEVELS, const { real::Logger(2).level() }), (5, 2));
    logger.merged.clear_calls();
}

#[test]
fn double_swaps_types_in_groups_and_renames() {
    #[mocky::double]
    use real::{Clock as Timer, Logger, helper};

    assert_eq!(format!("{:?} {:?} {}", Logger::new(), Timer::new(), helper()), "MockLogger MockClock 1");
}

#[test]
fn double_imports_the_real_type_where_its_condition_fails() {
    #[mocky::double(cfg(any()))]
    use real::Logger;

    assert_eq!(Logger(3).level(), 3);
}

struct Celsius(f32);

#[mocky(name = FakeCelsius)]
impl fmt::Display for Celsius {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}°", self.0)
    }
}

#[test]
fn a_trait_impl_is_mocked() {
    let fake = FakeCelsius::new();
    fake.fmt.answers(|f| f.write_str("warm"));
    assert_eq!([fake.to_string(), Celsius(1.0).to_string()], ["warm", "1°"]);
}

struct Stack<'n, T, const N: usize>(&'n str, Vec<T>);

#[mocky]
impl<'n, T: Clone + fmt::Debug + Send, const N: usize> Stack<'n, T, N> {
    fn named(name: &'n str) -> Self {
        Self(name, Vec::new())
    }
    fn name(&self) -> &'n str {
        self.0
    }
    fn push(&mut self, value: T) {
        self.1.push(value);
    }
    fn map<U: Clone + fmt::Debug + Send + 'static>(self, map: fn(T) -> U) -> Stack<'n, U, N> {
        Stack(self.0, self.1.into_iter().map(map).collect())
    }
}

#[test]
fn a_generic_impl_has_a_class_per_instantiation() {
    let (orders, bytes) = (mocky::class::<MockStack<Order, 2>>(), mocky::class::<MockStack<u8, 2>>());
    orders.instance(0).name.returns("stubbed");
    orders.instance(0).map.of::<u8>().returns(MockStack::new());
    let name = String::from("a");
    let mut stack = MockStack::<Order, 2>::named(&name);
    stack.push(order("tea", 1));
    assert_eq!(stack.name(), "stubbed");
    stack.map(|order| order.count as u8).push(1);
    orders.instance(0).push.with(order("tea", 1)).assert_once();
    assert_eq!((orders.count(), bytes.count()), (1, 0));
}

#[mocky]
mod joined {
    #[async_trait::async_trait]
    pub trait Close {
        async fn close(&self, force: bool) -> u8;
    }

    pub struct Queue<T>(Vec<T>);

    impl<T> Queue<T> {
        pub fn len(&self) -> usize {
            self.0.len()
        }
    }

    impl<Item: Ord> Queue<Item> {
        pub fn largest(&self) -> Option<&Item> {
            self.0.iter().max()
        }
    }

    impl Queue<u8> {
        pub fn sum(&self) -> u8 {
            self.0.iter().sum()
        }
    }

    impl<T> Default for Queue<T> {
        fn default() -> Self {
            Self(Vec::new())
        }
    }

    #[async_trait::async_trait]
    impl<T: Sync> Close for Queue<T> {
        async fn close(&self, force: bool) -> u8 {
            force.into()
        }
    }

    #[mocky(skip)]
    impl<T> Queue<T> {
        pub fn left_out(&self) {}
    }
}

#[tokio::test]
async fn a_module_joins_the_blocks_of_a_type() {
    use joined::{Close, MockQueue};

    let class = mocky::class::<MockQueue<u8>>();
    let queue = MockQueue::<u8>::default();
    queue.len.returns(1);
    queue.largest.lends(2);
    queue.sum.returns(3);
    queue.close.with(true).returns(4);
    assert_eq!((queue.len(), queue.largest(), queue.sum(), queue.close(true).await), (1, Some(&2), 3, 4));
    class.default.assert_once();
}
