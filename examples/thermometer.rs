//! An embedded-hal driver for an I2C thermometer, tested with no hardware and no restated signature.
//!
//! `cargo test -p mocky-examples --example thermometer`

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::i2c::{self, I2c, Operation};

const ADDRESS: u8 = 0x48;
const TEMPERATURE: u8 = 0x00;
const WARM_UP_MS: u32 = 30;

#[derive(Debug, PartialEq)]
enum Fault {
    Power,
    Bus(i2c::ErrorKind),
}

/// A sensor that is powered only while it is read.
struct Thermometer<Bus, Pin, Delay> {
    bus: Bus,
    power: Pin,
    delay: Delay,
}

impl<Bus: I2c, Pin: OutputPin, Delay: DelayNs> Thermometer<Bus, Pin, Delay> {
    fn celsius(&mut self) -> Result<f32, Fault> {
        self.power.set_high().map_err(|_| Fault::Power)?;
        self.delay.delay_ms(WARM_UP_MS);
        let mut raw = [0; 2];
        let read = self.bus.write_read(ADDRESS, &[TEMPERATURE], &mut raw);
        self.power.set_low().map_err(|_| Fault::Power)?;
        read.map_err(|error| Fault::Bus(i2c::Error::kind(&error)))?;
        Ok(f32::from(i16::from_be_bytes(raw)) / 256.0)
    }
}

mocky::mock! {
    #[mocky(extends(embedded_hal::i2c::I2c), types(Error = i2c::ErrorKind))]
    struct MockBus;
}

mocky::mock! {
    #[mocky(extends(embedded_hal::digital::OutputPin), types(Error = std::convert::Infallible))]
    struct MockPin;
}

mocky::mock! {
    #[mocky(extends(embedded_hal::delay::DelayNs))]
    struct MockDelay;
}

/// A thermometer on a board whose sensor holds `raw`.
fn board(raw: [u8; 2]) -> Thermometer<MockBus, MockPin, MockDelay> {
    let (bus, power) = (MockBus::new(), MockPin::new());
    // `write_read` is a provided method, which comes down to one `transaction`.
    bus.transaction.answers(move |_, operations| match operations {
        [Operation::Write([TEMPERATURE]), Operation::Read(buffer)] => {
            buffer.copy_from_slice(&raw);
            Ok(())
        }
        _ => Err(i2c::ErrorKind::Other),
    });
    power.set_high.returns_ok(());
    power.set_low.returns_ok(());
    Thermometer { bus, power, delay: MockDelay::new() }
}

fn main() {
    let mut thermometer = board([21, 128]);
    println!("{:?}", thermometer.celsius());
    println!("{}", mocky::explain((&thermometer.power, &thermometer.delay, &thermometer.bus)));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sensor_warms_up_before_it_is_read() {
        let mut thermometer = board([0xF5, 0x80]);

        assert_eq!(thermometer.celsius(), Ok(-10.5));

        let Thermometer { bus, power, delay } = thermometer;
        assert_eq!(bus.transaction.last().address, ADDRESS);
        mocky::assert_order!(power.set_high, delay.delay_ns.with(30_000_000), bus.transaction, power.set_low);
    }

    #[test]
    fn the_power_goes_off_after_a_bus_error() {
        let mut thermometer = board([0, 0]);
        thermometer.bus.transaction.returns_err(i2c::ErrorKind::Bus);

        assert_eq!(thermometer.celsius(), Err(Fault::Bus(i2c::ErrorKind::Bus)));

        thermometer.power.set_low.assert_once();
    }
}
