use mockall_double::double;

mod system {
    use mockall::automock;

    #[cfg_attr(test, automock)]
    #[allow(dead_code)]
    pub mod disk {
        pub fn free(_drive: &str) -> u64 { unreachable!("the real disk") }
    }

    #[automock]
    #[allow(dead_code)]
    pub mod power {
        pub fn off() {}
    }

    #[cfg_attr(test, automock)]
    pub mod math {
        pub fn double(value: u8) -> u8 { value * 2 }
    }

    pub struct Lamp;

    #[automock]
    #[allow(dead_code)]
    impl Lamp {
        pub fn watts(&self) -> u8 { 0 }
    }
}

#[double]
use system::disk;
#[double]
use system::math;
#[double]
type Light = system::Lamp;

#[test]
fn a_doubled_module_becomes_spies() {
    let context = disk::free_context();
    context.expect().withf(|drive| drive == "c").once().return_const(1u64);
    assert_eq!(disk::free("c"), 1);
    disk::checkpoint();
    context.expect().return_const(2u64);
    assert_eq!(disk::free("d"), 2);
}

#[test]
#[should_panic]
fn a_function_with_no_context_fails() {
    use system::mock_power as power;
    power::off();
}

#[test]
fn a_module_that_is_also_called_keeps_its_bodies() {
    let context = math::double_context();
    context.expect().return_const(0);
    assert_eq!([math::double(2), system::math::double(2)], [0, 4]);
}

#[test]
fn an_alias_is_doubled() {
    let (mut light, _real) = (Light::new(), system::Lamp);
    light.expect_watts().return_const(40);
    assert_eq!(light.watts(), 40);
}

#[test]
fn a_module_may_be_declared_in_a_test() {
    #[mockall::automock]
    mod sensor {
        pub fn level() -> u8 {
            1
        }
    }

    let context = mock_sensor::level_context();
    context.expect().return_const(4);
    assert_eq!((mock_sensor::level(), sensor::level()), (4, 1));
}
