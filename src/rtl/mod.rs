//! The context that templates share until each has its own.

mod shape;

pub use self::shape::Shape;
pub(crate) use crate::hdl::render;
pub use crate::hdl::verilog;

/// Gives a context the fields and methods of its `shape`.
macro_rules! shaped {
    ($context:ident) => {
        impl<'a> std::ops::Deref for $context<'a> {
            type Target = $crate::rtl::Shape<'a>;

            fn deref(&self) -> &Self::Target {
                &self.shape
            }
        }
    };
}
pub(crate) use shaped;
