//! What a browser draws of an SVG document or of bare path data, in the outermost user coordinates.
//!
//! Follows W3C's *Scalable Vector Graphics 2* and *CSS Transforms 1*. `xml` parses the document,
//! `sheet` and `selector` give each `element` its style, and `copies` resolves `use`. Then `render`
//! walks the tree, while `shapes` and `path` draw with a `pen`.

mod affine;
mod bounds;
mod copies;
mod element;
mod length;
mod path;
mod pen;
mod render;
mod scanner;
mod selector;
mod shapes;
mod sheet;
mod transform;
mod viewport;
mod xml;

use self::affine::Affine;
use self::pen::{Budget, Pen};
use self::scanner::Scanner;
use super::file::Collector;
use crate::{Error, FillRule};

pub(super) fn read_path_data(text: &str, collector: &mut Collector) -> Result<(), Error> {
    let (identity, mut budget) = (Affine::identity(), Budget::default());
    let mut pen = Pen::new(&identity, &mut budget);
    path::draw(Scanner::new(text, text, 0), &mut pen)?;
    collector.add_outline(pen.finish(), FillRule::default(), true)
}

pub(super) fn read_document(text: &str, collector: &mut Collector) -> Result<(), Error> {
    let mut shapes = render::shapes(&xml::Source::parse(text)?, collector)?;
    shapes.retain(|shape| shape.is_visible);
    // A file with no paint at all was written for its geometry, not to be looked at.
    if shapes.iter().any(|shape| shape.is_painted) && shapes.iter().any(|shape| !shape.is_painted) {
        collector.note("shapes with neither fill nor stroke are left out");
        shapes.retain(|shape| shape.is_painted);
    }
    shapes
        .into_iter()
        .try_for_each(|shape| collector.add_outline(shape.subpaths, shape.fill_rule, shape.filled))
}
