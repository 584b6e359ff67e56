//! A crate without std, and with mocky as a dev-dependency only, so that a plain build never sees it.

#![no_std]
#![forbid(unsafe_code)]

#[cfg_attr(test, mocky::mocky)]
pub trait Bus {
    fn write(&mut self, address: u8, #[cfg_attr(test, mocky(skip))] secret: &[u8]) -> Result<(), u8>;
}

pub mod hardware {
    pub struct Timer;

    #[cfg_attr(test, mocky::mocky)]
    impl Timer {
        pub fn start() -> Self {
            Self
        }

        pub fn ticks(&self) -> u8 {
            0
        }
    }
}

#[cfg_attr(test, mocky::double)]
use hardware::Timer;

#[cfg_attr(test, mocky::spy)]
fn address() -> u8 {
    0x10
}

pub fn report(bus: &mut impl Bus) -> Result<(), u8> {
    bus.write(address() + Timer::start().ticks(), &[1])
}

#[test]
fn every_attribute_works_under_cfg_attr() {
    let (mut bus, address, timers) = (MockBus::new(), spy_address(), mocky::class::<Timer>());
    bus.write.returns_ok(());
    address.returns(0x20);
    timers.instance(0).ticks.returns(2);
    assert_eq!(report(&mut bus), Ok(()));
    bus.write.with(0x22, mocky::matchers::any()).assert_once();
}
