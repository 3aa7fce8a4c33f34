//! Geometric questions: the prepared [`Object`], the answers, and batches.

mod batch;
mod intersect;
mod invert;
mod member;
mod object;
mod ray;
mod report;
mod side;

pub use self::batch::Query;
pub use self::intersect::{Meeting, intersect};
pub use self::invert::{Invert, Preimages, invert};
pub use self::member::{Member, Membership, member};
pub use self::object::Object;
pub(crate) use self::object::{fitted_object, object_options};
pub use self::ray::{Hits, Ray, ray};
pub use self::side::{Side, Sides, side};
