//! The outline of a formula: which tokens belong to which coordinate, definition or range.

use std::collections::HashMap;

use itertools::Itertools;

use super::brackets::{CLOSE, OPEN, outermost, peel, split, trim};
use super::lexer::{Kind, Token};
use super::words::is_usual_coordinate;
use crate::Error;
use crate::error::Limit;

const STATEMENTS: Limit =
    Limit { quantity: "the number of coordinates and definitions", most: 1000 };

/// The left side of `x(u, v) = ...`; both parts are optional.
#[derive(Clone, Default)]
pub(super) struct Head {
    pub(super) name: Option<String>,
    pub(super) arguments: Vec<String>,
}

pub(super) struct Statement {
    pub(super) head: Head,
    /// Never empty.
    pub(super) body: Vec<Token>,
    /// Where the statement starts.
    pub(super) offset: usize,
}

/// A range such as `0 <= t <= 2pi`.
pub(super) struct Range {
    pub(super) symbol: String,
    pub(super) ends: [Vec<Token>; 2],
}

#[derive(Default)]
pub(super) struct Outline {
    pub(super) statements: Vec<Statement>,
    pub(super) ranges: Vec<Range>,
}

impl Outline {
    pub(super) fn read(text: &str, tokens: &[Token]) -> Result<Self, Error> {
        let mut outline = Self::default();
        let pieces = items(trim(tokens));
        let mut rest = pieces.as_slice();
        STATEMENTS.check(pieces.len())?;
        while let [piece, following @ ..] = rest {
            if let Some(after) = outline.add_parallel_assignment(rest) {
                rest = after;
            } else {
                outline.add(text, piece)?;
                rest = following;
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

    /// Makes the graph `y = x^2` a curve by adding `x = x`.
    pub(super) fn complete_graph(&mut self) {
        let [Statement { head, body, offset }] = &self.statements[..] else { return };
        let Some(own) = &head.name else { return };
        let is_free =
            |token: &&Token| token.word().is_some_and(|w| w != own && is_usual_coordinate(w));
        let free = body.iter().filter(is_free).unique_by(|t| t.word()).sorted_by_key(|t| t.word());
        let identity = |token: &Token| Statement {
            head: Head { name: token.word().map(str::to_owned), arguments: Vec::new() },
            body: vec![token.clone()],
            offset: *offset,
        };
        let identities = free.map(identity).collect_vec();
        self.statements.splice(..0, identities);
    }

    fn push(&mut self, head: Head, body: &[Token], offset: usize) {
        self.statements.push(Statement { head, body: without_line_breaks(body), offset });
    }

    /// Python's `x, y = t, t**2`, which was split at its commas. Returns the pieces after it.
    fn add_parallel_assignment<'a>(
        &mut self,
        pieces: &'a [&'a [Token]],
    ) -> Option<&'a [&'a [Token]]> {
        let count = pieces.iter().take_while(|piece| piece.len() == 1).count();
        let (names, [middle, rest @ ..]) = pieces.split_at(count) else { return None };
        let (bodies, rest) = rest.split_at_checked(count).filter(|_| count > 0)?;
        let [name, first] = split(middle, "=")[..] else { return None };
        if first.is_empty() || bodies.iter().any(|body| is_assignment(body)) {
            return None;
        }
        let heads: Vec<Head> =
            names.iter().chain([&name]).map(|name| head(name)).collect::<Option<_>>()?;
        for (head, body) in heads.into_iter().zip([&first].into_iter().chain(bodies)) {
            self.push(head, body, body[0].span.start);
        }
        Some(rest)
    }

    fn add(&mut self, text: &str, piece: &[Token]) -> Result<(), Error> {
        let offset = piece[0].span.start;
        let fail = |offset, problem: &str| Err(Error::syntax(text, offset, problem));
        if let Some(range) = range(piece) {
            self.ranges.push(range);
            return Ok(());
        }
        let Some(sign) = outermost(piece).find(|&index| piece[index].is("=→:")) else {
            if peel(piece).iter().any(|token| token.is("<>≥∈")) {
                return fail(offset, "write a range as 0 <= t <= 1 or t = 0..inf");
            }
            entries(piece).iter().for_each(|body| self.push(Head::default(), body, offset));
            return Ok(());
        };
        let Some(mut heads) = heads(&piece[..sign]) else {
            return fail(offset, "the left of `=` must be a name, as in `x = cos(t), y = sin(t)`");
        };
        let (arguments, right) = split_lambda(trim(&piece[sign + 1..]));
        heads.iter_mut().for_each(|head| head.arguments.extend(arguments.iter().cloned()));
        let bodies = entries(right);
        if let ([vector], [_, _, ..]) = (&heads[..], &bodies[..]) {
            heads = vec![Head { name: None, arguments: vector.arguments.clone() }; bodies.len()];
        }
        if bodies.is_empty() {
            return fail(piece[sign].span.end, "an expression must follow `=`");
        } else if heads.len() != bodies.len() {
            return fail(offset, &format!("{} names for {} values", heads.len(), bodies.len()));
        }
        heads.into_iter().zip(bodies).for_each(|(head, body)| self.push(head, body, offset));
        Ok(())
    }
}

