//! Which shape representations there are, whose products they are, and how they place each other.
//!
//! Representations that are related without a transformation describe one product, and form a
//! *shape*. The others, and mapped items, are links from a shape to its components (ISO 10303-43).

use std::collections::HashMap;

use crate::Error;
use crate::entity::Entity;
use crate::exchange::Exchange;

/// A use of one representation in another.
#[derive(Clone, Copy)]
pub(crate) struct Link<'a> {
    pub(crate) source: Entity<'a>,
    pub(crate) parent: Entity<'a>,
    pub(crate) child: Entity<'a>,
    /// The items that place it: the child's is moved onto the parent's.
    pub(crate) child_item: Option<Entity<'a>>,
    pub(crate) parent_item: Option<Entity<'a>>,
}

/// The representations of one product.
#[derive(Default)]
pub(crate) struct Shape<'a> {
    /// The one that the product names comes first.
    pub(crate) representations: Vec<Entity<'a>>,
    pub(crate) product: Option<Entity<'a>>,
    /// Each with the index of the component's shape.
    pub(crate) links: Vec<(Link<'a>, usize)>,
    pub(crate) is_component: bool,
}

pub(crate) fn items<'a>(representation: Entity<'a>) -> Result<Vec<Entity<'a>>, Error> {
    let fields = representation.own("REPRESENTATION", 0);
    if !fields.is_set(1) {
        return Ok(Vec::new());
    }
    let list = fields.list(1)?;
    (0..list.len()).filter(|&k| list.is_set(k)).map(|k| list.entity(k)).collect()
}

fn is_shape_representation(entity: Entity) -> bool {
    let is_one = |name: &str| {
        name.ends_with("SHAPE_REPRESENTATION") || name == "SHAPE_REPRESENTATION_WITH_PARAMETERS"
    };
    entity.names().any(is_one) && !entity.is("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION")
}

/// What a `PRODUCT_DEFINITION_SHAPE` is the shape of.
fn described<'a>(property: Entity<'a>) -> Option<Entity<'a>> {
    property
        .is("PRODUCT_DEFINITION_SHAPE")
        .then(|| property.own("PROPERTY_DEFINITION", 0).entity(2).ok())?
}

/// The name of the product that a `PRODUCT_DEFINITION` defines, or else its identifier.
pub(crate) fn product_name(definition: Entity) -> Option<String> {
    let formation = definition.own("PRODUCT_DEFINITION", 0).entity(2).ok()?;
    let product =
        formation.own("PRODUCT_DEFINITION_FORMATION", 0).entity(2).ok()?.own("PRODUCT", 0);
    [product.text(1), product.text(0)].into_iter().find(|name| !name.is_empty())
}

/// Disjoint sets of entities, by their indices.
#[derive(Default)]
struct Classes(HashMap<usize, usize>);

impl Classes {
    fn root(&mut self, mut member: usize) -> usize {
        while let Some(&next) = self.0.get(&member) {
            if let Some(&after) = self.0.get(&next) {
                self.0.insert(member, after);
            }
            member = next;
        }
        member
    }

    fn join(&mut self, members: [usize; 2]) {
        let [a, b] = members.map(|member| self.root(member));
        if a != b {
            self.0.insert(a.max(b), a.min(b));
        }
    }
}

/// What one pass over the file finds.
#[derive(Default)]
struct Survey<'a> {
    representations: Vec<Entity<'a>>,
    relationships: Vec<Entity<'a>>,
    /// Each product's representation, and its definition.
    products: Vec<(Entity<'a>, Entity<'a>)>,
    /// The relationships that place a component, each with the definitions of the assembly and the component.
    usages: HashMap<usize, Option<[usize; 2]>>,
    /// For each item, the representations that list it.
    listings: HashMap<usize, Vec<usize>>,
}

impl<'a> Survey<'a> {
    fn new(file: &'a Exchange<'a>) -> Result<Self, Error> {
        let mut survey = Self::default();
        for entity in file.entities() {
            let fields = entity.own("", 0);
            if entity.name() == "SHAPE_DEFINITION_REPRESENTATION" {
                let is_product = |owner: &Entity| {
                    matches!(
                        owner.name(),
                        "PRODUCT_DEFINITION" | "PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS"
                    )
                };
                if let Some(owner) = fields.entity(0).ok().and_then(described).filter(is_product)
                    && fields.is_set(1)
                {
                    survey.products.push((fields.entity(1)?.afresh(), owner));
                }
            } else if entity.name() == "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION" {
                let usage = fields.entity(1).ok().and_then(described).and_then(|usage| {
                    let own = usage.own("PRODUCT_DEFINITION_RELATIONSHIP", 0);
                    Some([own.entity(3).ok()?.index, own.entity(4).ok()?.index])
                });
                survey.usages.insert(fields.entity(0)?.index, usage);
            } else if entity.is_any(&[
                "SHAPE_REPRESENTATION_RELATIONSHIP",
                "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION",
            ]) {
                survey.relationships.push(entity);
            } else if is_shape_representation(entity) {
                survey.representations.push(entity);
                for item in items(entity)? {
                    survey.listings.entry(item.index).or_default().push(entity.index);
                }
            }
        }
        Ok(survey)
    }

