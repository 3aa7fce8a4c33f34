//! The exchange structure of ISO 10303-21: numbered entities, each one or more records of values.

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;

use crate::Error;

/// The schemas nest lists three deep.
const DEEPEST_LIST: usize = 32;

/// The text without its line breaks, which the standard allows anywhere, even inside a number.
pub(crate) struct Unwrapped {
    text: String,
    /// Where each line starts in it.
    starts: Vec<usize>,
}

/// A value. One written with its type, as `LENGTH_MEASURE(2.)`, is stored without.
#[derive(Clone, Debug)]
pub(crate) enum Value<'a> {
    /// `$` or `*`.
    Unset,
    Number(f64),
    Reference(u64),
    Text(&'a str),
    /// An enumeration or truth value, without its dots.
    Word(&'a str),
    List(Range<usize>),
}

pub(crate) struct Record<'a> {
    pub(crate) name: Cow<'a, str>,
    pub(crate) values: Range<usize>,
}

pub(crate) struct Instance {
    pub(crate) number: u64,
    pub(crate) line: usize,
    /// A complex entity has a record for each of its types, with that type's own attributes.
    pub(crate) records: Range<usize>,
}

#[derive(Default)]
pub(crate) struct Exchange<'a> {
    pub(crate) instances: Vec<Instance>,
    pub(crate) records: Vec<Record<'a>>,
    pub(crate) values: Vec<Value<'a>>,
    pub(crate) index: HashMap<u64, usize>,
}

struct Parser<'a> {
    source: &'a Unwrapped,
    rest: &'a str,
    /// The values of the lists that are still open.
    pending: Vec<Value<'a>>,
    file: Exchange<'a>,
}

impl Unwrapped {
    pub(crate) fn new(text: &str) -> Self {
        let mut joined = Self { text: String::with_capacity(text.len()), starts: Vec::new() };
        let ending = if text.contains('\n') { '\n' } else { '\r' };
        for line in text.trim_start_matches('\u{feff}').split_terminator(ending) {
            joined.starts.push(joined.text.len());
            joined.text.push_str(line.trim_matches('\r'));
        }
        joined
    }

    pub(crate) fn parse(&self) -> Result<Exchange<'_>, Error> {
        let mut parser = Parser {
            source: self,
            rest: &self.text,
            pending: Vec::new(),
            file: Exchange::default(),
        };
        parser.sections()?;
        Ok(parser.file)
    }
}

impl<'a> Parser<'a> {
    fn line(&self) -> usize {
        let offset = self.source.text.len() - self.rest.len();
        self.source.starts.partition_point(|&start| start <= offset).max(1)
    }

    fn error<T>(&self, problem: impl Into<String>) -> Result<T, Error> {
        Err(Error::Syntax { line: self.line(), problem: problem.into() })
    }

    fn cut_off<T>(&self, place: &str) -> Result<T, Error> {
        self.error(format!("the file is cut off: it ends {place}"))
    }

    fn expected<T>(&self, what: &str) -> Result<T, Error> {
        if !self.rest.contains(';') {
            return self.cut_off("before END-ISO-10303-21;");
        }
        let found: String = self.rest.chars().take(12).take_while(|c| !c.is_control()).collect();
        self.error(format!("expected {what}, but found `{found}`"))
    }

    /// The next byte after blanks and comments.
    fn peek(&mut self) -> Result<Option<u8>, Error> {
        loop {
            self.rest = self.rest.trim_ascii_start();
            let Some(comment) = self.rest.strip_prefix("/*") else {
                return Ok(self.rest.bytes().next());
            };
            match comment.split_once("*/") {
                Some((_, after)) => self.rest = after,
                None => return self.cut_off("inside the comment that starts here"),
            }
        }
    }

    fn accept(&mut self, symbol: u8) -> Result<bool, Error> {
        let is_next = self.peek()? == Some(symbol);
        self.rest = &self.rest[usize::from(is_next)..];
        Ok(is_next)
    }

    fn expect(&mut self, symbol: u8) -> Result<(), Error> {
        if self.accept(symbol)? {
            Ok(())
        } else {
            self.expected(&format!("`{}`", char::from(symbol)))
        }
    }

