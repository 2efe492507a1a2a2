//! Extension objects: what one layer knows about a node, in a column of its own.

use super::{Node, Tree};
use crate::fault;
use dyn_clone::DynClone;
use ron::value::RawValue;
use std::any::{Any, type_name};

/// State that a layer attaches to nodes of any class, such as their types.
///
/// A node has at most one object for a layer, however many ways a language inherits that layer.
/// Languages without the layer do not see it. [`readable!`](crate::readable) lets RON dumps bring it back.
pub trait Extension: Clone + Default + serde::Serialize + Send + Sync + 'static {
    /// The layer that the object belongs to. A layer has one type of object.
    const LAYER: &'static str;

    /// The nodes that the object refers to, so that dumps can include them.
    fn nodes(&mut self) -> Vec<&mut Node> {
        Vec::new()
    }

    /// Takes in the object of a node that this one's node replaces. By default it learns nothing.
    fn merge(&mut self, _replaced: &Self) {}
}

/// Registers an [`Extension`] that is `serde::Deserialize`, so that dumps which hold it can be read.
#[macro_export]
macro_rules! readable {
    ($extension:ty) => {
        $crate::support::inventory::submit!($crate::support::Revival::of::<$extension>());
    };
}

/// How to read the extension objects of one layer.
pub struct Revival {
    pub(super) layer: &'static str,
    pub(super) read: fn(&RawValue) -> Result<Box<dyn Object>, String>,
}

inventory::collect!(Revival);

impl Revival {
    /// For objects of type `E`.
    pub const fn of<E: Extension + serde::de::DeserializeOwned>() -> Revival {
        Revival {
            layer: E::LAYER,
            read: |text| Ok(Box::new(text.into_rust::<E>().map_err(|it| it.code.to_string())?)),
        }
    }
}

pub(super) trait Object: DynClone + Any + Send + Sync {
    fn referenced(&mut self) -> Vec<&mut Node>;
    fn serialise(&self) -> Box<RawValue>;
    fn take_in(&mut self, replaced: &dyn Any);
}

dyn_clone::clone_trait_object!(Object);

impl<E: Extension> Object for E {
    fn referenced(&mut self) -> Vec<&mut Node> {
        self.nodes()
    }

    fn take_in(&mut self, replaced: &dyn Any) {
        self.merge(replaced.downcast_ref().unwrap_or_else(|| second_type::<E>()))
    }

    fn serialise(&self) -> Box<RawValue> {
        RawValue::from_rust(self)
            .unwrap_or_else(|error| fault(format!("cannot dump a `{}`: {error}", type_name::<E>())))
    }
}

#[derive(Clone)]
pub(super) struct Column {
    pub layer: &'static str,
    objects: Vec<Option<Box<dyn Object>>>,
}

impl Column {
    pub fn get(&self, node: Node) -> Option<&dyn Object> {
        self.objects.get(node.index())?.as_deref()
    }

    pub fn entry(&mut self, node: Node) -> &mut Option<Box<dyn Object>> {
        self.objects.resize(self.objects.len().max(node.index() + 1), None);
        &mut self.objects[node.index()]
    }
}

impl Tree {
    pub(crate) fn object<E: Extension>(&self, node: Node) -> Option<&E> {
        let column = self.columns.iter().find(|column| column.layer == E::LAYER)?;
        let object: &dyn Any = column.get(node)?;
        Some(object.downcast_ref().unwrap_or_else(|| second_type::<E>()))
    }

    pub(super) fn column(&mut self, layer: &'static str) -> &mut Column {
        let known = self.columns.iter().position(|column| column.layer == layer);
        let index = known.unwrap_or_else(|| {
            self.columns.push(Column { layer, objects: Vec::new() });
            self.columns.len() - 1
        });
        &mut self.columns[index]
    }

    pub(crate) fn object_mut<E: Extension>(&mut self, node: Node) -> &mut E {
        let entry = self.column(E::LAYER).entry(node);
        let object: &mut dyn Any = &mut **entry.get_or_insert_with(|| Box::new(E::default()));
        object.downcast_mut().unwrap_or_else(|| second_type::<E>())
    }

    /// Replaces each node that the extension objects of `node` refer to.
    pub(crate) fn map_referenced(
        &mut self,
        node: Node,
        mut map: impl FnMut(&mut Tree, Node) -> Node,
    ) {
        for column in 0..self.columns.len() {
            if let Some(mut object) =
                self.columns[column].objects.get_mut(node.index()).and_then(Option::take)
            {
                object.referenced().into_iter().for_each(|it| *it = map(self, *it));
                *self.columns[column].entry(node) = Some(object);
            }
        }
    }

    /// The nodes that the extension objects of `node` refer to.
    pub(crate) fn referenced(&mut self, node: Node) -> Vec<Node> {
        let objects = self.columns.iter_mut().filter_map(|it| it.objects.get_mut(node.index()));
        objects.flatten().flat_map(|object| object.referenced()).map(|it| *it).collect()
    }

    /// `node`, what is below it, and what their extension objects refer to.
    pub(crate) fn reachable(&mut self, node: Node) -> Vec<Node> {
        let (mut all, mut pending) = (Vec::new(), vec![node]);
        while let Some(next) = pending.pop() {
            all.push(next);
            pending.extend(self.children(next).into_iter().chain(self.referenced(next)));
        }
        all
    }

    /// Passes the annotations of a node, which are its objects that refer to nodes, on to another.
    pub(crate) fn merge_objects(&mut self, replaced: Node, heir: Node) {
        for column in &mut self.columns {
            let Some(mut old) = column.get(replaced).map(dyn_clone::clone_box) else { continue };
            match column.entry(heir) {
                _ if old.referenced().is_empty() => {}
                Some(own) => own.take_in(&*old),
                none => *none = Some(old),
            }
        }
    }

    /// Gives a node exactly the objects of another.
    pub(crate) fn reset_objects(&mut self, model: Node, node: Node) {
        for column in &mut self.columns {
            *column.entry(node) = column.get(model).map(dyn_clone::clone_box);
        }
    }

    #[inline]
    pub(crate) fn clone_objects(&mut self, from: Node, to: Node) {
        for column in &mut self.columns {
            if let Some(object) = column.get(from) {
                *column.entry(to) = Some(dyn_clone::clone_box(object));
            }
        }
    }
}

fn second_type<E: Extension>() -> ! {
    fault(format!("layer `{}` has an extension object besides `{}`", E::LAYER, type_name::<E>()))
}
