//! A call as a test takes it, with the very arguments that were passed by value.

use std::any::Any;
use std::marker::PhantomData;

use super::logged_call::Call;
use super::param::{As, Mut, MutOf, Param, Ref, RefOf, Unmoved, Val, ValOf};
use super::signature::{Names, Out, Sig, Signature};
use crate::engine::stubs::inbox::Moved;
use crate::value::arity::for_each_arity;
use crate::value::log::recorded::{LoggedField, Recorded};
use crate::value::probes::lifetimes::Filled;
use crate::value::store::Store;

/// A signature whose calls a test can take. Every signature is one.
pub trait Capturable: Signature {
    /// A taken call: one field per parameter, and the methods of [`Call`].
    type Taken;
    /// A tuple of the arguments that are passed by value, with `()` for each other.
    type Moved: 'static;

    #[doc(hidden)]
    fn __moved(arguments: Moved) -> Result<Self::Moved, usize>;
    #[doc(hidden)]
    fn __taken(moved: Self::Moved, call: Call<()>) -> Self::Taken;
}

pub(crate) fn pack_for_any_thread<S: Capturable<Moved: Send>>(arguments: Moved) -> Result<Store, usize> {
    Ok(Store::exclusive(Box::new(Some(S::__moved(arguments)?))))
}

pub(crate) fn pack_for_own_thread<S: Capturable>(arguments: Moved) -> Result<Store, usize> {
    Ok(Store::local(Box::new(Some(S::__moved(arguments)?))))
}

/// How a parameter reaches the test.
pub trait HandedOver {
    /// [`ByValue`] or [`AsCopy`].
    type By;
}

/// The test gets the argument, a `T`.
pub struct ByValue<T>(PhantomData<T>);
/// The test gets the log's copy.
pub struct AsCopy;

macro_rules! passed {
    ($([$($generics:tt)*] $param:ty => $by:ty;)*) => {$(
        impl<$($generics)*> HandedOver for $param {
            type By = $by;
        }
    )*};
}

passed! {
    [T] Val<T> => ByValue<T>;
    [F: Filled<'static, Type: Sized>] ValOf<F> => ByValue<F::Type>;
    [P: HandedOver, O: ?Sized, Form] As<P, O, Form> => P::By;
    [T: ?Sized] Ref<T> => AsCopy;
    [T: ?Sized] Mut<T> => AsCopy;
    [F] RefOf<F> => AsCopy;
    [F] MutOf<F> => AsCopy;
    [P] Unmoved<P> => AsCopy;
    [] () => AsCopy;
}

/// The field of a taken call, for a parameter that the log owns as `O`.
pub trait Field<O: ?Sized> {
    /// What comes from the call.
    type Moved: 'static;
    /// The field's type.
    type Type;
    /// `None` if the call could not give it.
    fn unbox(argument: Option<Box<dyn Any>>) -> Option<Self::Moved>;
    /// Makes the field.
    fn field(moved: Self::Moved, logged: LoggedField) -> Self::Type;
}

impl<T: 'static, O: ?Sized> Field<O> for ByValue<T> {
    type Moved = T;
    type Type = T;

    fn unbox(argument: Option<Box<dyn Any>>) -> Option<T> {
        argument?.downcast().ok().map(|argument| *argument)
    }

    fn field(moved: T, _: LoggedField) -> T {
        moved
    }
}

impl<O: ?Sized> Field<O> for AsCopy {
    type Moved = ();
    type Type = Recorded<O>;

    fn unbox(_: Option<Box<dyn Any>>) -> Option<()> {
        Some(())
    }

    fn field((): (), logged: LoggedField) -> Recorded<O> {
        Recorded::new(logged)
    }
}

/// A parameter, with its [`Field`].
pub trait Taken: Param + HandedOver<By: Field<Self::Owned>> {}
impl<P: Param + HandedOver<By: Field<P::Owned>>> Taken for P {}

type MovedOf<P> = <<P as HandedOver>::By as Field<<P as Param>::Owned>>::Moved;
type FieldOf<P> = <<P as HandedOver>::By as Field<<P as Param>::Owned>>::Type;

/// The arguments that a call gave, one after another.
pub struct Unboxing(std::iter::Enumerate<std::vec::IntoIter<Option<Box<dyn Any>>>>);

impl Unboxing {
    /// Fails with the position of one that is missing.
    fn next<P: Taken>(&mut self) -> Result<MovedOf<P>, usize> {
        let (position, argument) = self.0.next().unwrap_or_default();
        <P::By as Field<P::Owned>>::unbox(argument).ok_or(position)
    }
}

/// A tuple of parameters.
pub trait TakenParams {
    /// See [`Capturable::Moved`].
    type Moved: 'static;
    /// The fields of the taken call.
    type Fields;
    /// Types each argument.
    fn moved(arguments: Unboxing) -> Result<Self::Moved, usize>;
    /// Adds the log's copies of the others.
    fn fields(moved: Self::Moved, next: &mut dyn FnMut() -> LoggedField) -> Self::Fields;
}

macro_rules! taken_params {
    ($(($param:ident $_matcher:ident $name:ident $_kind:ident))*) => {
        #[allow(unused_mut, unused_variables, clippy::unused_unit, reason = "the empty tuple reads nothing")]
        impl<$($param: Taken),*> TakenParams for ($($param,)*) {
            type Moved = ($(MovedOf<$param>,)*);
            type Fields = ($(FieldOf<$param>,)*);

            fn moved(mut arguments: Unboxing) -> Result<Self::Moved, usize> {
                Ok(($(arguments.next::<$param>()?,)*))
            }

            fn fields(($($name,)*): Self::Moved, next: &mut dyn FnMut() -> LoggedField) -> Self::Fields {
                ($(<$param::By as Field<$param::Owned>>::field($name, next()),)*)
            }
        }
    };
}

for_each_arity!(taken_params);

#[doc(hidden)]
impl<N, P: TakenParams, Output, Returned: ?Sized, Timing, Lending, Objects, This, C> Capturable
    for Sig<N, P, Out<Output, Returned, Timing, Lending, Objects>, This, C>
where
    Self: Signature,
    N: Names<P::Fields, Call<Returned>>,
{
    type Taken = N::Call;
    type Moved = P::Moved;

    fn __moved(arguments: Moved) -> Result<P::Moved, usize> {
        P::moved(Unboxing(arguments.into_iter().enumerate()))
    }

    fn __taken(moved: P::Moved, call: Call<()>) -> N::Call {
        let fields = P::fields(moved, &mut call.arguments());
        N::name(fields, call.typed())
    }
}
