//! Tokens to expressions, by recursive descent.
//!
//! From loosest to tightest: sums; products, quotients and juxtaposition, left to right; signs;
//! powers, right to left. A name that another statement defines is replaced by its expression.

use std::collections::BTreeSet;

use rug::Rational;

use super::brackets::{CLOSE, NESTING, OPEN};
use super::function::Function;
use super::lexer::{Kind, Span, Token};
use super::outline::Statement;
use super::tree::{Id, Operation, Tree};
use super::words::Vocabulary;
use crate::Error;
use crate::error::Limit;
use crate::number::excerpt;

/// Definitions that call each other can double the work with each line.
const STEPS: Limit = Limit { quantity: "the number of operands", most: 2_000_000 };

pub(super) type Parsed = Result<Id, Box<Error>>;

/// Where the parser is reading, and what the arguments of a defined function stand for there.
#[derive(Default)]
pub(super) struct Frame<'a> {
    pub(super) tokens: &'a [Token],
    pub(super) bindings: Vec<(&'a str, Id)>,
    /// The end of the last token taken.
    end: usize,
    inside_bars: bool,
}

pub(super) struct Parser<'a> {
    pub(super) text: &'a str,
    pub(super) statements: &'a [Statement],
    pub(super) vocabulary: &'a Vocabulary,
    pub(super) frame: Frame<'a>,
    pub(super) tree: Tree,
    pub(super) symbols: Vec<&'a str>,
    pub(super) notes: BTreeSet<String>,
    /// The symbol `e` or `E`, once it has been the base of an exponential.
    pub(super) euler: Option<usize>,
    /// The statements parsed so far, and those being parsed.
    pub(super) finished: Vec<Option<Id>>,
    pub(super) active: Vec<usize>,
    /// The statements that were read at all.
    pub(super) visited: Vec<bool>,
    depth: usize,
    steps: usize,
}

impl<'a> Parser<'a> {
    pub(super) fn new(
        text: &'a str,
        statements: &'a [Statement],
        vocabulary: &'a Vocabulary,
    ) -> Self {
        Self {
            text,
            statements,
            vocabulary,
            frame: Frame::default(),
            tree: Tree::default(),
            symbols: Vec::new(),
            notes: BTreeSet::new(),
            euler: None,
            finished: vec![None; statements.len()],
            active: Vec::new(),
            visited: vec![false; statements.len()],
            depth: 0,
            steps: 0,
        }
    }

    /// Parses all of `tokens` as one expression.
    pub(super) fn expression(
        &mut self,
        tokens: &'a [Token],
        bindings: Vec<(&'a str, Id)>,
    ) -> Parsed {
        let frame = Frame { tokens, bindings, end: self.frame.end, inside_bars: false };
        let outer = std::mem::replace(&mut self.frame, frame);
        let id = self.sum()?;
        if !self.frame.tokens.is_empty() {
            return Err(self.unexpected());
        }
        self.frame = outer;
        Ok(id)
    }

    pub(super) fn next_is(&self, marks: &str) -> bool {
        self.frame.tokens.first().is_some_and(|token| token.is(marks))
    }

    pub(super) fn next_word(&self) -> Option<&'a str> {
        self.frame.tokens.first()?.word()
    }

    /// Where the next token starts.
    pub(super) fn offset(&self) -> usize {
        self.frame.tokens.first().map_or(self.frame.end, |token| token.span.start)
    }

    pub(super) fn is_before_space(&self) -> bool {
        self.offset() > self.frame.end
    }

    pub(super) fn advance(&mut self) {
        if let Some(token) = self.frame.tokens.split_off_first() {
            self.frame.end = token.span.end;
        }
    }

    pub(super) fn eat(&mut self, marks: &str) -> bool {
        let found = self.next_is(marks);
        if found {
            self.advance();
        }
        found
    }

    pub(super) fn expect(&mut self, marks: &str) -> Result<(), Box<Error>> {
        if self.eat(marks) { Ok(()) } else { Err(self.unexpected()) }
    }

