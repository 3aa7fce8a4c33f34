//! The outline of a formula: which tokens belong to which coordinate, definition, condition or range.

use std::collections::{BTreeSet, HashMap};

use itertools::Itertools;

use super::brackets::{call, entries, has, inside, lone_word, outermost, peel, split, trim};
use super::function::Function;
use super::lexer::{FROM, Kind, Span, Token};
use super::pieces::{self, STATEMENTS, span};
use super::plots::is_idle;
use super::range::{self, Range};
use crate::Error;

/// The left side of `x(u, v) = ...`; both parts are optional.
#[derive(Clone, Default)]
pub(super) struct Head {
    pub(super) name: Option<String>,
    pub(super) arguments: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// A coordinate or a definition.
    Given,
    /// A coordinate, by the word of a plotting call.
    Plotted,
    /// An expression that is zero.
    Condition,
}

pub(super) struct Statement {
    pub(super) head: Head,
    /// Never empty.
    pub(super) body: Vec<Token>,
    pub(super) role: Role,
    /// Where the statement starts.
    pub(super) offset: usize,
}

#[derive(Default)]
pub(super) struct Outline {
    pub(super) statements: Vec<Statement>,
    pub(super) ranges: Vec<Range>,
    /// The parameters, if a plotting call or the polar form names them.
    pub(super) parameters: Vec<String>,
    pub(super) skipped: Vec<Span>,
    pub(super) notes: BTreeSet<String>,
    pub(super) is_plotted: bool,
    /// The name of the tuple in `r(t) = (..., ...)`.
    pub(super) vector: Option<String>,
    has_tuple: bool,
}

impl Outline {
    /// The outline of a parameterization.
    pub(super) fn of_formula(text: &str, tokens: Vec<Token>) -> Result<Self, Error> {
        let (pieces, skipped) = pieces::cut(text, tokens)?;
        let mut outline = Self { skipped, ..Self::default() };
        let mut rest = pieces.as_slice();
        while let [piece, following @ ..] = rest {
            let names = rest.iter().take_while(|piece| lone_word(piece).is_some()).count();
            rest = match outline.add_listed(&rest[..names], &rest[names..]) {
                Some(after) => after,
                None => outline.add(text, piece).map(|()| following)?,
            };
            STATEMENTS.check(outline.statements.len())?;
        }
        Ok(outline)
    }

    /// The outline of a list of equations, each its own unnamed statement.
    pub(super) fn of_equations(text: &str, tokens: Vec<Token>) -> Result<Self, Error> {
        let (pieces, skipped) = pieces::cut(text, tokens)?;
        let mut outline = Self { skipped, ..Self::default() };
        for entry in pieces.iter().flat_map(|piece| entries(piece)) {
            let Some(sign) = outermost(entry).find(|&index| entry[index].is("=")) else {
                outline.push(Head::default(), entry, Role::Given);
                continue;
            };
            // `f := ...` and `f(x) = ...` only name the polynomial.
            let is_named = head(&entry[..sign]).is_some_and(|head| {
                let is_used = |name: &str| {
                    pieces.iter().flatten().filter(|t| t.word() == Some(name)).count() > 1
                };
                (text[entry[sign].span.start..].starts_with(':') || !head.arguments.is_empty())
                    && !head.name.as_deref().is_some_and(is_used)
            });
            if is_named && sign + 1 < entry.len() {
                outline.skipped.push(span(&entry[..=sign]));
                outline.push(Head::default(), &entry[sign + 1..], Role::Given);
            } else {
                outline.push(Head::default(), &difference(text, entry, sign)?, Role::Given);
            }
        }
        STATEMENTS.check(outline.statements.len())?;
        Ok(outline)
    }

    /// Each named statement's position.
    pub(super) fn positions(&self) -> HashMap<String, usize> {
        let names = self.statements.iter().map(|statement| statement.head.name.clone());
        names.zip(0..).filter_map(|(name, index)| Some((name?, index))).collect()
    }

    pub(super) fn push(&mut self, head: Head, body: &[Token], role: Role) {
        let offset = body[0].span.start;
        self.statements.push(Statement { head, body: body.to_vec(), role, offset });
    }

