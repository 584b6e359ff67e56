//! The names of Jest, Sinon, Mockito and Python's mock, and some likely guesses. They exist only so that the compiler
//! can say what mocky calls them. It would otherwise suggest the nearest spelling, which may mean the opposite.
//!
//! They are on the last type that a recorder [derefs to](super::answers::any_value). So method lookup first finds any
//! method of the same name that a test's own trait gives to a recorder.

use super::Recorder;
use super::answers::any_value::Rung;
use crate::value::stubbed::storage::MovedLocal;

macro_rules! refusals {
    ($($label:literal { $($name:ident($($argument:ident)*) $message:literal;)* })*) => {$($(
        mod $name {
            /// No recorder has this.
            #[diagnostic::on_unimplemented(message = $message, label = $label)]
            pub trait Refused {}
        }

        #[doc(hidden)]
        impl<S, M> dyn Rung<MovedLocal, S, M> {
            #[doc(hidden)]
            pub fn $name<$($argument),*>(&self, $(_: $argument),*) -> &Recorder<S, M>
            where
                M: $name::Refused,
            {
                self.__recorder()
            }
        }
    )*)*};
}

refusals! {
    "this is Jest's name" {
        to_have_been_called() "write `assert_called()` for `to_have_been_called()`";
        to_be_called() "write `assert_called()` for `to_be_called()`";
        not_to_have_been_called() "write `assert_never()` for `not_to_have_been_called()`";
        to_have_been_called_once() "write `assert_once()` for `to_have_been_called_once()`";
        to_have_been_called_times(N) "write `assert_times(n)` for `to_have_been_called_times(n)`";
        to_be_called_times(N) "write `assert_times(n)` for `to_be_called_times(n)`";
        to_have_been_called_with(A) "write `with(..).assert_called()` for `to_have_been_called_with(..)`";
        to_be_called_with(A) "write `with(..).assert_called()` for `to_be_called_with(..)`";
        to_have_been_last_called_with(A) "write `assert_eq!(recorder.last().parameter, ..)` for `to_have_been_last_called_with(..)`";
        to_have_been_nth_called_with(N A) "write `assert_eq!(recorder.call(n - 1).parameter, ..)` for `to_have_been_nth_called_with(n, ..)`";
        to_have_returned_with(V) "write `assert_eq!(recorder.last().returned(), ..)` for `to_have_returned_with(..)`";
        mock_return_value(V) "write `returns(..)` for `mock_return_value(..)`";
        mock_return_value_once(V) "write `returns_once(..)` for `mock_return_value_once(..)`";
        mock_resolved_value(V) "write `returns(..)` or `returns_ok(..)` for `mock_resolved_value(..)`";
        mock_resolved_value_once(V) "write `returns_once(..)` for `mock_resolved_value_once(..)`";
        mock_rejected_value(E) "write `returns_err(..)` for `mock_rejected_value(..)`";
        mock_rejected_value_once(E) "write `returns_once(Err(..))` for `mock_rejected_value_once(..)`";
        mock_implementation(F) "write `answers(..)` for `mock_implementation(..)`";
        mock_implementation_once(F) "write `answers_once(..)` for `mock_implementation_once(..)`";
        mock_clear() "write `clear_calls()` for `mock_clear()`";
        mock_reset() "write `reset()` for `mock_reset()`";
        mock_restore() "write `restore()` on a spy, or `reset()`, for `mock_restore()`";
    }
    "this is Sinon's name" {
        not_called() "write `assert_never()` or `!called()` for `not_called()`";
        called_once() "write `assert_once()` or `count() == 1` for `called_once()`";
        called_twice() "write `assert_times(2)` or `count() == 2` for `called_twice()`";
        called_thrice() "write `assert_times(3)` or `count() == 3` for `called_thrice()`";
        called_with(A) "write `with(..).assert_called()` or `with(..).called()` for `called_with(..)`";
        called_with_exactly(A) "write `with(..).assert_called()` for `called_with_exactly(..)`";
        called_once_with(A) "write `with(..).assert_once()` for `called_once_with(..)`";
        called_once_with_exactly(A) "write `with(..).assert_once()` for `called_once_with_exactly(..)`";
        never_called_with(A) "write `with(..).assert_never()` for `never_called_with(..)`";
        called_before(R) "write `assert_order!(first, second)` for `first.called_before(second)`";
        called_after(R) "write `assert_order!(first, second)` for `second.called_after(first)`";
        call_count() "write `count()` for `call_count()`";
        get_call(N) "write `call(n)` for `get_call(n)`";
        get_calls() "write `calls()` for `get_calls()`";
        args() "write `calls()` for `args()`";
        first_call() "write `first()` for `first_call()`";
        second_call() "write `call(1)` for `second_call()`";
        last_call() "write `last()` for `last_call()`";
        return_values() "write `call(n).returned()` for `return_values()`";
        with_args(A) "write `with(..)` for `with_args(..)`";
        on_call(N) "write `nth(n)` for `on_call(n)`";
        on_first_call() "write `nth(0)` for `on_first_call()`";
        on_second_call() "write `nth(1)` for `on_second_call()`";
        calls_fake(F) "write `answers(..)` for `calls_fake(..)`";
        call_through() "write `calls_original()` for `call_through()`";
        returns_arg(N) "write `answers(|argument| argument)` for `returns_arg(n)`";
        resolves(V) "write `returns(..)` or `returns_ok(..)` for `resolves(..)`";
        rejects(E) "write `returns_err(..)` for `rejects(..)`";
        throws(E) "write `returns_err(..)` or `panics(..)` for `throws(..)`";
        twice() "write `times(2)` for `twice()`";
        exactly(N) "write `times(n)` for `exactly(n)`";
        reset_history() "write `clear_calls()` for `reset_history()`";
        reset_behavior() "write `reset()` for `reset_behavior()`";
    }
    "this is Mockito's name" {
        then_return(V) "write `returns(..)` for `then_return(..)`";
        do_return(V) "write `returns(..)` for `do_return(..)`";
        will_return(V) "write `returns(..)` for `will_return(..)`";
        then_answer(F) "write `answers(..)` for `then_answer(..)`";
        do_answer(F) "write `answers(..)` for `do_answer(..)`";
        then_call(F) "write `answers(..)` for `then_call(..)`";
        then_throw(E) "write `returns_err(..)` or `panics(..)` for `then_throw(..)`";
        do_throw(E) "write `returns_err(..)` or `panics(..)` for `do_throw(..)`";
        then_resolve(V) "write `returns(..)` or `returns_ok(..)` for `then_resolve(..)`";
        then_reject(E) "write `returns_err(..)` for `then_reject(..)`";
        do_nothing() "write `returns(())` for `do_nothing()`";
        then_call_real_method() "write `calls_original()` for `then_call_real_method()`";
        do_call_real_method() "write `calls_original()` for `do_call_real_method()`";
        at_least(N) "write `times(n..)` or `assert_times(n..)` for `at_least(n)`";
        at_least_once() "write `times(1..)` or `assert_called()` for `at_least_once()`";
        at_most(N) "write `times(..=n)` or `assert_times(..=n)` for `at_most(n)`";
        at_most_once() "write `times(..=1)` or `assert_times(..=1)` for `at_most_once()`";
        verify_no_interactions() "write `assert_never()` for `verify_no_interactions()`";
        verify_no_more_interactions() "write `mocky::assert_no_other_calls(&mock)` for `verify_no_more_interactions()`";
        get_value() "write `last()` for `get_value()`";
        get_all_values() "write `calls()` for `get_all_values()`";
        clear_invocations() "write `clear_calls()` for `clear_invocations()`";
        reset_calls() "write `clear_calls()` for `reset_calls()`";
    }
    "this is the name in Python's mock" {
        assert_not_called() "write `assert_never()` for `assert_not_called()`";
        assert_called_once() "write `assert_once()` for `assert_called_once()`";
        assert_called_times(N) "write `assert_times(n)` for `assert_called_times(n)`";
        assert_called_with(A) "write `with(..).assert_called()` for `assert_called_with(..)`";
        assert_called_once_with(A) "write `with(..).assert_once()` for `assert_called_once_with(..)`";
        assert_any_call(A) "write `with(..).assert_called()` for `assert_any_call(..)`";
        assert_has_calls(C) "write `assert_calls([..])` for `assert_has_calls([..])`";
        assert_awaited() "write `assert_called()` for `assert_awaited()`";
        assert_not_awaited() "write `assert_never()` for `assert_not_awaited()`";
        assert_awaited_once() "write `assert_once()` for `assert_awaited_once()`";
        assert_awaited_with(A) "write `with(..).assert_called()` for `assert_awaited_with(..)`";
        assert_awaited_once_with(A) "write `with(..).assert_once()` for `assert_awaited_once_with(..)`";
        await_count() "write `count()` for `await_count()`";
        call_args() "write `last()` for `call_args()`";
        call_args_list() "write `calls()` for `call_args_list()`";
        mock_calls() "write `calls()` for `mock_calls()`";
        return_value(V) "write `returns(..)` for `return_value(..)`";
        side_effect(F) "write `answers(..)` or `returns_each([..])` for `side_effect(..)`";
        reset_mock() "write `clear_calls()` or `reset()` for `reset_mock()`";
    }
    "mocky has another name for this" {
        then_returns(V) "write `returns_each([a, b])` for `returns(a).then_returns(b)`";
        returns_with(F) "write `answers(..)` for `returns_with(..)`";
        assert_before(R) "write `assert_order!(first, second)` for `first.assert_before(second)`";
        assert_after(R) "write `assert_order!(first, second)` for `second.assert_after(first)`";
    }
}
