//! Order across recorders.

use crate::engine::checks::assertions::in_order;
use crate::engine::history::query::Query;
use crate::typed::failing::raise::OrFail;

/// Fails unless there are distinct calls that match these recorders, in this order. Other calls may come between.
///
/// ```
/// #[mocky::mocky]
/// trait File {
///     fn write(&self, text: &str);
///     fn close(&self);
/// }
///
/// let file = MockFile::new();
/// file.write("head");
/// file.write("body");
/// file.close();
/// mocky::assert_order!(file.write.with("head"), file.close);
/// ```
#[macro_export]
macro_rules! assert_order {
    ($($step:expr),+ $(,)?) => {
        $crate::__private::assert_order(&[$($step.__query()),+])
    };
}

/// What `assert_order!` expands to.
#[track_caller]
pub fn assert_order(steps: &[Query<'_, '_>]) {
    in_order(steps).or_raise();
}
