//! Reading the attributes of entities, with errors that name the entity and its line.

use std::fmt::Display;

use implicitize_solid::brep::Label;

use crate::Error;
use crate::exchange::{Exchange, Record, Value};

/// From a solid to a control point is about ten references; a longer chain is a circle.
const LONGEST_CHAIN: u32 = 100;

/// No model has a larger number, and products of a few such stay finite.
const LARGEST: f64 = 1e50;

#[derive(Clone, Copy)]
pub(crate) struct Entity<'a> {
    file: &'a Exchange<'a>,
    /// Its position in the file, which serves as a key.
    pub(crate) index: usize,
    /// The number of references followed to reach it.
    depth: u32,
}

/// The attributes of an entity, or the members of a list.
#[derive(Clone, Copy)]
pub(crate) struct Fields<'a> {
    owner: Entity<'a>,
    values: &'a [Value<'a>],
}

impl<'a> Exchange<'a> {
    pub(crate) fn entities(&'a self) -> impl Iterator<Item = Entity<'a>> {
        (0..self.instances.len()).map(move |index| Entity { file: self, index, depth: 0 })
    }
}

impl<'a> Entity<'a> {
    fn records(self) -> &'a [Record<'a>] {
        &self.file.records[self.file.instances[self.index].records.clone()]
    }

    pub(crate) fn names(self) -> impl Iterator<Item = &'a str> {
        self.records().iter().map(|record| &*record.name)
    }

    /// Its type; empty for a complex entity.
    pub(crate) fn name(self) -> &'a str {
        if let [record] = self.records() { &record.name } else { "" }
    }

    pub(crate) fn is(self, name: &str) -> bool {
        self.names().any(|own| own == name)
    }

    pub(crate) fn is_any(self, names: &[&str]) -> bool {
        self.names().any(|own| names.contains(&own))
    }

    pub(crate) fn label(self) -> Label {
        let instance = &self.file.instances[self.index];
        Label { entity: instance.number, line: instance.line }
    }

    /// The same entity, as the start of a new chain of references.
    pub(crate) fn afresh(self) -> Self {
        Self { depth: 0, ..self }
    }

    /// Its types, for a message.
    pub(crate) fn title(self) -> String {
        self.names().take(8).collect::<Vec<_>>().join(" ")
    }

    pub(crate) fn error(self, problem: impl Display) -> Error {
        let Label { entity, line } = self.label();
        Error::Entity { line, entity, name: self.title(), problem: problem.to_string() }
    }

    pub(crate) fn unsupported<T>(self, role: &str) -> Result<T, Error> {
        Err(self.error(format!("is not supported as {role}")))
    }

    /// The attributes that the type `name` declares. A simple entity lists `inherited` others first.
    pub(crate) fn own(self, name: &str, inherited: usize) -> Fields<'a> {
        let values = |record: &Record| &self.file.values[record.values.clone()];
        let values = match self.records() {
            [record] => values(record).get(inherited..),
            records => records.iter().find(|record| record.name == name).map(values),
        };
        Fields { owner: self, values: values.unwrap_or_default() }
    }

    /// The attributes after the name that every geometric item has, if it is of this type.
    pub(crate) fn item(self, name: &str, role: &str) -> Result<Fields<'a>, Error> {
        if self.is(name) { Ok(self.own(name, 1)) } else { self.unsupported(role) }
    }
}

impl<'a> Fields<'a> {
    pub(crate) fn len(self) -> usize {
        self.values.len()
    }

    fn lacks<T>(self, what: &str, position: usize) -> Result<T, Error> {
        let found = match self.values.get(position) {
            None => "too few attributes",
            Some(Value::Unset) => "no value",
            Some(Value::Number(_)) => "an unsuitable number",
            Some(Value::Reference(_)) => "a reference",
            Some(Value::Text(_)) => "a string",
            Some(Value::Word(_)) => "an unsuitable enumeration",
            Some(Value::List(_)) => "a list",
        };
        Err(self.owner.error(format!("has {found} where {what} is needed")))
    }

    pub(crate) fn is_set(self, position: usize) -> bool {
        !matches!(self.values.get(position), None | Some(Value::Unset))
    }

    pub(crate) fn is_reference(self, position: usize) -> bool {
        matches!(self.values.get(position), Some(Value::Reference(_)))
    }

