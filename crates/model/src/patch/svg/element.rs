//! One element's attributes and computed style (SVG 2, chapter 6).

use std::rc::Rc;

use roxmltree::Node;
use rug::Rational;

use super::affine::Point;
use super::length::{Axis, Units};
use super::scanner::Scanner;
use super::sheet::Declaration;
use super::xml::{self, Source};
use crate::{Error, FillRule};

/// Properties that only CSS can set.
const WITHOUT_ATTRIBUTE: [&str; 6] =
    ["transform-box", "translate", "rotate", "scale", "marker", "offset-path"];

pub(super) struct Element<'a> {
    pub(super) source: &'a Source<'a>,
    pub(super) node: Node<'a, 'a>,
    pub(super) style: Rc<[Rc<Declaration>]>,
    pub(super) inherited: Inherited,
}

/// What an element passes on to its children, and a `use` to its copy.
#[derive(Clone, Default)]
pub(super) struct Inherited {
    pub(super) units: Units,
    pub(super) fill_rule: FillRule,
    pub(super) is_hidden: bool,
    /// Whether `fill` is `none`, and whether `fill-opacity` is 0.
    no_fill: [bool; 2],
    has_stroke: bool,
    /// Whether `stroke-opacity` is 0, and whether `stroke-width` is.
    no_stroke: [bool; 2],
}

impl Inherited {
    pub(super) fn is_filled(&self) -> bool {
        self.no_fill == [false; 2]
    }

    pub(super) fn is_stroked(&self) -> bool {
        self.has_stroke && self.no_stroke == [false; 2]
    }
}

impl<'a> Element<'a> {
    pub(super) fn name(&self) -> &'a str {
        xml::name(self.node)
    }

    pub(super) fn attribute(&self, name: &str) -> Option<Scanner<'_>> {
        let attribute = xml::attribute(self.node, name)?;
        let offset = self.source.offset + attribute.range_value().start;
        Some(Scanner::new(self.source.file, attribute.value(), offset))
    }

    /// A property's text and its offset, from CSS or else from the attribute of its name.
    fn declared(&self, name: &str) -> Option<(&str, usize)> {
        let styled = self.style.iter().find(|declaration| declaration.name == name);
        styled.map(|declaration| (declaration.value.as_str(), declaration.offset)).or_else(|| {
            let found =
                xml::attribute(self.node, name).filter(|_| !WITHOUT_ATTRIBUTE.contains(&name))?;
            Some((found.value(), self.source.offset + found.range_value().start))
        })
    }

    /// A property's value in lower case; `None` where it is left to inheritance or its default.
    pub(super) fn keyword(&self, name: &str) -> Option<String> {
        let word = self.declared(name)?.0.trim().to_ascii_lowercase();
        Some(word).filter(|word| !["", "inherit", "unset", "revert"].contains(&word.as_str()))
    }

    /// A property's value, unless it is a word for its default.
    pub(super) fn property(&self, name: &str) -> Option<Scanner<'_>> {
        let (text, offset) = self.declared(name)?;
        let defaults = ["", "none", "auto", "initial", "unset", "revert"];
        let is_default = defaults.iter().any(|word| text.trim().eq_ignore_ascii_case(word));
        (!is_default).then(|| Scanner::new(self.source.file, text, offset))
    }

    pub(super) fn is_zero(&self, name: &str) -> Option<bool> {
        let word = self.keyword(name)?;
        let number = word.trim_end_matches(|c: char| c.is_ascii_alphabetic() || c == '%');
        Some(number.parse() == Ok(0.0))
    }

    pub(super) fn length(&self, name: &str, axis: Axis) -> Result<Option<Rational>, Error> {
        let Some(mut scanner) = self.property(name) else { return Ok(None) };
        let length = self.inherited.units.length(&mut scanner, axis)?;
        scanner.finish().map(|()| Some(length))
    }

    pub(super) fn point(&self, x: &str, y: &str) -> Result<Point, Error> {
        Ok([self.length(x, Axis::X)?, self.length(y, Axis::Y)?].map(Option::unwrap_or_default))
    }

    /// Applies the element's own style to what its parent passed on.
    pub(super) fn inheriting(mut self) -> Self {
        let mut own = self.inherited.clone();
        match self.keyword("visibility").as_deref() {
            Some("hidden" | "collapse") => own.is_hidden = true,
            Some("visible" | "initial") => own.is_hidden = false,
            _ => {}
        }
        if let Some(rule) = self.keyword("fill-rule") {
            let initial = (rule == "initial").then(FillRule::default);
            own.fill_rule = rule.parse().ok().or(initial).unwrap_or(own.fill_rule);
        }
        let is_clear = |paint: &str| ["none", "transparent"].contains(&paint);
        own.no_fill[0] = self.keyword("fill").map_or(own.no_fill[0], |paint| is_clear(&paint));
        own.has_stroke = self
            .keyword("stroke")
            .map_or(own.has_stroke, |paint| !is_clear(&paint) && paint != "initial");
        own.no_fill[1] = self.is_zero("fill-opacity").unwrap_or(own.no_fill[1]);
        own.no_stroke[0] = self.is_zero("stroke-opacity").unwrap_or(own.no_stroke[0]);
        own.no_stroke[1] = self.is_zero("stroke-width").unwrap_or(own.no_stroke[1]);
        if let Some(size) = self.keyword("font-size") {
            own.units.set_font_size(&size, self.node.parent_element().is_none());
        }
        self.inherited = own;
        self
    }
}
