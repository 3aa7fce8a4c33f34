//! The walk over the rendering tree (SVG 2, chapters 3 and 5).

use std::collections::HashMap;

use roxmltree::{Node, NodeId};

use super::affine::{Affine, Point, add, subtract};
use super::bounds::Bounds;
use super::copies;
use super::element::{Element, Inherited};
use super::pen::{Budget, Pen};
use super::shapes::SHAPES;
use super::sheet::Sheet;
use super::xml::{self, NESTING, Source};
use crate::patch::file::Collector;
use crate::{Error, FillRule, Patch};

const CONTAINERS: [&str; 5] = ["svg", "g", "a", "switch", "use"];
/// Drawn by browsers, but not as curves that the file holds.
const IGNORED: [&str; 3] = ["text", "image", "foreignObject"];
const ANIMATIONS: [&str; 4] = ["animate", "animateTransform", "animateMotion", "set"];
/// Properties that change the picture in ways that are not followed, and what to say of them.
const UNFOLLOWED: [(&[&str], &str); 3] = [
    (&["clip-path", "mask"], "clipping and masks are not applied"),
    (&["marker", "marker-start", "marker-mid", "marker-end"], "markers are ignored"),
    (&["animation", "animation-name", "offset-path"], "animations are ignored"),
];
/// The extensions that browsers have.
const EXTENSIONS: [&str; 2] =
    ["http://www.w3.org/1999/xhtml", "http://www.w3.org/1998/Math/MathML"];

pub(super) struct Shape {
    pub(super) subpaths: Vec<Vec<Patch>>,
    pub(super) fill_rule: FillRule,
    pub(super) filled: bool,
    pub(super) is_painted: bool,
    pub(super) is_visible: bool,
}

struct Renderer<'a, 'c> {
    source: &'a Source<'a>,
    sheet: Sheet,
    targets: HashMap<NodeId, Node<'a, 'a>>,
    collector: &'c mut Collector,
    budget: Budget,
    depth: usize,
    /// How many of the open elements need a bounding box, in which hidden shapes count.
    measuring: usize,
    shapes: Vec<Shape>,
}

/// The shapes in the order of painting.
pub(super) fn shapes<'a>(
    source: &'a Source<'a>,
    collector: &mut Collector,
) -> Result<Vec<Shape>, Error> {
    let root = source.root()?;
    if root.descendants().any(|node| ANIMATIONS.contains(&xml::name(node))) {
        collector.note("animations are ignored");
    }
    let (sheet, targets) = (Sheet::of(source, collector), copies::targets(root, collector)?);
    let (budget, shapes) = (Budget::default(), Vec::new());
    let mut renderer =
        Renderer { source, sheet, targets, collector, budget, depth: 0, measuring: 0, shapes };
    renderer.visit(root, &Inherited::default(), &Affine::identity(), None)?;
    Ok(renderer.shapes)
}

fn is_rendered(name: &str) -> bool {
    SHAPES.contains(&name) || CONTAINERS.contains(&name) || IGNORED.contains(&name)
}

