//! Reading each shape's solids once, and placing them wherever the assembly uses them.

use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, HashMap, HashSet};

use implicitize_algebra::{Control, Stop};
use implicitize_solid::brep::{Brep, Instance, Placement};
use implicitize_solid::{Assembly, Unit};
use itertools::Itertools;

use crate::Error;
use crate::entity::Entity;
use crate::exchange::Exchange;
use crate::geometry::Geometry;
use crate::placement::placement;
use crate::structure::{Link, Shape, items, product_name, shapes};
use crate::topology::{Builder, FACES, SOLIDS, is_bounded_surface};
use crate::units::Units;

/// Each level of an assembly may double its instances; this many take about 500 MB.
const MOST_INSTANCES: usize = 2_000_000;
const DEEPEST_ASSEMBLY: usize = 200;

/// Solids that are defined by operations, not by their faces.
const PROCEDURAL: [&str; 7] = [
    "BOOLEAN_RESULT",
    "BLOCK",
    "SPHERE",
    "TORUS",
    "RIGHT_CIRCULAR_CONE",
    "RIGHT_CIRCULAR_CYLINDER",
    "RIGHT_ANGULAR_WEDGE",
];

/// What a shape holds, in the file's unit.
#[derive(Default)]
struct Contents {
    parts: Vec<Instance>,
    components: Vec<(usize, Placement)>,
    /// The number of parts and components, at all levels.
    count: usize,
    levels: usize,
}

struct Reader<'a> {
    shapes: &'a [Shape<'a>],
    contents: Vec<Option<Contents>>,
    /// The shapes being read, outermost first.
    path: Vec<usize>,
    geometry: Geometry,
    contexts: HashMap<usize, Units>,
    /// The file's unit of length: the first that its outermost shape uses.
    unit: Option<(String, f64)>,
    parts: Vec<Brep>,
    /// The part that starts with each solid or shell.
    known: HashMap<usize, usize>,
    faces: HashSet<usize>,
    /// The first entity and the number of each type that was skipped.
    skipped: BTreeMap<String, (Entity<'a>, usize)>,
    notes: Vec<String>,
}

