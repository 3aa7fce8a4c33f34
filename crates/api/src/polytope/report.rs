//! What is known of one polytope, as text and as JSON.

use std::fmt::{self, Display};

use implicitize_algebra::{Certainty, Integer, Monomial, Polynomial};
use implicitize_polytope::{Constraint, Polytope as Lattice};
use itertools::Itertools;
use serde_json::{Map, Value, json};

use crate::answer::{integer, serialize_by_json};
use crate::job::Job;
use crate::{Answer, Result};

/// The memory that one coordinate of a listed lattice point takes, as a JSON number and as text.
const BYTES_A_NUMBER: f64 = 128.0;

/// A polytope with the names of its axes.
#[derive(Clone, Debug)]
pub(super) struct Named {
    pub(super) polytope: Lattice,
    pub(super) variables: Vec<String>,
    pub(super) patch: Option<usize>,
}

impl Named {
    /// Axes without names are `e0`, `e1`, ...
    pub(super) fn unnamed(polytope: Lattice) -> Self {
        let variables = (0..polytope.ambient()).map(|axis| format!("e{axis}")).collect();
        Self { polytope, variables, patch: None }
    }

    /// The equations or facets under this key, as formulas.
    fn formulas(&self, key: &str) -> Option<Vec<String>> {
        let (constraints, relation) = match key {
            "equations" => (self.polytope.equations(), "="),
            "facets" => (self.polytope.facets(), "<="),
            _ => return None,
        };
        let write = |Constraint { normal, offset, .. }: &Constraint| {
            let axes = (0..normal.len()).map(|axis| Monomial::variable(normal.len(), axis));
            let form = Polynomial::from_terms(normal.len(), axes.zip(normal.iter().cloned()));
            format!("{} {relation} {offset}", form.display(&self.variables))
        };
        Some(constraints.iter().map(write).collect())
    }
}

/// A polytope with the facts that were asked of it, or a mixed volume.
#[derive(Clone, Debug)]
pub struct Polytope {
    named: Option<Named>,
    facts: Map<String, Value>,
    notes: Vec<String>,
}

impl Polytope {
    pub(super) fn new(named: Named, job: &Job) -> Result<Self> {
        let (Named { polytope, variables, patch }, control) = (&named, job.control());
        let constraint = |Constraint { normal, offset, .. }: &Constraint| json!({ "normal": normal.iter().map(integer).collect_vec(), "offset": integer(offset) });
        let mut facts = Map::new();
        let mut add = |key: &str, value: Value| drop(facts.insert(key.to_owned(), value));
        patch.inspect(|&patch| add("patch", patch.into()));
        add("variables", json!(variables));
        add("dimension", polytope.dimension().into());
        if job.options.volume {
            let volume = polytope.volume(control)?;
            let simplices = Integer::from(Integer::factorial(polytope.dimension() as u32));
            add("volume", volume.to_string().into());
            add("normalized_volume", integer((volume * simplices).numer()));
        }
        if job.options.count {
            add("lattice_points", integer(&polytope.count_lattice_points(control)?));
        }
        add("vertices", json!(polytope.vertices()));
        add("equations", polytope.equations().iter().map(constraint).collect());
        add("facets", polytope.facets().iter().map(constraint).collect());
        if job.options.points {
            let size = polytope.estimate_lattice_points(control)? * (polytope.ambient() + 2) as f64;
            control.reserve(BYTES_A_NUMBER * size, "the list of lattice points")?;
            add("points", json!(polytope.lattice_points(control)?));
        }
        Ok(Self { named: Some(named), facts, notes: job.notes() })
    }

    pub(super) fn of_mixed_volume(volume: &Integer, job: &Job) -> Self {
        let facts = Map::from_iter([("mixed_volume".to_owned(), integer(volume))]);
        Self { named: None, facts, notes: job.notes() }
    }

    /// The polytope itself; `None` for a mixed volume.
    pub fn polytope(&self) -> Option<&Lattice> {
        self.named.as_ref().map(|named| &named.polytope)
    }

    /// The keys of the JSON object.
    pub fn facts(&self) -> &Map<String, Value> {
        &self.facts
    }

    fn json(&self) -> &Map<String, Value> {
        &self.facts
    }
}

fn inline(value: &Value) -> String {
    match value {
        Value::Array(items) => items.iter().map(inline).join(" "),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}

/// A line for each fact, and under the count of each list a line for each of its items.
impl Display for Polytope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(named) = &self.named else { return self.facts.values().format(" ").fmt(f) };
        let entry = |(key, value): (&String, &Value)| match value {
            Value::Array(items) if items.is_empty() => None,
            Value::Array(items) if key != "variables" => {
                let lines =
                    named.formulas(key).unwrap_or_else(|| items.iter().map(inline).collect());
                Some(format!("{key}: {}\n  {}", items.len(), lines.join("\n  ")))
            }
            _ => Some(format!("{}: {}", key.replace('_', " "), inline(value))),
        };
        self.facts.iter().filter_map(entry).format("\n").fmt(f)
    }
}

serialize_by_json!(Polytope);

impl Answer for Polytope {
    /// Polytope arithmetic is exact.
    fn certainty(&self) -> Certainty {
        Certainty::Proved
    }

    fn notes(&self) -> &[String] {
        &self.notes
    }

    fn is_paragraph(&self) -> bool {
        true
    }
}