    /// A statement that starts with a list of `names`, and so was cut at its commas: Python's
    /// `x, y = t, t**2` and `u, v = symbols(...)`, or `u, v in [0, 1]`. Returns the pieces after it.
    fn add_listed<'a>(
        &mut self,
        names: &[Vec<Token>],
        pieces: &'a [Vec<Token>],
    ) -> Option<&'a [Vec<Token>]> {
        let (middle, rest) = pieces.split_first().filter(|_| !names.is_empty())?;
        let follows_formula =
            self.has_tuple || self.statements.iter().any(|s| s.head.name.is_some());
        if let Some([range]) = range::ranges(middle).as_deref().filter(|_| follows_formula) {
            let shared = |name: &Vec<Token>| Range {
                symbol: lone_word(name).map(str::to_owned),
                ..range.clone()
            };
            self.ranges.extend(names.iter().map(shared).chain([range.clone()]));
            return Some(rest);
        }
        let [name, first @ [_, ..]] = split(middle, "=")[..] else { return None };
        let names = names.iter().map(Vec::as_slice).chain([name]).collect_vec();
        if is_idle(first) {
            self.skipped.push(Span { start: names[0][0].span.start, end: span(first).end });
            return Some(rest);
        }
        let heads: Vec<Head> = names.iter().map(|name| head(name)).collect::<Option<_>>()?;
        if self.add_grid(&heads, first) {
            return Some(rest);
        }
        let (bodies, rest) = rest.split_at_checked(heads.len() - 1)?;
        if bodies.iter().any(|body| has(body, "=→")) {
            return None;
        }
        for (head, body) in
            heads.into_iter().zip([first].into_iter().chain(bodies.iter().map(Vec::as_slice)))
        {
            self.push(head, body, Role::Given);
        }
        Some(rest)
    }

    /// `U, V = meshgrid(u, v)` gives each parameter a second name, or a range.
    fn add_grid(&mut self, heads: &[Head], right: &[Token]) -> bool {
        let Some(("meshgrid" | "ndgrid", axes)) = call(right) else { return false };
        if axes.len() != heads.len() || axes.iter().any(|axis| axis.is_empty()) {
            return false;
        }
        for (head, axis) in heads.iter().zip(axes) {
            let name = axis[0].with(Kind::Word(head.name.clone().unwrap_or_default()));
            match range::ranges(&[&[name, axis[0].with(Kind::Mark('='))], axis].concat()) {
                Some(ranges) => self.ranges.extend(ranges),
                None if lone_word(axis) == head.name.as_deref() => {}
                None => self.push(head.clone(), axis, Role::Given),
            }
        }
        true
    }

    fn add(&mut self, text: &str, piece: &[Token]) -> Result<(), Error> {
        let offset = piece[0].span.start;
        let fail = |offset, problem: &str| Err(Error::syntax(text, offset, problem));
        let is_used = |range: &Range| {
            let mut tokens = self.statements.iter().flat_map(|statement| &statement.body);
            let symbol = range.symbol.as_deref().unwrap_or_default();
            (self.has_tuple
                || self.statements.len() > 1
                || self.statements.iter().any(|s| s.head.name.is_some()))
                && tokens.any(|token| token.word().is_some_and(|word| word.ends_with(symbol)))
        };
        let tuple = || range::tuple(piece).filter(is_used).map(|range| vec![range]);
        if let Some(ranges) = range::ranges(piece).or_else(tuple) {
            self.ranges.extend(ranges);
            return Ok(());
        }
        let sign = outermost(piece).find(|&index| piece[index].is("=→:"));
        let right = trim(&piece[sign.map_or(0, |sign| sign + 1)..]);
        if is_idle(right) {
            self.skipped.push(span(piece));
            return Ok(());
        } else if self.add_plot(text, right)? {
            return Ok(());
        }
        let Some(sign) = sign else {
            if has(peel(piece), "<>∈…") || has(piece, FROM) {
                return fail(offset, "write a range as 0 <= t <= 1, t >= 0 or t = 0..inf");
            }
            return self.add_tuple(text, piece, Vec::new());
        };
        let Some(mut heads) = entries(&piece[..sign])
            .into_iter()
            .map(head)
            .collect::<Option<Vec<_>>>()
            .filter(|heads| !heads.is_empty())
        else {
            if !piece[sign].is("=") {
                return fail(
                    offset,
                    "the left of `=` must be a name, as in `x = cos(t), y = sin(t)`",
                );
            }
            self.push(Head::default(), &difference(text, piece, sign)?, Role::Condition);
            return Ok(());
        };
        if self.add_grid(&heads, right) {
            return Ok(());
        }
        let (arguments, right) = split_lambda(right);
        heads.iter_mut().for_each(|head| head.arguments.extend(arguments.iter().cloned()));
        let bodies = entries(right);
        if let ([vector], [_, _, ..]) = (&heads[..], &bodies[..]) {
            self.vector = vector.name.clone();
            return self.add_tuple(text, right, vector.arguments.clone());
        } else if bodies.is_empty() {
            return fail(piece[sign].span.end, "an expression must follow `=`");
        } else if heads.len() != bodies.len() {
            return fail(offset, &format!("{} names for {} values", heads.len(), bodies.len()));
        }
        for (head, body) in heads.into_iter().zip(bodies) {
            self.statements.push(Statement {
                head,
                body: body.to_vec(),
                role: Role::Given,
                offset,
            });
        }
        Ok(())
    }

    /// Unnamed coordinates: one expression, or a tuple, which in Maple holds the range too.
    fn add_tuple(
        &mut self,
        text: &str,
        tokens: &[Token],
        arguments: Vec<String>,
    ) -> Result<(), Error> {
        let bodies = entries(tokens);
        let follows_unnamed =
            self.statements.iter().any(|s| s.head.name.is_none() && s.role == Role::Given);
        if follows_unnamed && (self.has_tuple || bodies.len() > 1) {
            let problem =
                "this starts a second curve; give one at a time, and a range as (t, 0, 1)";
            return Err(Error::syntax(text, tokens[0].span.start, problem));
        }
        self.has_tuple = bodies.len() > 1;
        for body in bodies {
            match range::ranges(body) {
                Some(ranges) => self.ranges.extend(ranges),
                None => {
                    self.push(Head { name: None, arguments: arguments.clone() }, body, Role::Given)
                }
            }
        }
        Ok(())
    }
}

