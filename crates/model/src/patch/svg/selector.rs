//! CSS selectors (W3C's *Selectors 4*), for a picture at rest: nothing is hovered or focused.

use roxmltree::Node;

use super::xml;
use crate::Error;
use crate::error::Limit;

/// Matching backtracks, and every rule may meet every element; this is about a second of it.
const STEPS: Limit = Limit { quantity: "the work of matching style rules", most: 30_000_000 };
/// Parsing and matching recurse over the parts of a selector; style sheets use a handful.
const MAX_PARTS: usize = 64;

/// The numbers of ids, of classes and the like, and of element names.
pub(super) type Specificity = [usize; 3];

enum Test {
    Name(String),
    Id(String),
    /// The attribute, the first character of the operator (a space for none), and the value.
    Attribute(String, char, String),
    /// The position among siblings is `step * n + offset` for some `n >= 0`.
    Position {
        step: i64,
        offset: i64,
        of_type: bool,
        from_end: bool,
    },
    Root,
    Never,
    Any {
        choices: Vec<Selector>,
        negated: bool,
    },
}

/// Tests of one element, and a selector for the ancestor or sibling that a combinator names.
#[derive(Default)]
pub(super) struct Selector {
    tests: Vec<Test>,
    context: Option<(char, Box<Selector>)>,
    pub(super) specificity: Specificity,
}

impl Selector {
    /// `None` for a selector that is malformed or not known here.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let mut parser = Parser { rest: text, parts: 0 };
        parser.selector().filter(|_| parser.rest.is_empty())
    }

    /// An id or class that the element must have, by which rules are looked up.
    pub(super) fn key(&self) -> Option<&str> {
        self.tests.iter().find_map(|test| match test {
            Test::Id(id) => Some(id.as_str()),
            Test::Attribute(name, '~', class) if name == "class" => Some(class),
            _ => None,
        })
    }

    pub(super) fn matches(&self, node: Node, steps: &mut usize) -> Result<bool, Error> {
        *steps += 1 + self.tests.len();
        STEPS.check(*steps)?;
        for test in &self.tests {
            if !test.holds(node, steps)? {
                return Ok(false);
            }
        }
        let Some((combinator, context)) = &self.context else { return Ok(true) };
        let next = match combinator {
            '>' | ' ' => Node::parent_element,
            _ => Node::prev_sibling_element,
        };
        let reach = if ['>', '+'].contains(combinator) { 1 } else { usize::MAX };
        for other in std::iter::successors(next(&node), next).take(reach) {
            if context.matches(other, steps)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl Test {
    fn holds(&self, node: Node, steps: &mut usize) -> Result<bool, Error> {
        Ok(match self {
            Self::Name(name) => node.tag_name().name() == name,
            Self::Id(id) => xml::value(node, "id") == Some(id),
            Self::Attribute(name, operator, wanted) => {
                xml::value(node, name).is_some_and(|value| match operator {
                    ' ' => true,
                    '=' => value == wanted,
                    _ if wanted.is_empty() => false,
                    '~' => value.split_whitespace().any(|word| word == wanted),
                    '|' => value == wanted || value.starts_with(&format!("{wanted}-")),
                    '^' => value.starts_with(wanted),
                    '$' => value.ends_with(wanted),
                    _ => value.contains(wanted),
                })
            }
            &Self::Position { step, offset, of_type, from_end } => {
                let siblings = if from_end { node.next_siblings() } else { node.prev_siblings() };
                let counts = |other: &Node| {
                    *steps += 1;
                    other.is_element() && (!of_type || other.tag_name() == node.tag_name())
                };
                // Without a positive step, positions past the offset cannot match.
                let enough = if step > 0 { usize::MAX } else { offset.max(0) as usize + 1 };
                let rest = siblings.filter(counts).take(enough).count() as i64 - offset;
                rest == 0 || step != 0 && rest % step == 0 && rest / step > 0
            }
            Self::Root => node.parent_element().is_none(),
            Self::Never => false,
            Self::Any { choices, negated } => {
                for choice in choices {
                    if choice.matches(node, steps)? {
                        return Ok(!negated);
                    }
                }
                *negated
            }
        })
    }
}

struct Parser<'a> {
    rest: &'a str,
    parts: usize,
}

impl Parser<'_> {
    fn eat(&mut self, choices: &str) -> Option<char> {
        let found = self.rest.chars().next().filter(|&next| choices.contains(next))?;
        self.rest = &self.rest[1..];
        Some(found)
    }

    fn name(&mut self) -> Option<String> {
        let mut name = String::new();
        loop {
            let mut characters = self.rest.chars();
            match characters.next() {
                Some('\\') => name.push(characters.next().filter(|c| !c.is_ascii_hexdigit())?),
                Some(c) if c.is_ascii_alphanumeric() || !c.is_ascii() || "-_".contains(c) => {
                    name.push(c);
                }
                _ => return Some(name).filter(|name| !name.is_empty()),
            }
            self.rest = characters.as_str();
        }
    }

    fn until(&mut self, close: char) -> Option<&str> {
        let inside;
        (inside, self.rest) = self.rest.split_once(close)?;
        Some(inside.trim())
    }

    fn selector(&mut self) -> Option<Selector> {
        self.rest = self.rest.trim_start();
        let mut selector = self.compound(Selector::default())?;
        loop {
            self.rest = self.rest.trim_start();
            if self.rest.is_empty() || self.rest.starts_with([',', ')']) {
                return Some(selector);
            }
            let combinator = self.eat(">+~").unwrap_or(' ');
            self.rest = self.rest.trim_start();
            let specificity = selector.specificity;
            let context = Some((combinator, Box::new(selector)));
            selector = self.compound(Selector { tests: Vec::new(), context, specificity })?;
        }
    }

    fn compound(&mut self, mut selector: Selector) -> Option<Selector> {
        self.parts += 1;
        let before = self.rest.len();
        if self.parts > MAX_PARTS {
            return None;
        } else if self.eat("*").is_none()
            && let Some(name) = self.name()
        {
            selector.tests.push(Test::Name(name));
            selector.specificity[2] += 1;
        }
        while let Some(mark) = self.eat("#.[:") {
            let mut weight = if mark == '#' { [1, 0, 0] } else { [0, 1, 0] };
            match mark {
                '#' => selector.tests.push(Test::Id(self.name()?)),
                '.' => selector.tests.push(Test::Attribute("class".into(), '~', self.name()?)),
                '[' => selector.tests.push(attribute(self.until(']')?)?),
                _ => selector.tests.extend(self.pseudo_class(&mut weight)?),
            }
            selector.specificity = [0, 1, 2].map(|i| selector.specificity[i] + weight[i]);
        }
        Some(selector).filter(|_| self.rest.len() < before)
    }

    fn pseudo_class(&mut self, weight: &mut Specificity) -> Option<Vec<Test>> {
        let is_pseudo_element = self.eat(":").is_some();
        let name = self.name()?.to_ascii_lowercase();
        let of_type = name.ends_with("-of-type");
        let at = |step, offset, from_end| Test::Position { step, offset, of_type, from_end };
        Some(match name.trim_end_matches("-of-type").trim_end_matches("-child") {
            _ if is_pseudo_element => vec![Test::Never],
            "hover" | "active" | "focus" | "focus-visible" | "focus-within" | "target"
            | "visited" | "before" | "after" => vec![Test::Never],
            "root" => vec![Test::Root],
            "first" => vec![at(0, 1, false)],
            "last" => vec![at(0, 1, true)],
            "only" => vec![at(0, 1, false), at(0, 1, true)],
            kind @ ("nth" | "nth-last") => {
                self.eat("(")?;
                let (step, offset) = progression(self.until(')')?)?;
                vec![at(step.into(), offset.into(), kind == "nth-last")]
            }
            kind @ ("not" | "is" | "where") => {
                self.eat("(")?;
                let mut choices = vec![self.selector()?];
                while self.eat(",)")? == ',' {
                    choices.push(self.selector()?);
                }
                let highest = choices.iter().map(|choice| choice.specificity).max();
                *weight = highest.filter(|_| kind != "where").unwrap_or_default();
                vec![Test::Any { choices, negated: kind == "not" }]
            }
            _ => return None,
        })
    }
}

