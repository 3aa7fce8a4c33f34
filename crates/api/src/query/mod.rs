//! Geometric questions: the prepared [`Object`], the answers, and batches.

mod batch;
mod geometry;
mod inside;
mod intersect;
mod invert;
mod member;
mod nearest;
mod object;
mod ray;
mod report;
mod side;

pub use self::batch::Query;
pub use self::inside::{Inside, Placement, inside};
pub use self::intersect::{Meeting, intersect, intersect_self};
pub use self::invert::{Invert, Preimages, invert};
pub use self::member::{Member, Membership, member};
pub use self::nearest::{Nearest, Projection, SignedNearest, nearest};
pub use self::object::Object;
pub(crate) use self::object::object_options;
pub use self::ray::{FirstHit, Hits, Ray, ray};
pub use self::side::{Side, Sides, side};