/// `(left) - (right)` for the equation whose `=` is at `sign`.
pub(super) fn difference(text: &str, tokens: &[Token], sign: usize) -> Result<Vec<Token>, Error> {
    let (left, right) = (&tokens[..sign], &tokens[sign + 1..]);
    let (Some(first), Some(last)) = (left.first(), right.last()) else {
        return Err(Error::syntax(
            text,
            tokens[sign].span.start,
            "`=` needs an expression on each side",
        ));
    };
    let middle = [')', '-', '('].map(|mark| tokens[sign].with(Kind::Mark(mark)));
    Ok([&[first.with(Kind::Mark('('))], left, &middle, right, &[last.with(Kind::Mark(')'))]]
        .concat())
}

/// `x`, `x(u, v)` or `x[u_, v_]`.
pub(super) fn head(tokens: &[Token]) -> Option<Head> {
    let (name, rest) = tokens.split_first()?;
    let arguments = if rest.is_empty() { Vec::new() } else { names(inside(rest)?)? };
    let name = name.word().filter(|name| rest.is_empty() || Function::named(name).is_none())?;
    Some(Head { name: Some(name.to_owned()), arguments })
}

fn names(tokens: &[Token]) -> Option<Vec<String>> {
    split(tokens, ",").into_iter().map(|piece| lone_word(piece).map(str::to_owned)).collect()
}

/// Separates `(u, v) ->`, `@(u, v)` or `f(u, v) =` from the expression after it.
pub(super) fn split_lambda(tokens: &[Token]) -> (Vec<String>, &[Token]) {
    let found = match (tokens, &split(tokens, "→")[..], &split(tokens, "=")[..]) {
        ([at, rest @ ..], ..) if at.is("@") => outermost(rest)
            .nth(1)
            .and_then(|close| Some((names(inside(&rest[..=close])?)?, &rest[close + 1..]))),
        (_, &[arguments, body], _) => names(peel(arguments)).map(|names| (names, body)),
        (.., &[call @ [_, _, ..], body]) => head(call).map(|head| (head.arguments, body)),
        _ => None,
    };
    found.unwrap_or((Vec::new(), tokens))
}
