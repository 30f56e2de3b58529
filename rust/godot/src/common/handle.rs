//! References that stay safe whatever a game does with what they point to.

use std::marker::PhantomData;
use std::sync::Arc;

use godot::prelude::*;

/// A node that a game may free at any time.
pub struct Handle<T>(Option<InstanceId>, PhantomData<fn() -> T>);

impl<T: GodotClass> Handle<T> {
    pub fn new(object: &Gd<T>) -> Self {
        Self(Some(object.instance_id()), PhantomData)
    }

    pub fn get(self) -> Option<Gd<T>> {
        Gd::try_from_instance_id(self.0?).ok()
    }
}

impl<T> Default for Handle<T> {
    fn default() -> Self {
        Self(None, PhantomData)
    }
}

impl<T> Clone for Handle<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Handle<T> {}

/// Shares data that holds Godot resources. Rust treats such data as single-threaded, but a script
/// may pass its owners between threads, so the reference count has to be atomic.
pub fn share<T>(value: T) -> Arc<T> {
    Arc::new(value)
}
