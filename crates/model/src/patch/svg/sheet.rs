//! Style sheets and the cascade (W3C's *CSS Cascading and Inheritance 4*), for what shapes a drawing.

use std::collections::HashMap;
use std::rc::Rc;

use itertools::Itertools;
use roxmltree::{Node, NodeId};

use super::selector::Selector;
use super::xml::{self, Source};
use crate::Error;
use crate::number::excerpt;
use crate::patch::file::Collector;

/// The properties that decide what is drawn, and where.
const PROPERTIES: &str = "display visibility opacity fill stroke fill-opacity stroke-opacity \
    stroke-width fill-rule font-size overflow transform transform-origin transform-box translate \
    rotate scale d x y width height cx cy r rx ry clip-path mask marker marker-start marker-mid \
    marker-end animation animation-name offset-path";

pub(super) struct Declaration {
    pub(super) name: &'static str,
    pub(super) value: String,
    /// Where the value starts in the file.
    pub(super) offset: usize,
    is_important: bool,
}

type Block = Rc<[Rc<Declaration>]>;

#[derive(Default)]
pub(super) struct Sheet {
    rules: Vec<(Selector, Block)>,
    /// The rules by their selector's key, which is empty for those that any element may match.
    index: HashMap<String, Vec<usize>>,
    known: HashMap<NodeId, Block>,
    steps: usize,
    /// One selector that is not understood stands for all.
    has_warned: bool,
}

impl Sheet {
    pub(super) fn of(source: &Source, collector: &mut Collector) -> Self {
        let mut sheet = Self::default();
        for node in source.document.descendants() {
            if node.pi().is_some_and(|instruction| instruction.target == "xml-stylesheet") {
                collector.note("style sheets in other files are not read");
            }
            let is_css =
                xml::value(node, "type").is_none_or(|kind| ["", "text/css"].contains(&kind));
            if node.tag_name().name() == "style"
                && is_css
                && applies(xml::value(node, "media").unwrap_or_default(), collector)
            {
                let text: String =
                    node.children().filter(Node::is_text).filter_map(|n| n.text()).collect();
                let start = node.first_child().unwrap_or(node).range().start;
                sheet.read(&without_comments(&text), source.offset + start, collector);
            }
        }
        sheet
    }

    fn read(&mut self, text: &str, offset: usize, collector: &mut Collector) {
        let mut position = 0;
        while position < text.len() {
            let rest = &text[position..];
            let prelude = before(rest, b"{;}");
            position += prelude.len() + 1;
            let (is_block, prelude) = (rest[prelude.len()..].starts_with('{'), prelude.trim());
            if prelude.starts_with("@import") {
                collector.note("style sheets in other files are not read");
            }
            let media = prelude.strip_prefix("@media");
            // The rules of a block that applies are read as if they stood outside it.
            if !is_block || media.is_some_and(|query| applies(query, collector)) {
                continue;
            }
            let body = before(&text[position..], b"}");
            if prelude.starts_with('@') {
                if ["@supports", "@layer", "@container", "@scope"]
                    .iter()
                    .any(|r| prelude.starts_with(r))
                {
                    collector.note("conditional and layered style rules are ignored");
                }
            } else if !self.add(prelude, declarations(body, offset + position, collector))
                && !self.has_warned
            {
                collector.note(&format!("style rules such as `{}` are ignored", excerpt(prelude)));
                self.has_warned = true;
            }
            position += body.len() + 1;
        }
    }

    /// Whether the selectors were understood, or do not matter.
    fn add(&mut self, selectors: &str, block: Vec<Rc<Declaration>>) -> bool {
        if block.is_empty() {
            return true;
        }
        let (block, mut is_understood) = (Block::from(block), true);
        for (_, text) in pieces(selectors, b",") {
            let Some(selector) = Selector::parse(text) else {
                is_understood = false;
                continue;
            };
            let key = selector.key().unwrap_or_default().to_owned();
            self.index.entry(key).or_default().push(self.rules.len());
            self.rules.push((selector, block.clone()));
        }
        is_understood
    }

    /// The declaration that wins for each property that the element's rules or `style` set.
    pub(super) fn cascade(
        &mut self,
        source: &Source,
        node: Node,
        collector: &mut Collector,
    ) -> Result<Block, Error> {
        if let Some(block) = self.known.get(&node.id()) {
            return Ok(block.clone());
        }
        let classes = xml::value(node, "class").unwrap_or_default().split_whitespace();
        let keys = classes.chain(xml::value(node, "id")).chain([""]).unique();
        let mut matched = Vec::new();
        for &number in keys.filter_map(|key| self.index.get(key)).flatten() {
            let selector = &self.rules[number].0;
            if selector.matches(node, &mut self.steps)? {
                matched.push((selector.specificity, number));
            }
        }
        matched.sort_unstable();
        let inline = xml::attribute(node, "style").map(|style| {
            let offset = source.offset + style.range_value().start;
            declarations(&without_comments(style.value()), offset, collector)
        });
        let ruled = matched.iter().flat_map(|&(_, number)| self.rules[number].1.iter().cloned());
        let block = Block::from(winners(ruled.chain(inline.into_iter().flatten()).collect()));
        self.known.insert(node.id(), block.clone());
        Ok(block)
    }
}