    /// The longest run of ASCII bytes that pass a test.
    fn take(&mut self, passes: impl Fn(u8) -> bool) -> &'a str {
        let run;
        (run, self.rest) =
            self.rest.split_at(self.rest.bytes().take_while(|&byte| passes(byte)).count());
        run
    }

    fn keyword(&mut self, what: &str) -> Result<Cow<'a, str>, Error> {
        if !self.peek()?.is_some_and(|byte| byte.is_ascii_alphabetic() || byte == b'!') {
            return self.expected(what);
        }
        let word = self.take(|byte| byte.is_ascii_alphanumeric() || b"_-!".contains(&byte));
        let is_upper = !word.bytes().any(|byte| byte.is_ascii_lowercase());
        Ok(if is_upper { word.into() } else { word.to_ascii_uppercase().into() })
    }

    fn sections(&mut self) -> Result<(), Error> {
        if self.keyword("ISO-10303-21;")? != "ISO-10303-21" {
            return self.error("a STEP file starts with ISO-10303-21;");
        }
        self.expect(b';')?;
        loop {
            let start = self.rest;
            match &*self.keyword("a section")? {
                "END-ISO-10303-21" => return Ok(()),
                "DATA" => self.data()?,
                "HEADER" | "ANCHOR" | "REFERENCE" => self.skip_section()?,
                _ => {
                    self.rest = start;
                    return self.expected("HEADER, DATA or END-ISO-10303-21");
                }
            }
        }
    }

    /// Nothing in these bears on the geometry, and exporters are careless with their strings.
    fn skip_section(&mut self) -> Result<(), Error> {
        let is_end = |at: usize| {
            let (before, after) = self.rest.split_at(at);
            let is_next = after
                .trim_ascii_start()
                .get(..6)
                .is_some_and(|word| word.eq_ignore_ascii_case("ENDSEC"));
            is_next && (before.ends_with(';') || before.ends_with("*/"))
        };
        let Some(at) =
            self.rest.match_indices([';', '/']).map(|(at, _)| at + 1).find(|&at| is_end(at))
        else {
            return self.cut_off("inside the section that starts here");
        };
        self.rest = &self.rest[at..].trim_ascii_start()[6..];
        self.expect(b';')
    }

    fn data(&mut self) -> Result<(), Error> {
        if self.peek()? == Some(b'(') {
            self.list(0)?;
        }
        self.expect(b';')?;
        while self.accept(b'#')? {
            self.instance()?;
        }
        let start = self.rest;
        if self.keyword("an entity or ENDSEC")? != "ENDSEC" {
            self.rest = start;
            return self.expected("an entity or ENDSEC");
        }
        self.expect(b';')
    }

    fn entity_number(&mut self) -> Result<u64, Error> {
        self.take(|byte| byte.is_ascii_digit())
            .parse()
            .or_else(|_| self.expected("an entity's number"))
    }

    fn instance(&mut self) -> Result<(), Error> {
        let (line, number, first) = (self.line(), self.entity_number()?, self.file.records.len());
        self.expect(b'=')?;
        if let Some(other) = self.file.index.insert(number, self.file.instances.len()) {
            let line = self.file.instances[other].line;
            return self.error(format!("#{number} is defined twice, first on line {line}"));
        }
        let is_complex = self.accept(b'(')?;
        loop {
            let (name, values) = (self.keyword("an entity's type")?, self.list(0)?);
            self.file.records.push(Record { name, values });
            if !is_complex || self.accept(b')')? {
                break;
            }
        }
        self.file.instances.push(Instance {
            number,
            line,
            records: first..self.file.records.len(),
        });
        self.expect(b';')
    }

    fn list(&mut self, depth: usize) -> Result<Range<usize>, Error> {
        if depth > DEEPEST_LIST {
            return self.error(format!("lists are nested past the limit of {DEEPEST_LIST}"));
        }
        self.expect(b'(')?;
        let start = self.pending.len();
        while !self.accept(b')')? {
            if self.pending.len() > start && !self.accept(b',')? {
                return self.expected("`,` or `)`");
            }
            let value = self.value(depth)?;
            self.pending.push(value);
        }
        let first = self.file.values.len();
        self.file.values.extend(self.pending.drain(start..));
        Ok(first..self.file.values.len())
    }

    fn value(&mut self, depth: usize) -> Result<Value<'a>, Error> {
        Ok(match self.peek()? {
            Some(b'(') => Value::List(self.list(depth + 1)?),
            Some(symbol @ (b'$' | b'*')) => self.expect(symbol).map(|()| Value::Unset)?,
            Some(b'#') => {
                self.expect(b'#').and_then(|()| self.entity_number()).map(Value::Reference)?
            }
            Some(quote @ (b'\'' | b'"')) => Value::Text(self.text(char::from(quote))?),
            Some(b'.') if !self.rest[1..].starts_with(|c: char| c.is_ascii_digit()) => {
                self.expect(b'.')?;
                let word = self.take(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
                self.expect(b'.').map(|()| Value::Word(word))?
            }
            Some(b'0'..=b'9' | b'-' | b'+' | b'.') => {
                let start = self.rest;
                let Ok(number) =
                    self.take(|byte| byte.is_ascii_digit() || b"+-.Ee".contains(&byte)).parse()
                else {
                    self.rest = start;
                    return self.expected("a number");
                };
                Value::Number(number)
            }
            _ => {
                self.keyword("a value")?;
                match self.list(depth + 1)? {
                    inner if inner.len() == 1 => self.file.values[inner.start].clone(),
                    inner => Value::List(inner),
                }
            }
        })
    }

    /// A string as written: a doubled quote stands for one, and so does `\S\'` for a letter.
    fn text(&mut self, quote: char) -> Result<&'a str, Error> {
        let (body, mut end) = (&self.rest[1..], 0);
        loop {
            let Some(found) = body[end..].find(quote) else {
                return self.cut_off("inside the string that starts here");
            };
            end += found + 1;
            let is_letter =
                body[..end - 1].ends_with("\\S\\") && !body[end..].starts_with([',', ')']);
            if body[end..].starts_with(quote) && !is_letter {
                end += 1;
            } else if !is_letter {
                self.rest = &body[end..];
                return Ok(&body[..end - 1]);
            }
        }
    }
}
