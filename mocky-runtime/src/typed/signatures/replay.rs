//! Running a `when` closure on a logged call, whose arguments are rebuilt from their copies.
//!
//! Only a query asks for these bounds. So they cost a stub nothing, and cannot keep one from compiling.

use std::any::{Any, type_name};
use std::borrow::{Borrow, BorrowMut};

use super::param::{As, At, Live, Mut, MutOf, Param, Ref, RefOf, Unmoved, Val, ValOf};
use super::signature::{Inferred, Sig, Written};
use crate::engine::stubs::narrowing::Unmatchable;
use crate::typed::answers::closures::{InferredPredicate, predicate_of};
use crate::value::Value;
use crate::value::arity::for_each_arity;
use crate::value::log::snapshot::Unreadable;
use crate::value::matchers::conversion::form::{Borrowed, Owned, Slice};
use crate::value::probes::lifetimes::Filled;
use crate::value::probes::plan::Each;
use crate::value::probes::view::Unown;

/// A signature whose `when` closures can be given the log's copies.
pub trait Replays {
    /// Runs one.
    fn replay(closure: &dyn Any, arguments: &[Value<'static>]) -> Result<bool, Unmatchable>;
}

/// What is behind a parameter's outer reference, as it is rebuilt from an `O` of this `Form`.
pub trait View<'i, O, Form> {
    /// What holds it meanwhile.
    type Held: Borrow<Self>;
    /// Rebuilds it.
    fn view(copy: &'i O) -> Self::Held;
}

macro_rules! views {
    ($([$($generics:tt)*] $target:ty, $owned:ty, $form:ty => $held:ty, $view:expr;)*) => {$(
        impl<'i, $($generics)*> View<'i, $owned, $form> for $target {
            type Held = $held;

            fn view(copy: &'i $owned) -> $held {
                $view(copy)
            }
        }
    )*};
}

views! {
    [T: ?Sized + 'i, O: Borrow<T>] T, O, Owned => &'i T, O::borrow;
    [T: ?Sized + 'i, O: Borrow<T>] T, O, Slice => &'i T, O::borrow;
    [T: Unown<'i, O, Plan>, O, Plan] T, O, Borrowed<Plan> => T, T::unown;
    [E: Unown<'i, O, Plan>, O, Plan] [E], Vec<O>, Borrowed<Each<Plan>> => Vec<E>, Vec::unown;
}

/// The first step back from a parameter's copy, which makes whatever is behind its outer reference.
pub trait Hold<'i, O, Form> {
    /// What holds that.
    type Held;
    /// Makes it.
    fn hold(copy: &'i mut O) -> Self::Held;
}

/// The second step, which makes that reference. It has a lifetime of its own, since it borrows from the first.
pub trait Show<'o, 'i, O, Form, Implied = &'o &'i ()>: Hold<'i, O, Form> + At<'o, 'i, Implied> {
    /// The argument, or a reference to one that is passed by value.
    type Shown: Borrow<Self::Live>;
    /// Makes it.
    fn show(held: &'o mut Self::Held) -> Self::Shown;
}

macro_rules! shared {
    ($([$($generics:tt)*] $param:ty => $target:ty;)*) => {$(
        impl<'i, $($generics)*, O, Form> Hold<'i, O, Form> for $param
        where
            $target: View<'i, O, Form>,
        {
            type Held = <$target as View<'i, O, Form>>::Held;

            fn hold(copy: &'i mut O) -> Self::Held {
                <$target>::view(copy)
            }
        }

        impl<'o, 'i, $($generics)*, O, Form> Show<'o, 'i, O, Form> for $param
        where
            $target: View<'i, O, Form>,
        {
            type Shown = &'o $target;

            fn show(held: &'o mut Self::Held) -> &'o $target {
                Borrow::<$target>::borrow(&*held)
            }
        }
    )*};
}

shared! {
    [T: 'static] Val<T> => T;
    [T: ?Sized + 'static] Ref<T> => T;
    [F: Filled<'i, Type: Sized + 'i>] ValOf<F> => F::Type;
    [F: Filled<'i, Type: 'i>] RefOf<F> => F::Type;
}

macro_rules! exclusive {
    ($([$($generics:tt)*] $param:ty => $target:ty;)*) => {$(
        impl<'i, $($generics)*, O: BorrowMut<$target>, Form> Hold<'i, O, Form> for $param {
            type Held = &'i mut $target;

            fn hold(copy: &'i mut O) -> Self::Held {
                copy.borrow_mut()
            }
        }

        impl<'o, 'i, $($generics)*, O: BorrowMut<$target>, Form> Show<'o, 'i, O, Form> for $param {
            type Shown = &'o mut $target;

            fn show(held: &'o mut Self::Held) -> &'o mut $target {
                held
            }
        }
    )*};
}

exclusive! {
    [T: ?Sized + 'static] Mut<T> => T;
    [F: Filled<'i, Type: 'i>] MutOf<F> => F::Type;
}

macro_rules! wrapped {
    ($([$($generics:tt)*] $param:ty;)*) => {$(
        impl<'i, P: Hold<'i, O, Form>, O, Form, $($generics)*> Hold<'i, O, Form> for $param {
            type Held = P::Held;

            fn hold(copy: &'i mut O) -> P::Held {
                P::hold(copy)
            }
        }

        impl<'o, 'i, P: Show<'o, 'i, O, Form>, O, Form, $($generics)*> Show<'o, 'i, O, Form> for $param {
            type Shown = P::Shown;

            fn show(held: &'o mut P::Held) -> P::Shown {
                P::show(held)
            }
        }
    )*};
}

wrapped! {
    [] As<P, O, Form>;
    [] Unmoved<P>;
}

/// A parameter that can be rebuilt from its copy, for any lifetimes.
pub trait Restored: Param<Owned: Sized + 'static> + for<'o, 'i> Show<'o, 'i, Self::Owned, Self::Form> {}
impl<P: Param<Owned: Sized + 'static> + for<'o, 'i> Show<'o, 'i, P::Owned, P::Form>> Restored for P {}

/// Clones the copies of a call's arguments, one after another.
struct Copies<'a>(std::iter::Enumerate<std::slice::Iter<'a, Value<'static>>>);

impl Copies<'_> {
    fn next<O: 'static>(&mut self) -> Result<O, Unmatchable> {
        let (position, argument) = self.0.next().unwrap_or((0, &Value::Withheld));
        let mut copy = None;
        let why = argument.copy_into(&mut copy).err().unwrap_or(Unreadable::not_ownable(type_name::<O>()));
        copy.ok_or(Unmatchable::Argument(position, why))
    }
}

/// A tuple of parameters, for closures that are erased as `Erased`.
pub trait ReplayParams<Erased: ?Sized> {
    /// See [`Replays`].
    fn replay(closure: &dyn Any, arguments: &[Value<'static>]) -> Result<bool, Unmatchable>;
}

macro_rules! replay_params {
    ($(($param:ident $_matcher:ident $name:ident $_kind:ident))*) => {
        #[allow(unused_mut, unused_variables, reason = "the empty tuple reads nothing")]
        impl<Erased: ?Sized + 'static, $($param: Restored),*> ReplayParams<Erased> for ($($param,)*)
        where
            Erased: for<'o, 'i> Fn($(&Live<'o, 'i, $param>),*) -> bool,
        {
            fn replay(closure: &dyn Any, arguments: &[Value<'static>]) -> Result<bool, Unmatchable> {
                let closure = predicate_of::<Erased>(closure).ok_or(Unmatchable::Receiver)?;
                let mut copies = Copies(arguments.iter().enumerate());
                $(let mut $name = copies.next::<$param::Owned>()?;)*
                $(let mut $name = $param::hold(&mut $name);)*
                $(let $name = $param::show(&mut $name);)*
                Ok(closure($($name.borrow()),*))
            }
        }
    };
}

for_each_arity!(replay_params);

impl<N, P: InferredPredicate + ReplayParams<P::Erased>, R, This> Replays for Sig<N, P, R, This, Inferred> {
    fn replay(closure: &dyn Any, arguments: &[Value<'static>]) -> Result<bool, Unmatchable> {
        P::replay(closure, arguments)
    }
}

/// In a [`Written`] signature, what its `when` closures are erased as.
pub struct Predicates<Erased: ?Sized>(std::marker::PhantomData<Erased>);

impl<N, P: ReplayParams<Erased>, R, This, L, Erased: ?Sized> Replays
    for Sig<N, P, R, This, Written<L, Predicates<Erased>>>
{
    fn replay(closure: &dyn Any, arguments: &[Value<'static>]) -> Result<bool, Unmatchable> {
        P::replay(closure, arguments)
    }
}

/// In a [`Written`] signature, the position of a parameter that no copy can stand for, such as a trait object.
pub struct Irreplaceable<const POSITION: usize>;

impl<N, P, R, This, L, const POSITION: usize> Replays for Sig<N, P, R, This, Written<L, Irreplaceable<POSITION>>> {
    fn replay(_: &dyn Any, arguments: &[Value<'static>]) -> Result<bool, Unmatchable> {
        let why = arguments.get(POSITION).and_then(|argument| argument.inspect(&mut |_| {}).err());
        Err(Unmatchable::Argument(POSITION, why.unwrap_or(Unreadable::CONVERTED)))
    }
}
