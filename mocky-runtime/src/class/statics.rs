//! Calls that have no receiver.

use std::any::TypeId;
use std::sync::Arc;

use crate::call::Invocation;
use crate::double::{Double, Role, Slot};
use crate::handle::{Handle, Purpose};
use crate::info::Info;
use crate::scope::{self, Key};
use crate::signature::wrapping::Holder;
use crate::value::Value;

/// The recorder of a static method of the mock `M`: its class's, or one that lasts for this call.
pub fn static_slot<M: 'static>(info: &'static Info, method: usize) -> Slot {
    let class = scope::find(Key::Class(TypeId::of::<M>()));
    Slot { double: class.unwrap_or_else(|| Arc::new(Double::new(info, Role::Classless))), method }
}

impl Invocation<'_> {
    /// Builds the next instance, for a constructor that no stub answers.
    #[track_caller]
    pub fn construct<R, M>(&self, holder: &Option<Holder<R, M>>, assemble: fn(Handle) -> M) -> R {
        let Some(holder) = holder else { self.mistyped() };
        (holder.wrap)(assemble(self.build()))
    }

    fn build(&self) -> Handle {
        let class = &self.slot.double;
        let instance = match class.role {
            Role::Class(_) => class.build(None),
            _ => Arc::new(Double::new(class.info, Role::Mock)),
        };
        self.copy_to(&instance);
        Handle::of(instance, Purpose::Owner)
    }

    /// Counts the instance in a constructor's result, unless this call or one inside it already did.
    pub fn adopt<R, M>(&self, holder: &Option<Holder<R, M>>, result: &R, handle: fn(&M) -> &Handle) {
        self.count(holder.as_ref().and_then(|holder| (holder.peek)(result)).map(handle));
    }

    fn count(&self, instance: Option<&Handle>) {
        let (Some(Handle { double: instance, .. }), Role::Class(_)) = (instance, &self.slot.double.role) else {
            return;
        };
        if instance.membership().and_then(|member| member.built).is_none_or(|built| built < self.seq) {
            self.slot.double.build(Some(instance));
            self.copy_to(instance);
        }
    }

    /// Logs this call on the instance too, without the result, which would make the instance own itself.
    fn copy_to(&self, instance: &Double) {
        let arguments = self.arguments();
        let mut state = instance.lock();
        let table = state.table(self.slot.method);
        table.begun += 1;
        table.log.push(self.seq, self.location, &self.origin, &arguments);
        table.log.finish(table.log.len() - 1, Ok(&Value::unseen(instance.info.name)));
    }
}