    fn lists(&self, representation: Entity, item: Option<Entity>) -> bool {
        let listed = item.and_then(|item| self.listings.get(&item.index));
        listed.is_some_and(|all| all.binary_search(&representation.index).is_ok())
    }

    /// The first representation should be the component, with the first item. Exporters swap either pair.
    fn link(
        &self,
        source: Entity<'a>,
        [child, parent]: [Entity<'a>; 2],
        is_swapped: bool,
    ) -> Result<Link<'a>, Error> {
        let mut own = [None; 2];
        if source.is("REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION") {
            let change =
                source.own("REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION", 4).entity(0)?;
            own = match change.name() {
                "ITEM_DEFINED_TRANSFORMATION" => {
                    [Some(change.own("", 2).entity(0)?), Some(change.own("", 2).entity(1)?)]
                }
                _ => [None, Some(change)],
            };
        }
        let fit = |[a, b]: [Option<Entity>; 2]| self.lists(child, a) || self.lists(parent, b);
        if !fit(own) && fit([own[1], own[0]]) {
            own.reverse();
        }
        Ok(match is_swapped {
            true => Link {
                source,
                parent: child,
                child: parent,
                child_item: own[1],
                parent_item: own[0],
            },
            false => Link { source, parent, child, child_item: own[0], parent_item: own[1] },
        })
    }
}

fn mapped_link<'a>(source: Entity<'a>, parent: Entity<'a>) -> Result<Link<'a>, Error> {
    let fields = source.afresh().own("MAPPED_ITEM", 1);
    let map = fields.entity(0)?.own("REPRESENTATION_MAP", 0);
    let (child_item, parent_item) = (Some(map.entity(0)?), Some(fields.entity(1)?));
    Ok(Link { source, parent, child: map.entity(1)?.afresh(), child_item, parent_item })
}

/// The shapes of a file, those of products first.
pub(crate) fn shapes<'a>(file: &'a Exchange<'a>) -> Result<Vec<Shape<'a>>, Error> {
    let (survey, mut classes, mut placing) = (Survey::new(file)?, Classes::default(), Vec::new());
    for &source in &survey.relationships {
        let fields = source.own("REPRESENTATION_RELATIONSHIP", 0);
        if !(fields.is_set(2) && fields.is_set(3)) {
            continue;
        }
        let pair = [fields.entity(2)?.afresh(), fields.entity(3)?.afresh()];
        if source.is("REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION")
            || survey.usages.contains_key(&source.index)
        {
            placing.push((source, pair));
        } else if pair.into_iter().all(is_shape_representation) {
            classes.join(pair.map(|representation| representation.index));
        }
    }
    let mut links = Vec::new();
    let owned: std::collections::HashSet<_> = survey
        .products
        .iter()
        .map(|(representation, owner)| (classes.root(representation.index), owner.index))
        .collect();
    for (source, pair) in placing {
        let usage = survey.usages.get(&source.index).copied().flatten();
        let mut is_of =
            |k: usize, owner: usize| owned.contains(&(classes.root(pair[k].index), owner));
        let is_swapped = usage.is_some_and(|[assembly, component]| {
            is_of(0, assembly) && is_of(1, component) && !is_of(0, component)
        });
        links.push(survey.link(source, pair, is_swapped)?);
    }
    for &parent in &survey.representations {
        for item in items(parent)?.into_iter().filter(|item| item.is("MAPPED_ITEM")) {
            links.push(mapped_link(item, parent)?);
        }
    }
    let (mut shapes, mut places, mut known) =
        (Vec::<Shape>::new(), HashMap::new(), std::collections::HashSet::new());
    let mut place = |representation: Entity<'a>, shapes: &mut Vec<Shape<'a>>| {
        let index = *places.entry(classes.root(representation.index)).or_insert(shapes.len());
        shapes.resize_with(shapes.len().max(index + 1), Shape::default);
        shapes[index]
            .representations
            .extend(known.insert(representation.index).then_some(representation));
        index
    };
    for &(representation, owner) in &survey.products {
        let index = place(representation, &mut shapes);
        shapes[index].product.get_or_insert(owner);
    }
    for &representation in &survey.representations {
        place(representation, &mut shapes);
    }
    for link in links {
        let [parent, child] =
            [link.parent, link.child].map(|representation| place(representation, &mut shapes));
        shapes[parent].links.push((link, child));
        shapes[child].is_component = true;
    }
    Ok(shapes)
}