fn is_assignment(tokens: &[Token]) -> bool {
    outermost(tokens).any(|index| tokens[index].is("=→"))
}

fn without_line_breaks(tokens: &[Token]) -> Vec<Token> {
    tokens.iter().filter(|token| !token.is("\n")).cloned().collect()
}

/// The entries of a tuple, or else the one expression.
fn entries(tokens: &[Token]) -> Vec<&[Token]> {
    split(peel(tokens), ",;").into_iter().filter(|entry| !entry.is_empty()).collect()
}

/// The statements of a formula, which may be enclosed in brackets.
fn items(tokens: &[Token]) -> Vec<&[Token]> {
    let list = peel(tokens);
    let enclosed = list.len() < tokens.len();
    let mut pieces = Vec::new();
    let (mut start, mut assigned, mut angled) = (0, false, false);
    for index in outermost(list) {
        let token = &list[index];
        angled =
            !token.is(">\n;") && (angled || token.is("<") && index > 0 && list[index - 1].is("="));
        let ends_line = token.is("\n") && !continues(list, index, assigned || enclosed);
        // A colon ends an assignment in Maple, and makes one in Maxima.
        if ends_line || token.is(",;") && !angled || token.is(":") && assigned {
            pieces.push(trim(&list[start..index]));
            (start, assigned) = (index + 1, false);
        } else {
            assigned |= token.is("=→:");
        }
    }
    pieces.push(trim(&list[start..]));
    pieces.retain(|piece| !piece.is_empty());
    pieces
}

/// Whether the expression goes on after the line break at `index`. A leading sign could also
/// start the next coordinate, so it continues only where entries are `delimited` otherwise.
fn continues(tokens: &[Token], index: usize, delimited: bool) -> bool {
    let is_content = |token: &&Token| !token.is("\n");
    // Only the first of several breaks decides.
    match index.checked_sub(1).map(|before| &tokens[before]) {
        Some(before) if before.is("\n+-*/^=→") => true,
        _ => tokens[index..]
            .iter()
            .find(is_content)
            .is_some_and(|next| next.is("*/^=") || delimited && next.is("+-")),
    }
}

/// `x`, `x(u, v)` or `x[u_, v_]`.
fn head(tokens: &[Token]) -> Option<Head> {
    let (name, arguments) = match tokens {
        [name] => (name, Vec::new()),
        [name, open, inside @ .., close] if open.is(OPEN) && close.is(CLOSE) => {
            (name, names(inside)?)
        }
        _ => return None,
    };
    Some(Head { name: Some(name.word()?.to_owned()), arguments })
}

fn heads(tokens: &[Token]) -> Option<Vec<Head>> {
    entries(tokens).into_iter().map(head).collect()
}

fn names(tokens: &[Token]) -> Option<Vec<String>> {
    let name = |piece: &[Token]| match piece {
        [Token { kind: Kind::Word(word), .. }] => Some(word.clone()),
        _ => None,
    };
    split(tokens, ",").into_iter().map(name).collect()
}

/// Separates `(u, v) ->` from the expression after it.
fn split_lambda(tokens: &[Token]) -> (Vec<String>, &[Token]) {
    match split(tokens, "→")[..] {
        [arguments, body] => names(peel(arguments)).map_or((vec![], tokens), |names| (names, body)),
        _ => (Vec::new(), tokens),
    }
}

/// `a <= t <= b`, `t = a..b` or `t in [a, b]`.
fn range(tokens: &[Token]) -> Option<Range> {
    let (symbol, ends) = match (tokens, &split(tokens, "<")[..]) {
        (_, &[low, [symbol], high]) => (symbol, vec![low, high]),
        ([symbol, sign, interval @ ..], _) if sign.is("∈") => {
            (symbol, split(peel(interval), ",…"))
        }
        ([symbol, sign, interval @ ..], _) if sign.is("=") => (symbol, split(interval, "…")),
        _ => return None,
    };
    let [low @ [_, ..], high @ [_, ..]] = ends[..] else { return None };
    Some(Range { symbol: symbol.word()?.to_owned(), ends: [low, high].map(without_line_breaks) })
}
