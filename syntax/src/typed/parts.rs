//! The right sides of typed productions.

use super::{Ref, Step, Type, Value};

/// A tuple of up to eight references, or a vector of references of one type.
pub trait Parts {
    /// What an action gets for them.
    type Values;

    #[doc(hidden)]
    fn steps(&self) -> Vec<(Step, Type)>;

    #[doc(hidden)]
    fn values(values: Vec<Value>) -> Option<Self::Values>;
}

impl<T: 'static> Parts for Vec<Ref<T>> {
    type Values = Vec<T>;

    fn steps(&self) -> Vec<(Step, Type)> {
        self.iter().map(|part| (part.0, Type::of::<T>())).collect()
    }

    fn values(values: Vec<Value>) -> Option<Vec<T>> {
        values.into_iter().map(|value| Some(*value.downcast().ok()?)).collect()
    }
}

macro_rules! tuples {
    ($(($($type:ident $part:ident),*))*) => {$(
        impl<$($type: 'static),*> Parts for ($(Ref<$type>,)*) {
            type Values = ($($type,)*);

            fn steps(&self) -> Vec<(Step, Type)> {
                let ($($part,)*) = self;
                vec![$(($part.0, Type::of::<$type>())),*]
            }

            fn values(values: Vec<Value>) -> Option<Self::Values> {
                let [$($part),*] = values.try_into().ok()?;
                Some(($(*$part.downcast::<$type>().ok()?,)*))
            }
        }
    )*};
}

tuples! {
    ()
    (A a)
    (A a, B b)
    (A a, B b, C c)
    (A a, B b, C c, D d)
    (A a, B b, C c, D d, E e)
    (A a, B b, C c, D d, E e, F f)
    (A a, B b, C c, D d, E e, F f, G g)
    (A a, B b, C c, D d, E e, F f, G g, H h)
}
