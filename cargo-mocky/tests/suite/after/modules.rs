
mod system {
    use mocky::mocky;

    #[cfg_attr(test, mocky::spy(strict))]
    #[allow(dead_code)]
    pub mod disk {
        pub fn free(_drive: &str) -> u64 { unreachable!("the real disk") }
    }

    #[mocky::spy(strict)]
    #[allow(dead_code)]
    pub mod power {
        pub fn off() {}
    }

    pub mod math {
        pub fn double(value: u8) -> u8 { value * 2 }
    }

    #[cfg(test)]
    #[mocky::spy(strict)]
    #[allow(unused)]
    pub mod mock_math {
        pub use super::math::*;
        pub fn double(value: u8) -> u8 { unreachable!() }
    }

    pub struct Lamp;

    #[mocky(strict)]
    #[allow(dead_code)]
    impl Lamp {
        pub fn watts(&self) -> u8 { 0 }
    }
}

use system::disk;
#[cfg(not(test))]
use system::math;
#[cfg(test)]
use system::mock_math as math;
#[cfg(not(test))]
type Light = system::Lamp;
#[cfg(test)]
type Light = system::MockLamp;

#[test]
fn a_doubled_module_becomes_spies() {
    let context = disk::spy_free();
    context.when(|&drive| drive == "c").times(1).returns(1u64);
    assert_eq!(disk::free("c"), 1);
    mocky::verify(&context);
    mocky::reset(&context);
    context.times(..).returns(2u64);
    assert_eq!(disk::free("d"), 2);
}

#[test]
#[should_panic]
fn a_function_with_no_context_fails() {
    use system::power;
    power::off();
}

#[test]
fn a_module_that_is_also_called_keeps_its_bodies() {
    let context = math::spy_double();
    context.times(..).returns(0);
    assert_eq!([math::double(2), system::math::double(2)], [0, 4]);
}

#[test]
fn an_alias_is_doubled() {
    let (light, _real) = (Light::new(), system::Lamp);
    light.watts.returns(40);
    assert_eq!(light.watts(), 40);
}

#[test]
fn a_module_may_be_declared_in_a_test() {
    mod sensor {
        pub fn level() -> u8 {
            1
        }
    }

    #[mocky::spy(strict)]
    #[allow(unused)]
    mod mock_sensor {
        pub fn level() -> u8 { unreachable!() }
    }

    let context = mock_sensor::spy_level();
    context.times(..).returns(4);
    assert_eq!((mock_sensor::level(), sensor::level()), (4, 1));
}
