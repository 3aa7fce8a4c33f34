//! The XML of an SVG document, with its namespaces.

use roxmltree::{Attribute, Document, Node, ParsingOptions};

use crate::error::Limit;
use crate::number::excerpt;
use crate::{Error, Place};

/// The XML parser and the renderer recurse.
pub(super) const NESTING: Limit = Limit { quantity: "the depth of nested elements", most: 200 };
/// As large as a file may be.
const EXPANSION: Limit = Limit { quantity: "the text that XML entities add", most: 256 << 20 };
/// The most references that the XML parser follows inside one entity.
const NESTED_REFERENCES: usize = 256;

const SVG: &str = "http://www.w3.org/2000/svg";
const XLINK: &str = "http://www.w3.org/1999/xlink";

pub(super) struct Source<'a> {
    pub(super) file: &'a str,
    /// Where the XML starts in the file.
    pub(super) offset: usize,
    pub(super) document: Document<'a>,
}

impl<'a> Source<'a> {
    pub(super) fn parse(file: &'a str) -> Result<Self, Error> {
        check_nesting(file)?;
        check_entities(file)?;
        let offset = file.len() - file.trim_start().len();
        let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
        let document = Document::parse_with_options(&file[offset..], options).map_err(|error| {
            let position = error.pos();
            let problem = error.to_string().replace(&format!(" at {position}"), "");
            let line = Place::of(file, offset).line + position.row as usize - 1;
            let place = match error {
                roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream => {
                    Place::of(file, file.trim_end().len())
                }
                _ => Place { line, column: position.col as usize },
            };
            Error::Syntax { place, problem: format!("not XML: {problem}") }
        })?;
        Ok(Self { file, offset, document })
    }

    /// The outermost element of SVG: the document's own, or the one picture in a page.
    pub(super) fn root(&self) -> Result<Node<'_, 'a>, Error> {
        let top = self.document.root_element();
        let is_picture = |node: &Node| name(*node) == "svg";
        let mut pictures = top.descendants().filter(is_picture);
        let Some(first) = pictures.next() else {
            let found = excerpt(top.tag_name().name());
            let is_fragment = ["path", "g"].contains(&name(top));
            let problem = format!("this XML is <{found}>, not SVG; export the drawing as SVG");
            return if is_fragment { Ok(top) } else { Err(Error::Invalid(problem)) };
        };
        if name(top) == "g" {
            return Ok(top);
        }
        match pictures.find(|other| !other.ancestors().any(|above| above == first)) {
            Some(other) => Err(self.error(other, "a second picture; save each as its own file")),
            None => Ok(first),
        }
    }

    pub(super) fn error(&self, node: Node, problem: impl Into<String>) -> Error {
        Error::syntax(self.file, self.offset + node.range().start, problem)
    }
}

/// An element's name; empty in a foreign namespace. People leave out the namespace of SVG itself.
pub(super) fn name<'a>(node: Node<'_, 'a>) -> &'a str {
    let tag = node.tag_name();
    if tag.namespace().is_none_or(|namespace| namespace == SVG) { tag.name() } else { "" }
}

/// An attribute of SVG itself, which has no namespace.
pub(super) fn attribute<'n, 'a>(node: Node<'n, 'a>, name: &str) -> Option<Attribute<'n, 'a>> {
    node.attributes().find(|found| found.name() == name && found.namespace().is_none())
}

pub(super) fn value<'n>(node: Node<'n, '_>, name: &str) -> Option<&'n str> {
    attribute(node, name).map(|found| found.value())
}

pub(super) fn link<'n>(node: Node<'n, '_>) -> Option<&'n str> {
    value(node, "href").or_else(|| node.attribute((XLINK, "href"))).map(str::trim)
}

/// Bounds the depth before the parser starts.
fn check_nesting(text: &str) -> Result<(), Error> {
    const UNPARSED: [(&str, &str); 3] = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")];
    let (mut depth, mut rest) = (0usize, text);
    // In an entity's value, what looks like the start of a comment may be none.
    let trusts_comments = !text.contains("<!ENTITY");
    while let Some((_, tag)) = rest.split_once('<') {
        rest = tag;
        if let Some((_, close)) = UNPARSED.iter().find(|(open, _)| tag.starts_with(open)) {
            let (inside, after) = tag.split_once(close).unwrap_or((tag, ""));
            if !trusts_comments {
                depth +=
                    inside.matches('<').count().saturating_sub(2 * inside.matches("</").count());
            }
            rest = after;
        } else if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !tag.starts_with('!') && !is_empty_element(tag) {
            depth += 1;
        }
        NESTING.check(depth)?;
    }
    Ok(())
}

fn is_empty_element(tag: &str) -> bool {
    let mut quote = None;
    for (index, byte) in tag.bytes().enumerate() {
        match (quote, byte) {
            (_, b'<') => break,
            (None, b'>') => return tag[..index].ends_with('/'),
            (None, b'"' | b'\'') => quote = Some(byte),
            _ if quote == Some(byte) => quote = None,
            _ => {}
        }
    }
    false
}

/// Bounds the expanded text by the longest entity times the number of references.
fn check_entities(text: &str) -> Result<(), Error> {
    let (mut longest, mut is_nested, mut rest) = (0, false, text);
    while let Some((_, declaration)) = rest.split_once("<!ENTITY") {
        let Some(start) = declaration.find(['"', '\'']) else { break };
        let (quote, inside) = declaration[start..].split_at(1);
        let value;
        (value, rest) = inside.split_once(quote).unwrap_or((inside, ""));
        longest = longest.max(value.len());
        is_nested |= value.split('&').skip(1).any(|reference| !reference.starts_with('#'));
    }
    let references = text.matches('&').count() * if is_nested { NESTED_REFERENCES } else { 1 };
    EXPANSION.check(longest.saturating_mul(references))
}