    pub(crate) fn entity(self, position: usize) -> Result<Entity<'a>, Error> {
        let Some(Value::Reference(number)) = self.values.get(position) else {
            return self.lacks("a reference", position);
        };
        match self.owner.file.index.get(number) {
            None => Err(self.owner.error(format!("refers to #{number}, which the file lacks"))),
            Some(_) if self.owner.depth >= LONGEST_CHAIN => Err(self.owner.error(format!(
                "is in a circle of references, or in a chain of more than {LONGEST_CHAIN}"
            ))),
            Some(&index) => Ok(Entity { index, depth: self.owner.depth + 1, ..self.owner }),
        }
    }

    pub(crate) fn number(self, position: usize) -> Result<f64, Error> {
        match self.values.get(position) {
            Some(&Value::Number(number)) if number.abs() <= LARGEST => Ok(number),
            _ => self.lacks("a number up to 1e50", position),
        }
    }

    pub(crate) fn positive(self, position: usize) -> Result<f64, Error> {
        match self.number(position)? {
            number if number >= 1.0 / LARGEST => Ok(number),
            _ => self.lacks("a positive number", position),
        }
    }

    pub(crate) fn count(self, position: usize) -> Result<usize, Error> {
        match self.number(position)? {
            number if number.fract() == 0.0 && (0.0..=1e6).contains(&number) => Ok(number as usize),
            _ => self.lacks("a count", position),
        }
    }

    pub(crate) fn word(self, position: usize) -> Option<String> {
        match self.values.get(position) {
            Some(Value::Word(word)) => Some(word.to_ascii_uppercase()),
            _ => None,
        }
    }

    pub(crate) fn flag(self, position: usize) -> Result<bool, Error> {
        match self.values.get(position) {
            Some(Value::Word("T" | "t" | "TRUE")) => Ok(true),
            Some(Value::Word("F" | "f" | "FALSE")) => Ok(false),
            _ => self.lacks(".T. or .F.", position),
        }
    }

    /// A string, decoded; empty if there is none.
    pub(crate) fn text(self, position: usize) -> String {
        match self.values.get(position) {
            Some(Value::Text(text)) => decoded(text),
            _ => String::new(),
        }
    }

    pub(crate) fn list(self, position: usize) -> Result<Self, Error> {
        match self.values.get(position) {
            Some(Value::List(range)) => {
                Ok(Self { values: &self.owner.file.values[range.clone()], ..self })
            }
            _ => self.lacks("a list", position),
        }
    }

    /// What `read` gives at each position.
    pub(crate) fn each<T>(
        self,
        mut read: impl FnMut(Self, usize) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        (0..self.len()).map(|position| read(self, position)).collect()
    }

    pub(crate) fn entities(self, position: usize) -> Result<Vec<Entity<'a>>, Error> {
        self.list(position)?.each(Self::entity)
    }
}

/// A string with its escapes replaced, and control characters made blanks.
fn decoded(mut text: &str) -> String {
    let hexadecimal = |digits: &str, width: usize| -> Vec<u32> {
        let codes = digits
            .as_bytes()
            .chunks(width)
            .map(|code| u32::from_str_radix(str::from_utf8(code).ok()?, 16).ok());
        codes.map(|code| code.unwrap_or(u32::from(char::REPLACEMENT_CHARACTER))).collect()
    };
    let mut plain = String::new();
    while let Some(first) = text.chars().next() {
        let wide = |opening: &str| text.strip_prefix(opening)?.split_once("\\X0\\");
        if let Some((digits, rest)) =
            text.starts_with("\\X2\\").then(|| wide("\\X2\\").unwrap_or((&text[4..], "")))
        {
            let units: Vec<u16> =
                hexadecimal(digits, 4).into_iter().map(|unit| unit as u16).collect();
            plain.push_str(&String::from_utf16_lossy(&units));
            text = rest;
        } else if let Some((digits, rest)) =
            text.starts_with("\\X4\\").then(|| wide("\\X4\\").unwrap_or((&text[4..], "")))
        {
            plain.extend(hexadecimal(digits, 8).into_iter().filter_map(char::from_u32));
            text = rest;
        } else if let Some((digits, rest)) =
            text.strip_prefix("\\X\\").and_then(|rest| rest.split_at_checked(2))
        {
            plain.extend(hexadecimal(digits, 2).into_iter().filter_map(char::from_u32));
            text = rest;
        } else if let Some((letter, rest)) =
            text.strip_prefix("\\S\\").and_then(|rest| rest.split_at_checked(1))
        {
            plain.extend(letter.bytes().map(|byte| char::from(byte | 0x80)));
            text = rest;
        } else {
            plain.push(first);
            text = &text[if text.starts_with("''") || text.starts_with("\\\\") {
                2
            } else {
                first.len_utf8()
            }..];
        }
    }
    plain.trim().replace(char::is_control, " ")
}
