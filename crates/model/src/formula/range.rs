//! The ways to write a range: as inequalities, intervals, words, tuples and the grids of scripts.

use itertools::Itertools;

use super::brackets::{CLOSE, OPEN, call, entries, has, inside, lone_word, outermost, split};
use super::lexer::{FROM, Kind, Token};

/// Names of the real line.
const REALS: [&str; 4] = ["R", "RR", "Reals", "reals"];

/// A range such as `0 <= t <= 2pi`.
#[derive(Clone)]
pub(super) struct Range {
    /// `None` stands for the parameters in their order.
    pub(super) symbol: Option<String>,
    /// An end that is not given has no tokens.
    pub(super) ends: [Vec<Token>; 2],
    pub(super) offset: usize,
}

impl Range {
    pub(super) fn new(symbol: Option<&str>, ends: [&[Token]; 2], offset: usize) -> Self {
        Self { symbol: symbol.map(str::to_owned), ends: ends.map(<[Token]>::to_vec), offset }
    }
}

/// The ranges that one statement gives, if that is what it does.
pub(super) fn ranges(tokens: &[Token]) -> Option<Vec<Range>> {
    let offset = tokens.first()?.span.start;
    let Some(sign) = outermost(tokens).find(|&i| tokens[i].is("=∈") || tokens[i].is(FROM)) else {
        return inequality(tokens, offset).map(|range| vec![range]);
    };
    let (left, right) = (&tokens[..sign], &tokens[sign + 1..]);
    let symbols: Vec<&str> = entries(left).into_iter().map(lone_word).collect::<Option<_>>()?;
    if tokens[sign].is("∈") {
        let sides = product(right)?;
        let fits = sides.len() == symbols.len() || sides.len() == 1 && !symbols.is_empty();
        let range = |(&symbol, &ends)| Range::new(Some(symbol), ends, offset);
        return fits.then(|| symbols.iter().zip(sides.iter().cycle()).map(range).collect());
    } else if symbols.len() > 1 || symbols.is_empty() && tokens[sign].is("=") {
        return None;
    }
    let symbol = symbols.first().copied();
    let [low, high] = dotted(right).or_else(|| grid(right))?;
    // `from t = 0 to t = 1`
    let high = match high {
        [again, sign, end @ ..] if again.word() == symbol && sign.is("=") && !end.is_empty() => end,
        _ => high,
    };
    Some(vec![Range::new(symbol, [low, high], offset)])
}

/// `(t, 0, pi)` or `{t, 0, Pi}`, which is a range only beside a formula.
pub(super) fn tuple(tokens: &[Token]) -> Option<Range> {
    let [symbol, low @ [_, ..], high @ [_, ..]] = split(inside(tokens)?, ",")[..] else {
        return None;
    };
    let symbol = lone_word(symbol)?;
    let is_free = low.iter().chain(high).all(|token| token.word() != Some(symbol));
    is_free.then(|| Range::new(Some(symbol), [low, high], tokens[0].span.start))
}

/// MATLAB's `[0 pi]` or `[0 1 -1 1]`: a range for each parameter, or one for all.
pub(super) fn row(tokens: &[Token]) -> Option<Vec<Range>> {
    let content = inside(tokens).filter(|_| tokens[0].is("["))?;
    let ends_operand = |token: &Token| token.is(CLOSE) || !matches!(token.kind, Kind::Mark(_));
    let starts_entry = |&index: &usize| {
        let (before, token) = (&content[index - 1], &content[index]);
        let is_sign = token.is("+-") && content.get(index + 1).is_some_and(|n| token.touches(n));
        let is_operand = token.is(OPEN) || !matches!(token.kind, Kind::Mark(_));
        ends_operand(before) && !before.touches(token) && (is_sign || is_operand)
    };
    let starts = outermost(content).filter(|&index| index > 0).filter(starts_entry);
    let bounds = [0].into_iter().chain(starts).chain([content.len()]);
    let spaced = bounds.tuple_windows().map(|(start, end)| &content[start..end]).collect();
    let ends: Vec<&[Token]> = if has(content, ",") { split(content, ",") } else { spaced };
    let is_number = |end: &&[Token]| {
        !end.is_empty() && end.iter().filter_map(Token::word).all(|w| w.eq_ignore_ascii_case("pi"))
    };
    let range =
        |(low, high): (&&[Token], &&[Token])| Range::new(None, [low, high], low[0].span.start);
    (ends.len().is_multiple_of(2) && ends.iter().all(is_number))
        .then(|| ends.iter().tuples().map(range).collect())
}

/// `a <= t <= b`, `b > t > a`, `t >= a` or `a <= t`.
fn inequality(tokens: &[Token], offset: usize) -> Option<Range> {
    let is_falling = has(tokens, ">");
    let mut parts = split(tokens, "<>");
    if is_falling && has(tokens, "<") || parts.iter().any(|part| part.is_empty()) {
        return None;
    }
    let is_symbol = |part: &[Token]| lone_word(part).is_some_and(|w| !w.eq_ignore_ascii_case("pi"));
    // With one sign, the symbol is the left side if it can be.
    if parts.len() == 2 {
        parts.insert(if is_symbol(parts[0]) { 0 } else { 2 }, &[]);
    }
    let [left, symbol, right] = parts[..] else { return None };
    let ends = if is_falling { [right, left] } else { [left, right] };
    is_symbol(symbol).then(|| Range::new(lone_word(symbol), ends, offset))
}

fn pair<'a>(parts: &[&'a [Token]]) -> Option<[&'a [Token]; 2]> {
    match *parts {
        [low @ [_, ..], high @ [_, ..]] => Some([low, high]),
        _ => None,
    }
}

/// `a..b`.
fn dotted(tokens: &[Token]) -> Option<[&[Token]; 2]> {
    pair(&split(tokens, "…"))
}

/// `linspace(a, b, n)`, `arange(a, b, step)` or `a:step:b`.
fn grid(tokens: &[Token]) -> Option<[&[Token]; 2]> {
    if let Some(("linspace" | "arange" | "seq" | "range" | "LinRange", arguments)) = call(tokens) {
        return pair(arguments.get(..2)?).filter(|ends| !ends.iter().any(|end| has(end, "=")));
    }
    let parts = split(inside(tokens).unwrap_or(tokens), ":");
    (2..=3).contains(&parts.len()).then(|| pair(&[parts[0], parts[parts.len() - 1]]))?
}

/// The sides of `[a, b]`, `[a, b]^2`, `[a, b] x [c, d]` or the real line.
fn product(tokens: &[Token]) -> Option<Vec<[&[Token]; 2]>> {
    let base = match tokens {
        [base @ .., power, Token { kind: Kind::Number(_), .. }]
            if power.is("^") && !has(base, "…") =>
        {
            base
        }
        _ => tokens,
    };
    if lone_word(base).is_some_and(|word| REALS.contains(&word)) {
        return Some(vec![[&[], &[]]]);
    } else if has(base, "…") {
        return Some(vec![dotted(base)?]);
    }
    let is_times = |&index: &usize| base[index].is("*") || base[index].word() == Some("x");
    let ends = outermost(base).filter(is_times).chain([base.len()]);
    let mut start = 0;
    ends.map(|end| {
        let side = &base[std::mem::replace(&mut start, end + 1)..end];
        pair(&split(inside(side)?, ",;…"))
    })
    .collect()
}