/// The inside of `[name]`, `[name="value"]`, `[name^=value]` and so on.
fn attribute(text: &str) -> Option<Test> {
    let (name, operator, value) = match text.split_once('=') {
        None => (text, ' ', ""),
        Some((left, value)) => match left.strip_suffix(['~', '|', '^', '$', '*']) {
            Some(name) => (name, left.chars().next_back()?, value.trim()),
            None => (left, '=', value.trim()),
        },
    };
    let unquoted = ['"', '\''].into_iter().find_map(|q| value.strip_prefix(q)?.strip_suffix(q));
    let value = unquoted.or(Some(value).filter(|value| !value.contains([' ', '"', '\''])))?;
    (!name.contains('|')).then(|| Test::Attribute(name.trim().into(), operator, value.into()))
}

/// The `a` and `b` of `an + b`.
fn progression(text: &str) -> Option<(i32, i32)> {
    let text = text.replace(char::is_whitespace, "").to_ascii_lowercase();
    Some(match text.split_once('n') {
        _ if text == "odd" => (2, 1),
        _ if text == "even" => (2, 0),
        None => (0, text.parse().ok()?),
        Some((step, offset)) => {
            let step = if ["", "+", "-"].contains(&step) { &format!("{step}1") } else { step };
            (step.parse().ok()?, if offset.is_empty() { 0 } else { offset.parse().ok()? })
        }
    })
}
