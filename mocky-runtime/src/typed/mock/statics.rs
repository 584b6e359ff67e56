//! Calls that have no receiver.

use std::any::TypeId;
use std::sync::Arc;

use super::handle::{Handle, Purpose};
use crate::engine::ownership::scope::{self, Key};
use crate::engine::state::double::{Double, Role};
use crate::engine::state::info::Info;
use crate::engine::state::slot::Slot;
use crate::typed::driver::typed_call::TypedCall;
use crate::typed::failing::owner::{new_double, refuse_if_lapsed};
use crate::typed::results::enclosure::Enclosure;
use crate::value::Value;

/// The recorder of a static method of the mock `M`: its class's, or one that lasts for this call.
#[track_caller]
pub fn static_slot<M: 'static>(info: &'static Info, method: usize) -> Slot {
    let key = Key::Class(TypeId::of::<M>());
    let class = scope::find(key);
    if class.is_none() {
        refuse_if_lapsed(key, info, method);
    }
    Slot { double: class.unwrap_or_else(|| Arc::new(new_double(info, Role::Unguarded))), method }
}

impl TypedCall {
    /// Builds the next instance, for a constructor that no stub answers.
    #[track_caller]
    pub fn construct<R, M>(&self, enclosure: &Option<Enclosure<R, M>>, assemble: fn(Handle) -> M) -> R {
        let Some(enclosure) = enclosure else { self.mistyped() };
        (enclosure.wrap)(assemble(self.build()))
    }

    fn build(&self) -> Handle {
        let class = &self.slot().double;
        let instance = match class.role {
            Role::Class if !self.invocation.is_phantom => class.build(None),
            _ => Arc::new(new_double(class.info, Role::Mock)),
        };
        self.copy_to(&instance);
        Handle::of(instance, Purpose::Value)
    }

    /// Counts the instance in a constructor's result, unless this call or one inside it already did.
    pub fn adopt<R, M>(&self, enclosure: &Option<Enclosure<R, M>>, result: &R, handle: fn(&M) -> &Handle) {
        self.count(enclosure.as_ref().and_then(|enclosure| (enclosure.peek)(result)).map(handle));
    }

    fn count(&self, instance: Option<&Handle>) {
        let (Some(Handle { double: instance, .. }), Role::Class) = (instance, self.slot().double.role) else {
            return;
        };
        let built = instance.membership().and_then(|member| member.built);
        if !self.invocation.is_phantom && built.is_none_or(|built| built < self.invocation.seq) {
            self.slot().double.build(Some(instance));
            self.copy_to(instance);
        }
    }

    /// Logs this call on the instance too, without the result, which would make the instance own itself.
    fn copy_to(&self, instance: &Double) {
        let mut arguments = self.invocation.arguments();
        if !self.invocation.keeps_values {
            arguments.to_mut().fill(Value::Withheld);
        }
        let mut state = instance.lock();
        let table = state.table(self.slot().method);
        table.begun += 1;
        table.log.push(self.invocation.seq, self.invocation.location, self.invocation.origin, &arguments);
        table.log.finish(table.log.len() - 1, Ok(&Value::unseen(instance.info.name)));
    }
}