    /// Adds a node whose text runs from `start` to the last token taken.
    pub(super) fn push(&mut self, operation: Operation, start: usize) -> Id {
        self.tree.push(operation, Span { start, end: self.frame.end.max(start) })
    }

    pub(super) fn push_number(&mut self, value: impl Into<Rational>, start: usize) -> Id {
        self.push(Operation::number(value.into()), start)
    }

    pub(super) fn error(&self, offset: usize, problem: String) -> Box<Error> {
        Error::syntax(self.text, offset, problem).into()
    }

    fn unexpected(&self) -> Box<Error> {
        let Some(token) = self.frame.tokens.first() else {
            return self.error(self.offset(), "the expression ends too early".to_owned());
        };
        let advice = match token.kind {
            Kind::Number(_) => "; an operator is missing before it",
            Kind::Mark('=') => "; separate coordinates by commas, semicolons or new lines",
            Kind::Mark(',') => " inside brackets; write decimals with a point",
            Kind::Mark('<' | '>' | '∈' | '…') => {
                "; set a range off with a comma, as in ..., 0 <= t <= 1"
            }
            Kind::Mark('±' | '∓') => "; give one sign, or a condition such as y^2 = t",
            Kind::Mark('\\') => ", which is not among the LaTeX commands understood",
            _ => "",
        };
        let shown = excerpt(&self.text[token.span.start..token.span.end]);
        self.error(token.span.start, format!("unexpected `{shown}`{advice}"))
    }

    /// Terms are added pairwise, which keeps the expansion of a long sum near linear time.
    pub(super) fn sum(&mut self) -> Parsed {
        let start = self.offset();
        let mut terms = vec![self.product()?];
        while self.next_is("+-") {
            terms.push(self.product()?);
        }
        while terms.len() > 1 {
            let add = |pair: &[Id]| match *pair {
                [a, b] => self.push(Operation::Add(a, b), start),
                _ => pair[0],
            };
            terms = terms.chunks(2).map(add).collect();
        }
        Ok(terms[0])
    }

    fn product(&mut self) -> Parsed {
        let start = self.offset();
        let mut product = self.signed()?;
        let mut after_slash = false;
        loop {
            let (divides, juxtaposed) = (self.next_is("/"), self.starts_factor());
            if !self.eat("*/") && !juxtaposed {
                return Ok(product);
            }
            if juxtaposed && after_slash {
                self.notes.insert("read a/b c as (a/b)*c".to_owned());
            }
            after_slash = divides;
            let combine = if divides { Operation::Divide } else { Operation::Multiply };
            let factor = self.signed()?;
            product = self.push(combine(product, factor), start);
        }
    }

    /// Whether the next token can be a factor with no sign before it.
    pub(super) fn starts_factor(&self) -> bool {
        self.frame.tokens.first().is_some_and(|token| match token.kind {
            Kind::Word(_) => true,
            Kind::Number(_) => self.text[..self.frame.end].ends_with([')', ']', '}']),
            Kind::Mark(_) => token.is(OPEN) || token.is("|") && !self.frame.inside_bars,
        })
    }

    /// Every cycle of the grammar passes here, so the limits are checked here.
    pub(super) fn signed(&mut self) -> Parsed {
        let start = self.offset();
        NESTING.check_at(self.depth, self.text, start)?;
        STEPS.check(self.steps)?;
        (self.depth, self.steps) = (self.depth + 1, self.steps + 1);
        let mut negative = false;
        while self.next_is("+-") {
            negative ^= self.next_is("-");
            self.advance();
        }
        let base = self.atom()?;
        let power = self.raise(base, start)?;
        self.depth -= 1;
        Ok(if negative { self.push(Operation::Negate(power), start) } else { power })
    }