impl<'a> Renderer<'a, '_> {
    /// Draws an element, whose parent's coordinates `outer` maps. `user` is the `use` that copies it.
    fn visit(
        &mut self,
        node: Node<'a, 'a>,
        inherited: &Inherited,
        outer: &Affine,
        user: Option<&Element>,
    ) -> Result<(), Error> {
        let name = xml::name(node);
        if !(is_rendered(name) || name == "symbol" && user.is_some()) || !self.is_chosen(node) {
            return Ok(());
        }
        let style = self.sheet.cascade(self.source, node, self.collector)?;
        self.budget.read(style.iter().map(|declaration| declaration.value.len()).sum())?;
        let mut element =
            Element { source: self.source, node, style, inherited: inherited.clone() }.inheriting();
        if element.keyword("display").is_some_and(|word| word == "none") && name != "symbol"
            || element.is_zero("opacity") == Some(true)
        {
            return Ok(());
        }
        for (properties, note) in UNFOLLOWED {
            if properties.iter().any(|name| element.property(name).is_some()) {
                self.collector.note(note);
            }
        }
        if self.depth == 0 {
            element.inherited.units = element.outermost_units();
        }
        self.depth += 1;
        NESTING.check(self.depth)?;
        if element.needs_bounds()? {
            self.draw_about_bounds(&element, outer, user)?;
        } else if element.is_transformed() {
            let own = element.transform(&Point::default(), &element.inherited.units)?;
            if own.is_invertible() {
                self.draw(&element, &outer.checked_after(&own)?, user)?;
            }
        } else {
            self.draw(&element, outer, user)?;
        }
        self.depth -= 1;
        Ok(())
    }

    /// Conditional processing, for a reader of English.
    fn is_chosen(&mut self, node: Node) -> bool {
        let is_english = |tag: &str| tag.trim().split('-').next() == Some("en");
        let languages = xml::value(node, "systemLanguage");
        if languages.is_some() {
            self.collector.note("where the picture depends on the language, English is taken");
        }
        languages.is_none_or(|tags| tags.split(',').any(is_english))
            && xml::value(node, "requiredExtensions")
                .is_none_or(|names| names.split(' ').all(|name| EXTENSIONS.contains(&name)))
    }

    /// Draws what is inside an element, whose own coordinates `map` maps.
    fn draw(
        &mut self,
        element: &Element<'a>,
        map: &Affine,
        user: Option<&Element>,
    ) -> Result<(), Error> {
        let (node, inherited) = (element.node, &element.inherited);
        match element.name() {
            "svg" | "symbol" if self.depth > 1 => self.draw_viewport(element, map, user),
            "svg" | "g" | "a" => {
                node.children().try_for_each(|child| self.visit(child, inherited, map, None))
            }
            "switch" => {
                let chosen = node
                    .children()
                    .find(|&child| is_rendered(xml::name(child)) && self.is_chosen(child));
                chosen.map_or(Ok(()), |child| self.visit(child, inherited, map, None))
            }
            "use" => {
                let Some(&target) = self.targets.get(&node.id()) else { return Ok(()) };
                let map = map.checked_after(&Affine::translation(element.point("x", "y")?))?;
                self.visit(target, inherited, &map, Some(element))
            }
            _ if inherited.is_hidden && self.measuring == 0 => Ok(()),
            name if IGNORED.contains(&name) => {
                self.collector.note(&format!("<{name}> is ignored"));
                Ok(())
            }
            name => {
                let mut pen = Pen::new(map, &mut self.budget);
                element.draw(&mut pen)?;
                let shape = Shape {
                    subpaths: pen.finish(),
                    fill_rule: inherited.fill_rule,
                    filled: inherited.is_filled() && name != "line",
                    is_painted: inherited.is_filled() || inherited.is_stroked(),
                    is_visible: !inherited.is_hidden,
                };
                self.shapes.extend(Some(shape).filter(|shape| !shape.subpaths.is_empty()));
                Ok(())
            }
        }
    }

    fn draw_viewport(
        &mut self,
        element: &Element<'a>,
        map: &Affine,
        user: Option<&Element>,
    ) -> Result<(), Error> {
        let Some(viewport) = element.viewport(user)? else { return Ok(()) };
        let (first, mut inherited) = (self.shapes.len(), element.inherited.clone());
        inherited.units = viewport.units;
        for child in element.node.children() {
            self.visit(child, &inherited, &viewport.map, None)?;
        }
        let far = add(&viewport.corner, &viewport.size);
        let sticks_out = |bounds: Bounds| {
            (0..2).any(|axis| {
                bounds.low[axis] < viewport.corner[axis] || bounds.high[axis] > far[axis]
            })
        };
        let clips = !matches!(element.keyword("overflow").as_deref(), Some("visible" | "auto"));
        if clips && self.bounds(first).is_some_and(sticks_out) {
            self.collector.note("shapes are not clipped to their <svg> or <symbol>");
        }
        self.move_shapes(first, map)
    }

    /// Draws in the element's own coordinates first, since its transform needs their bounds.
    fn draw_about_bounds(
        &mut self,
        element: &Element<'a>,
        outer: &Affine,
        user: Option<&Element>,
    ) -> Result<(), Error> {
        let first = self.shapes.len();
        self.measuring += 1;
        self.draw(element, &Affine::identity(), user)?;
        self.measuring -= 1;
        let Some(bounds) = self.bounds(first) else { return Ok(()) };
        let units = element.inherited.units.within(subtract(&bounds.high, &bounds.low));
        // The x and y of a `use` are the end of its transform, and no part of its box.
        let shift =
            if element.name() == "use" { element.point("x", "y")? } else { Point::default() };
        let mut own = element.transform(&subtract(&bounds.low, &shift), &units)?;
        own.rounded |= bounds.rounded;
        if !own.is_invertible() {
            self.shapes.truncate(first);
        }
        self.move_shapes(first, &outer.checked_after(&own)?)
    }

    fn bounds(&self, first: usize) -> Option<Bounds> {
        Bounds::of(self.shapes[first..].iter().flat_map(|shape| shape.subpaths.iter().flatten()))
    }

    fn move_shapes(&mut self, first: usize, map: &Affine) -> Result<(), Error> {
        for segment in
            self.shapes[first..].iter_mut().flat_map(|shape| &mut shape.subpaths).flatten()
        {
            segment.rounded |= map.rounded;
            for point in &mut segment.points {
                *point = map.apply(&[0, 1].map(|axis| std::mem::take(&mut point[axis]))).into();
                self.budget.spend(point)?;
            }
        }
        Ok(())
    }
}