/// For each property the last important declaration, or else the last.
fn winners(mut all: Vec<Rc<Declaration>>) -> Vec<Rc<Declaration>> {
    all.sort_by_key(|declaration| declaration.is_important);
    all.into_iter().rev().unique_by(|declaration| declaration.name).collect()
}

/// Whether a media query holds on every screen.
fn applies(query: &str, collector: &mut Collector) -> bool {
    let is_screen = |part: &str| ["", "all", "screen", "only screen"].contains(&part.trim());
    let holds = query.split(',').any(is_screen);
    if !holds && query.trim() != "print" {
        collector.note("conditional and layered style rules are ignored");
    }
    holds
}

fn declarations(text: &str, offset: usize, collector: &mut Collector) -> Vec<Rc<Declaration>> {
    let read = |(start, piece): (usize, &str)| {
        if piece.contains('{') {
            collector.note("nested style rules are ignored");
        }
        let (name, value) = piece.split_once(':')?;
        let offset = offset + start + piece.len() - value.trim_start().len();
        let name = PROPERTIES.split(' ').find(|known| name.trim().eq_ignore_ascii_case(known))?;
        let marked = value.rsplit_once('!');
        let marked = marked.filter(|(_, word)| word.trim().eq_ignore_ascii_case("important"));
        let value = marked.map_or(value, |(value, _)| value).trim().to_owned();
        if is_in_attribute_syntax(name, &value) {
            collector
                .note(&format!("a CSS {name} without units or commas is ignored, as in browsers"));
            return None;
        }
        Some(Rc::new(Declaration { name, value, offset, is_important: marked.is_some() }))
    };
    winners(pieces(text, b";").filter_map(read).collect())
}

/// Whether the value would do for SVG's attribute, as `rotate(90)` does, but is not CSS.
fn is_in_attribute_syntax(name: &str, value: &str) -> bool {
    let lacks_unit = |word: &str| word.trim().parse::<f64>().is_ok_and(|number| number != 0.0);
    let is_wrong = |call: &str| {
        call.split_once('(').is_some_and(|(function, inside)| {
            let needs_units = ["translate", "rotate", "skew"].iter().any(|f| function.contains(f));
            let is_wrong = |argument: &str| {
                argument.trim().contains(' ') || needs_units && lacks_unit(argument)
            };
            !inside.contains('(')
                && !function.contains("rotate3d")
                && inside.split(',').any(is_wrong)
        })
    };
    match name {
        "transform" => value.split(')').any(is_wrong),
        "transform-origin" | "translate" => value.split_whitespace().any(lacks_unit),
        "rotate" => lacks_unit(value),
        _ => false,
    }
}

/// The text up to the first of `ends` outside strings and brackets.
fn before<'a>(text: &'a str, ends: &[u8]) -> &'a str {
    let (mut depth, mut quote) = (0usize, None);
    let end = text.bytes().position(|byte| {
        match (quote, byte) {
            (Some(open), _) => quote = quote.filter(|_| byte != open),
            _ if depth == 0 && ends.contains(&byte) => return true,
            (_, b'"' | b'\'') => quote = Some(byte),
            (_, b'(' | b'[' | b'{') => depth += 1,
            (_, b')' | b']' | b'}') => depth = depth.saturating_sub(1),
            _ => {}
        }
        false
    });
    &text[..end.unwrap_or(text.len())]
}

/// The text divided as by [`before`], with the offset of each piece.
fn pieces<'a>(text: &'a str, ends: &'a [u8]) -> impl Iterator<Item = (usize, &'a str)> {
    let mut next = 0;
    std::iter::from_fn(move || {
        let (start, piece) = (next, before(text.get(next..)?, ends));
        next += piece.len() + 1;
        Some((start, piece))
    })
}

/// Comments become spaces, so that offsets still hold.
fn without_comments(mut text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    while let Some((start, comment)) = text.split_once("/*") {
        let after = comment.split_once("*/").map_or("", |(_, after)| after);
        plain.push_str(start);
        plain.extend(std::iter::repeat_n(' ', text.len() - start.len() - after.len()));
        text = after;
    }
    plain + text
}