impl<'a> Reader<'a> {
    fn note(&mut self, note: String) {
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    fn skip(&mut self, entity: Entity<'a>) {
        self.skipped.entry(entity.title()).or_insert((entity, 0)).1 += 1;
    }

    fn enter(&mut self, representation: Entity) -> Result<f64, Error> {
        self.enter_context(representation.own("REPRESENTATION", 0).entity(2)?)
    }

    /// Makes a context's units the current ones, and returns its unit of length in the file's.
    fn enter_context(&mut self, context: Entity) -> Result<f64, Error> {
        if let Entry::Vacant(slot) = self.contexts.entry(context.index) {
            slot.insert(Units::of_context(context)?);
        }
        self.geometry.units = self.contexts[&context.index].clone();
        let Some(own) = self.geometry.units.length.clone() else { return Ok(1.0) };
        let (name, size) = self.unit.get_or_insert(own.clone()).clone();
        if (own.1 / size - 1.0).abs() < 1e-12 {
            return Ok(1.0);
        }
        self.note(format!("lengths in the unit {} were converted to the file's, {name}", own.0));
        Ok(own.1 / size)
    }

    /// The part made of these solids, shells or surfaces, of which there is at least one.
    fn part(&mut self, members: &[Entity], is_solid: bool) -> Result<usize, Error> {
        if let Some(&known) = self.known.get(&members[0].index) {
            return Ok(known);
        }
        let mut builder = Builder::new(&mut self.geometry, is_solid);
        members.iter().try_for_each(|&member| builder.add(member.afresh()))?;
        self.faces.extend(builder.faces);
        self.parts.push(builder.brep);
        self.known.insert(members[0].index, self.parts.len() - 1);
        Ok(self.parts.len() - 1)
    }

    /// The solids of a representation, and its open shells and surfaces.
    fn sort_items(&mut self, representation: Entity<'a>) -> Result<[Vec<Entity<'a>>; 2], Error> {
        let [mut solids, mut sheets] = [Vec::new(), Vec::new()];
        for item in items(representation)? {
            let is_solid = |name: &str| {
                name.split('_').any(|word| word == "SOLID") || PROCEDURAL.contains(&name)
            };
            if item.is_any(&SOLIDS) {
                solids.push(item);
            } else if item.is_any(&["SHELL_BASED_SURFACE_MODEL", "FACE_BASED_SURFACE_MODEL"]) {
                for shell in item.own("SHELL_BASED_SURFACE_MODEL", 1).entities(0)? {
                    if shell.is("CLOSED_SHELL") { &mut solids } else { &mut sheets }.push(shell);
                }
            } else if item.name() == "GEOMETRIC_SET" {
                for member in item.own("", 1).entities(0)? {
                    if is_bounded_surface(member) { sheets.push(member) } else { self.skip(member) }
                }
            } else if item.names().any(is_solid) && !item.is("TESSELLATED_SOLID") {
                return item.unsupported("a solid");
            } else if !item.is_any(&["AXIS2_PLACEMENT_3D", "MAPPED_ITEM"]) && !item.is_any(&FACES) {
                self.skip(item);
            }
        }
        Ok([solids, sheets])
    }

    fn placement(&mut self, link: &Link) -> Result<Placement, Error> {
        let mut read = |item: Option<Entity>, representation: Entity| match item {
            Some(item) => placement(item, self.enter(representation)?),
            None => Ok(Placement::IDENTITY),
        };
        let target = read(link.parent_item, link.parent)?;
        Ok(target.after(&read(link.child_item, link.child)?.inverse()))
    }

    fn read(&mut self, index: usize) -> Result<(), Error> {
        if self.contents[index].is_some() {
            return Ok(());
        }
        let (shape, mut contents, mut placed) =
            (&self.shapes[index], Contents::default(), HashSet::new());
        let product = shape.product.and_then(product_name);
        if shape.product.is_some() {
            self.enter(shape.representations[0])?;
        }
        for &representation in &shape.representations {
            let [solids, sheets] = self.sort_items(representation)?;
            let groups = solids.chunks(1).map(|solid| (solid, true)).chain([(&sheets[..], false)]);
            for (members, is_solid) in groups.filter(|(members, _)| !members.is_empty()) {
                let placement =
                    Placement { scale: self.enter(representation)?, ..Placement::IDENTITY };
                let name = product
                    .clone()
                    .unwrap_or_else(|| members[0].own("REPRESENTATION_ITEM", 0).text(0));
                let part = self.part(members, is_solid)?;
                contents.parts.extend(placed.insert(part).then(|| Instance {
                    part,
                    placement,
                    name: name.into(),
                }));
            }
        }
        contents.count = contents.parts.len();
        self.path.push(index);
        let mut uses = HashSet::new();
        for (link, child) in &shape.links {
            if self.path.contains(child) {
                return Err(link.source.error(
                    "makes an assembly a component of itself: the references form a circle",
                ));
            } else if self.path.len() <= DEEPEST_ASSEMBLY {
                self.read(*child)?;
            }
            let Some(&Contents { count, levels, .. }) =
                self.contents[*child].as_ref().filter(|own| own.levels < DEEPEST_ASSEMBLY)
            else {
                return Err(Stop::TooLarge(format!(
                    "assemblies are nested past the limit of {DEEPEST_ASSEMBLY}"
                ))
                .into());
            };
            if count == 0 {
                self.skipped
                    .entry("component with no faces in this file".into())
                    .or_insert((link.source, 0))
                    .1 += 1;
                continue;
            }
            // Some files give each use both as a relationship and as a mapped item.
            let placement = self.placement(link)?;
            let (key, is_mapped) =
                ((*child, fingerprint(&placement)), link.source.is("MAPPED_ITEM"));
            if !uses.contains(&(key, !is_mapped)) {
                uses.insert((key, is_mapped));
                contents.components.push((*child, placement));
                (contents.count, contents.levels) =
                    (contents.count + count + 1, contents.levels.max(levels + 1));
                check_count(contents.count)?;
            }
        }
        self.path.pop();
        self.contents[index] = Some(contents);
        Ok(())
    }

    fn expand(&self, shape: usize, outer: &Placement, instances: &mut Vec<Instance>) {
        let Some(contents) = &self.contents[shape] else { return };
        instances.extend(
            contents
                .parts
                .iter()
                .map(|own| Instance { placement: outer.after(&own.placement), ..own.clone() }),
        );
        for (child, placement) in &contents.components {
            self.expand(*child, &outer.after(placement), instances);
        }
    }

    /// The instances of every outermost shape. One that is no product's may only repeat a product's
    /// solids, to give them a property, so it adds only what is new.
    fn instances(&mut self) -> Result<Vec<Instance>, Error> {
        let shapes = self.shapes;
        let (components, roots): (Vec<_>, Vec<_>) =
            (0..shapes.len()).partition(|&k| shapes[k].is_component);
        // Components that no root reaches form a circle, which reading them reports.
        roots.iter().chain(&components).try_for_each(|&shape| self.read(shape))?;
        check_count(
            roots.iter().flat_map(|&root| &self.contents[root]).map(|own| own.count).sum(),
        )?;
        let (mut instances, mut others) = (Vec::new(), Vec::new());
        for root in roots {
            let list = if shapes[root].product.is_some() { &mut instances } else { &mut others };
            self.expand(root, &Placement::IDENTITY, list);
        }
        let placed: HashSet<usize> = instances.iter().map(|instance| instance.part).collect();
        let others = others.into_iter().filter(|instance| !placed.contains(&instance.part));
        instances
            .extend(others.unique_by(|instance| (instance.part, fingerprint(&instance.placement))));
        Ok(instances)
    }
}

fn fingerprint(Placement { frame, .. }: &Placement) -> [[u64; 3]; 3] {
    [frame.origin, frame.axes[0], frame.axes[1]].map(|vector| vector.map(|x| (x + 0.0).to_bits()))
}

fn check_count(count: usize) -> Result<(), Stop> {
    match count <= MOST_INSTANCES {
        true => Ok(()),
        false => Err(Stop::TooLarge(format!(
            "the assembly is past the limit of {MOST_INSTANCES} instances"
        ))),
    }
}

pub(crate) fn assemble(file: &Exchange, control: &Control) -> Result<Assembly, Error> {
    let shapes = shapes(file)?;
    let (path, contexts, parts, known, faces, skipped, notes) = Default::default();
    let (contents, geometry) = (shapes.iter().map(|_| None).collect(), Geometry::new());
    let mut reader = Reader {
        shapes: &shapes,
        contents,
        path,
        geometry,
        contexts,
        unit: None,
        parts,
        known,
        faces,
        skipped,
        notes,
    };
    let mut instances = reader.instances()?;
    let unlisted = file
        .entities()
        .filter(|entity| entity.is_any(&SOLIDS) && !reader.known.contains_key(&entity.index));
    if let unlisted @ [first, ..] = &unlisted.collect_vec()[..] {
        let context = file.entities().find(|entity| entity.is("GLOBAL_UNIT_ASSIGNED_CONTEXT"));
        let scale = context.map_or(Ok(1.0), |context| reader.enter_context(context))?;
        for &solid in unlisted {
            let name = solid.own("REPRESENTATION_ITEM", 0).text(0).into();
            let placement = Placement { scale, ..Placement::IDENTITY };
            instances.push(Instance { part: reader.part(&[solid], true)?, placement, name });
        }
        reader.note(format!(
            "no shape representation lists the solid {}; it is taken as it stands",
            first.label()
        ));
    }
    let unread = file
        .entities()
        .filter(|entity| entity.is_any(&FACES) && !reader.faces.contains(&entity.index));
    unread.collect_vec().into_iter().for_each(|face| reader.skip(face));
    let Reader { parts, unit, skipped, mut notes, .. } = reader;
    let skipped = skipped.into_iter().map(|(title, (first, count))| match count {
        1 => format!("{title} ({})", first.label()),
        _ => format!("{title} ({} and {} more)", first.label(), count - 1),
    });
    let skipped = Some(skipped.take(20).join(", ")).filter(|list| !list.is_empty());
    if instances.is_empty() {
        return Err(Error::Empty(
            skipped
                .map(|list| format!("; these are not supported, or in no shape: {list}"))
                .unwrap_or_default(),
        ));
    }
    notes.extend(skipped.map(|list| format!("skipped, as no faces of a shell: {list}")));
    let unit = unit.map(|(name, metres)| Unit::new(name, metres));
    Ok(Assembly::from_breps(&parts, instances, unit, notes, control)?)
}
