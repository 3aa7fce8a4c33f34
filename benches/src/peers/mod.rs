//! Comparisons with other systems: one file each.

mod chart;
mod degrees;
mod elimination;
mod equations;
mod families;
mod ideals;
mod large;
mod linkages;
mod models;
mod polytopes;
mod python;
mod random_ideals;
mod rays;
mod resultants;
mod roots;
mod saturation;
mod scale;
mod shapes;
mod solids;
mod space_curves;

use crate::harness::Benchmark;

pub(crate) const ALL: &[Benchmark] = &[
    ("equations", equations::run),
    ("scale", scale::run),
    ("degrees", degrees::run),
    ("space-curves", space_curves::run),
    ("roots", roots::run),
    ("saturation", saturation::run),
    ("ideals-whole", ideals::whole),
    ("ideals-parts", ideals::parts),
    ("ideals-random", random_ideals::run),
    ("teaset", rays::teaset),
    ("rays", rays::open_cascade),
    ("shapes", shapes::planted),
    ("fitters", shapes::beside_peers),
    ("solids", solids::run),
    ("polytopes", polytopes::run),
    ("resultants", resultants::run),
    ("linkages", linkages::run),
    ("python-calls", python::calls),
    ("python-cluster", python::cluster),
];
