//! `extends(..)` on the traits of other crates, each held against the real one.

use std::convert::Infallible;
use std::task::Poll;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{self, InputPin, OutputPin, StatefulOutputPin};
use embedded_hal::i2c::{self, I2c};
use embedded_hal::spi::{self, SpiBus, SpiDevice};
use futures::{Sink, SinkExt, Stream, StreamExt};
use mocky::mocky;
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt};
use tower::{Service, ServiceExt};

#[mocky(extends(tokio::io::AsyncRead, ::tokio::io::AsyncWrite))]
trait Connection: AsyncRead + AsyncWrite + Unpin {}

impl Connection for tokio::io::DuplexStream {}

#[tokio::test]
async fn tokio_reads_and_writes() {
    let mut connection = MockConnection::new();
    connection.poll_read.answers(|_, buf| {
        buf.put_slice(&[7]);
        Poll::Ready(Ok(()))
    });
    connection.poll_write.answers(|_, buf| Poll::Ready(Ok(buf.len())));
    connection.poll_flush.answers(|_| Poll::Ready(Ok(())));
    connection.poll_shutdown.answers(|_| Poll::Ready(Ok(())));

    assert_eq!(connection.read_u16().await.unwrap(), 0x0707);
    connection.write_all(b"hi").await.unwrap();
    connection.flush().await.unwrap();
    connection.shutdown().await.unwrap();

    assert_eq!(connection.poll_write.last().buf, b"hi");
    mocky::assert_order!(connection.poll_read, connection.poll_flush, connection.poll_shutdown);
}

#[tokio::test]
async fn a_wrapped_connection_is_watched() {
    let (near, mut far) = tokio::io::duplex(8);
    let mut near = MockConnection::wrapping(near);
    near.write_u8(3).await.unwrap();
    assert_eq!(far.read_u8().await.unwrap(), 3);
    assert_eq!(near.poll_write.last().buf, [3]);
}

#[mocky(extends(futures::Stream, futures::sink::Sink))]
trait Socket: Stream<Item = String> + Sink<Self::Frame, Error = String> {
    type Frame;
}

#[tokio::test]
async fn a_socket_is_a_stream_and_a_sink() {
    let mut socket = MockSocket::<u8>::new();
    socket.poll_next.returns_each([Poll::Ready(Some("hi".into())), Poll::Ready(None)]);
    socket.poll_ready.returns(Poll::Ready(Ok(())));
    socket.poll_flush.returns(Poll::Ready(Ok(())));
    socket.poll_close.returns(Poll::Ready(Err("reset".into())));
    socket.start_send.returns_ok(());

    socket.send(4).await.unwrap();

    assert_eq!(socket.close().await, Err("reset".into()));
    socket.start_send.with(4).assert_once();
    assert_eq!(socket.collect::<Vec<_>>().await, ["hi"]);
}

#[mocky(extends(tower::Service))]
trait Backend: Service<String, Response = u16, Future: Send> {}

impl<F> Backend for tower::util::ServiceFn<F> where Self: Service<String, Response = u16, Future: Send> {}

#[tokio::test]
async fn a_service_is_stubbed_with_its_output() {
    let backend = MockBackend::<String>::new();
    backend.poll_ready.returns(Poll::Ready(Ok(())));
    backend.call.answers(Err);
    backend.call.with("/").returns_ok(200);

    assert_eq!(tokio::spawn(backend.clone().oneshot("/".into())).await.unwrap(), Ok(200));
    assert_eq!(backend.clone().oneshot("/moon".into()).await, Err("/moon".into()));
    assert_eq!(backend.call.last().req, "/moon");
}

#[tokio::test]
async fn a_wrapped_service_may_have_any_future() {
    let real = tower::service_fn(|path: String| std::future::ready(Ok::<_, ()>(path.len() as u16)));
    let mut backend = MockBackend::wrapping(real);
    backend.call.with("/").returns_ok(200);
    assert_eq!([backend.call("/".into()).await, backend.call("/tea".into()).await], [Ok(200), Ok(4)]);
    backend.call.assert_times(2);
}

