//! SVG documents and bare path data, in the outermost user coordinates.

mod path;
mod pen;
mod scanner;
mod shapes;
mod transform;

use roxmltree::{Document, ParsingOptions};

use self::pen::Pen;
use self::scanner::Scanner;
use self::shapes::Element;
use self::transform::Affine;
use super::file::Collector;
use crate::error::Limit;
use crate::{Error, Place};

const NESTING: Limit = Limit { quantity: "the depth of nested elements", most: 200 };

pub(super) fn read_path_data(text: &str, collector: &mut Collector) -> Result<(), Error> {
    let identity = Affine::identity();
    let mut pen = Pen::new(&identity);
    path::draw(Scanner::new(text, text, 0), &mut pen)?;
    collector.add_object(pen.segments)
}

pub(super) fn read_document(text: &str, collector: &mut Collector) -> Result<(), Error> {
    check_nesting(text)?;
    let offset = text.len() - text.trim_start().len();
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let document = Document::parse_with_options(&text[offset..], options).map_err(|error| {
        let position = error.pos();
        let problem = error.to_string().replace(&format!(" at {position}"), "");
        let line = Place::of(text, offset).line + position.row as usize - 1;
        let place = match error {
            roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream => {
                Place::of(text, text.trim_end().len())
            }
            _ => Place { line, column: position.col as usize },
        };
        Error::Syntax { place, problem: format!("not XML: {problem}") }
    })?;
    let root = Element { file: text, node: document.root_element(), offset };
    visit(&root, Affine::identity(), collector)
}

/// The XML parser recurses, so the depth is bounded before it starts.
fn check_nesting(text: &str) -> Result<(), Error> {
    let mut depth = 0usize;
    for tag in text.split('<').skip(1) {
        let is_empty = tag.split('>').next().is_some_and(|inside| inside.ends_with('/'));
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !is_empty && !tag.starts_with(['?', '!']) {
            depth += 1;
            NESTING.check(depth)?;
        }
    }
    Ok(())
}

fn visit(element: &Element, mut transform: Affine, collector: &mut Collector) -> Result<(), Error> {
    let node = element.node;
    let style = node.attribute("style").unwrap_or_default().replace(' ', "");
    let declares = |start: &str| style.split(';').any(|declaration| declaration.starts_with(start));
    if node.attribute("display") == Some("none") || declares("display:none") {
        return Ok(());
    } else if declares("transform:") {
        collector.note("transforms in CSS are ignored");
    }
    if let Some(list) = element.attribute("transform") {
        transform = transform.after_list(list)?;
    }
    match node.tag_name().name() {
        "svg" if node.parent_element().is_some() => collector.note("nested <svg> is ignored"),
        name @ ("use" | "text" | "image") => collector.note(&format!("<{name}> is ignored")),
        "svg" | "g" | "a" | "switch" => {
            for node in node.children().filter(|child| child.is_element()) {
                visit(&Element { node, ..*element }, transform.clone(), collector)?;
            }
        }
        _ => {
            let mut pen = Pen::new(&transform);
            element.draw(&mut pen)?;
            collector.add_object(pen.segments)?;
        }
    }
    Ok(())
}