    fn raise(&mut self, base: Id, start: usize) -> Parsed {
        if self.eat("°") {
            return Ok(self.degrees(base, start));
        } else if !self.eat("^") {
            return Ok(base);
        }
        let euler = match self.tree.nodes[base].operation {
            Operation::Symbol(symbol) if ["e", "E"].contains(&self.symbols[symbol]) => {
                Some(symbol).filter(|_| !self.vocabulary.is_declared(self.symbols[symbol]))
            }
            _ => None,
        };
        let is_exponential = euler.is_some() || self.tree.number(base).is_some();
        let exponent = self.exponent(is_exponential, start)?;
        if euler.is_some() && self.tree.number(exponent).is_none() {
            self.euler = euler;
            return Ok(self.push(Operation::Call(Function::Exp, exponent), start));
        }
        Ok(self.push(Operation::Power(base, exponent), start))
    }

    /// The exponent of a power that began at `start`.
    ///
    /// `e^3t` and `e^-at` mean `e^(3t)` and `e^(-at)`: on `e` an exponent runs on, through what
    /// touches it, to a parameter. On any other base it is one factor, with a note where it is in doubt.
    fn exponent(&mut self, is_exponential: bool, start: usize) -> Parsed {
        let (tokens, first) = (self.frame.tokens, self.offset());
        let is_euler = is_exponential && self.text[start..].starts_with(['e', 'E', '\\', 'ℯ', '𝑒']);
        let sign = usize::from(self.next_is("+-"));
        let is_plain = |token: &Token| match &token.kind {
            Kind::Word(word) => Function::named(word).is_none() && !word.starts_with('\\'),
            kind => matches!(kind, Kind::Number(_)),
        };
        let is_parameter =
            |token: &Token| token.word().is_some_and(|w| self.vocabulary.is_likely_parameter(w));
        let run = tokens[sign..].windows(2).take_while(|pair| {
            pair.iter().all(is_plain) && pair[0].touches(&pair[1]) && !is_parameter(&pair[0])
        });
        let further = Some(run.count()).filter(|&n| n > 0 && is_parameter(&tokens[sign + n]));
        let mut exponent = self.signed()?;
        if let Some(count) = further.filter(|_| is_euler) {
            for _ in 0..count {
                let factor = self.signed()?;
                exponent = self.push(Operation::Multiply(exponent, factor), first);
            }
            let shown = excerpt(&self.text[first..self.frame.end.max(first)]);
            self.notes.insert(format!("read e^{shown} as e^({shown})"));
        } else if further.is_some() && is_exponential {
            self.notes.insert("read a^b c as (a^b)*c".to_owned());
        } else if let [one, slash, Token { kind: Kind::Number(_), .. }, ..] = &tokens[sign..]
            && one.kind == Kind::Number(1.into())
            && slash.is("/")
        {
            self.notes.insert("read a^1/b as (a^1)/b; a root is a^(1/b)".to_owned());
        }
        Ok(exponent)
    }

    /// An angle given in degrees.
    pub(super) fn degrees(&mut self, angle: Id, start: usize) -> Id {
        let (pi, half_turn) = (self.push(Operation::Pi, start), self.push_number(180, start));
        let degree = self.push(Operation::Divide(pi, half_turn), start);
        self.push(Operation::Multiply(angle, degree), start)
    }

    pub(super) fn atom(&mut self) -> Parsed {
        let start = self.offset();
        match self.frame.tokens.first().map(|token| &token.kind) {
            Some(Kind::Number(value)) => {
                self.advance();
                Ok(self.push_number(value.clone(), start))
            }
            Some(Kind::Word(word)) => {
                self.advance();
                self.name(word, start)
            }
            _ if self.eat(OPEN) => self.enclosed(CLOSE),
            _ if self.eat("|") => {
                let inside = self.enclosed("|")?;
                Ok(self.push(Operation::Call(Function::Abs, inside), start))
            }
            _ => Err(self.unexpected()),
        }
    }

    fn enclosed(&mut self, close: &str) -> Parsed {
        let outer = std::mem::replace(&mut self.frame.inside_bars, close == "|");
        let inside = self.sum()?;
        self.frame.inside_bars = outer;
        self.expect(close)?;
        Ok(inside)
    }
}