mocky::mock! {
    #[mocky(extends(tower::Service<u8, Response = u8>, tower::Service<char, Response = char>))]
    #[mocky(types(Error = ()))]
    struct MockEcho;
}

#[tokio::test]
async fn one_trait_listed_twice_has_recorders_for_each() {
    let mut echo = MockEcho::new();
    echo.service_u8_call.answers(Ok);
    echo.service_char_call.returns_ok('b');
    assert_eq!((echo.call(1).await, echo.call('a').await), (Ok(1), Ok('b')));
}

#[mocky(extends(embedded_hal::digital::InputPin, embedded_hal::digital::StatefulOutputPin))]
trait Line: InputPin + StatefulOutputPin<Error = digital::ErrorKind> {
    fn release(&mut self) -> Result<(), Self::Error>;
}

#[test]
fn pins_share_their_error_type() {
    let mut line = MockLine::new();
    line.is_high.returns_ok(true);
    line.is_low.returns_ok(false);
    line.is_set_high.returns_ok(true);
    line.is_set_low.returns_each([Ok(true), Ok(false)]);
    line.set_high.returns_ok(());
    line.set_low.returns_err(digital::ErrorKind::Other);
    line.release.returns_ok(());

    assert_eq!([line.is_high(), line.is_low(), line.is_set_high()], [Ok(true), Ok(false), Ok(true)]);
    assert_eq!([line.toggle(), line.toggle(), line.release()], [Ok(()), Err(digital::ErrorKind::Other), Ok(())]);
    mocky::assert_order!(line.set_high, line.set_low);
}

#[mocky(extends(embedded_hal::i2c::I2c, embedded_hal::spi::SpiDevice, embedded_hal::delay::DelayNs))]
trait Board: I2c<u16, Error = i2c::ErrorKind> + SpiDevice<Error = spi::ErrorKind> + DelayNs {
    fn last_fault(&self) -> <Self as spi::ErrorType>::Error;
}

#[test]
fn buses_keep_their_own_errors_and_recorders() {
    let mut board = MockBoard::new();
    board.i2c_transaction.returns_err(i2c::ErrorKind::Bus);
    board.spi_device_transaction.answers(|operations| match operations {
        [spi::Operation::Write([1])] => Ok(()),
        _ => Err(spi::ErrorKind::Other),
    });

    assert_eq!(I2c::write(&mut board, 0x123, &[1]), Err(i2c::ErrorKind::Bus));
    assert_eq!(SpiDevice::write(&mut board, &[1]), Ok(()));
    board.delay_us(2);
    board.last_fault.returns(spi::ErrorKind::Overrun);
    assert_eq!(board.last_fault(), spi::ErrorKind::Overrun);

    assert_eq!(board.i2c_transaction.last().address, 0x123);
    board.spi_device_transaction.assert_once();
    board.delay_ns.with(2000).assert_once();
}

mocky::mock! {
    #[mocky(extends(embedded_hal::spi::SpiBus<u16>, embedded_hal::digital::OutputPin), types(Error = Infallible))]
    struct MockPort;
}

#[test]
fn a_spi_bus_has_a_recorder_for_each_method() {
    let mut port = MockPort::new();
    port.read.answers(|words| {
        words.fill(9);
        Ok(())
    });
    port.write.returns_ok(());
    port.transfer.answers(|read, write| {
        read.copy_from_slice(write);
        Ok(())
    });
    port.transfer_in_place.answers(|words| {
        words.reverse();
        Ok(())
    });
    port.flush.returns_ok(());
    port.set_low.returns_ok(());

    let mut words = [0; 3];
    let Ok(()) = port.set_low().and(port.read(&mut words)).and(port.transfer(&mut words[..1], &[1]));
    let Ok(()) = port.transfer_in_place(&mut words).and(port.write(&words)).and(port.flush());

    assert_eq!(port.write.last().words, [9, 9, 1]);
    port.flush.assert_once();
}
