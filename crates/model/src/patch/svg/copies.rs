//! What each `use` element copies (SVG 2, section 5.6).
//!
//! Copies of copies multiply, so their size is found before anything is drawn.

use std::collections::HashMap;

use roxmltree::{Node, NodeId};

use super::xml::{self, NESTING};
use crate::Error;
use crate::error::Limit;
use crate::number::excerpt;
use crate::patch::file::Collector;

/// Path data of this length has more control points than a file may.
const COPIED: Limit = Limit { quantity: "the text that <use> elements copy", most: 64 << 20 };
/// Visiting an element costs about as much as reading this much of its attributes.
const ELEMENT_BYTES: usize = 64;

/// The element that each sound `use` refers to.
pub(super) fn targets<'n, 'a>(
    root: Node<'n, 'a>,
    collector: &mut Collector,
) -> Result<HashMap<NodeId, Node<'n, 'a>>, Error> {
    let (mut named, mut targets) = (HashMap::new(), HashMap::new());
    for node in root.document().descendants() {
        if let Some(id) = xml::value(node, "id") {
            named.entry(id).or_insert(node);
        }
    }
    let mut missing = None;
    for node in root.descendants().filter(|node| xml::name(*node) == "use") {
        let link = xml::link(node).unwrap_or_default();
        match link.strip_prefix('#').and_then(|id| named.get(id)) {
            Some(target) => drop(targets.insert(node.id(), *target)),
            None => missing = missing.or(Some(link)),
        }
    }
    if let Some(link) = missing {
        collector.note(&format!("<use> of `{}` is ignored: it is not in this file", excerpt(link)));
    }
    let count = targets.len();
    let mut survey = Survey { targets, sizes: HashMap::new(), open: Vec::new(), copied: 0 };
    if count > 0 {
        survey.size(root)?;
    }
    if survey.targets.len() < count {
        collector.note("a <use> that would contain itself is ignored");
    }
    Ok(survey.targets)
}

struct Survey<'n, 'a> {
    targets: HashMap<NodeId, Node<'n, 'a>>,
    sizes: HashMap<NodeId, usize>,
    /// The elements being measured.
    open: Vec<NodeId>,
    copied: usize,
}

impl<'n, 'a> Survey<'n, 'a> {
    /// The bytes of an element with its copies written out; `None` if it holds one being measured.
    fn size(&mut self, node: Node<'n, 'a>) -> Result<Option<usize>, Error> {
        if let Some(&size) = self.sizes.get(&node.id()) {
            return Ok(Some(size));
        } else if self.open.contains(&node.id()) {
            return Ok(None);
        }
        self.open.push(node.id());
        NESTING.check(self.open.len())?;
        let mut size = Some(
            node.attributes().map(|a| a.range().len()).sum::<usize>()
                + ELEMENT_BYTES
                + node.children().count(),
        );
        for child in node.children().filter(Node::is_element) {
            let Some(before) = size else { break };
            size = self.size(child)?.map(|size| before + size);
        }
        if let (Some(own), Some(&target)) = (size, self.targets.get(&node.id())) {
            let copy = self.size(target)?;
            // Finding a loop has a cost too, which many of them must not multiply.
            self.copied += copy.unwrap_or(target.range().len());
            COPIED.check(self.copied)?;
            if copy.is_none() {
                self.targets.remove(&node.id());
            }
            size = Some(own + copy.unwrap_or(0));
        }
        self.open.pop();
        self.sizes.extend(size.map(|size| (node.id(), size)));
        Ok(size)
    }
}
