//! Cutting the tokens into statements, and taking off what only labels them.

use itertools::Itertools;

use super::brackets::{CLOSE, OPEN, call, has, inside, lone_word, outermost, peel, split, trim};
use super::lexer::{FROM, Kind, SKIPPED, Span, Token};
use super::range;
use super::words::is_usual_coordinate;
use crate::Error;
use crate::error::Limit;

/// Room for the coordinates of the largest statistical models that can be solved.
pub(super) const STATEMENTS: Limit =
    Limit { quantity: "the number of coordinates and definitions", most: 5000 };

/// The statements of a text, none empty, and the places of what was left out.
pub(super) fn cut(text: &str, tokens: Vec<Token>) -> Result<(Vec<Vec<Token>>, Vec<Span>), Error> {
    let (skipped, tokens): (Vec<_>, Vec<_>) =
        tokens.into_iter().partition(|token| token.kind == Kind::Mark(SKIPPED));
    let mut skipped = skipped.iter().map(|token| token.span).collect_vec();
    let pieces = items(trim(&tokens));
    STATEMENTS.check(pieces.len())?;
    let is_spaced = |piece: &&&[Token]| {
        let before = piece.len().checked_sub(LABEL_TOKENS + 1);
        before.is_none_or(|before| !piece[before].touches(&piece[before + 1]))
    };
    let numbers = pieces.iter().filter(is_spaced).filter_map(|piece| trailing_number(piece));
    let are_counted =
        numbers.tuple_windows().map(|(a, b)| a + 1 == b).all_equal_value() == Ok(true);
    let has_equations = pieces.iter().any(|piece| has(piece, "="));
    let mut kept = Vec::new();
    for mut piece in pieces {
        if trailing_number(piece).is_some() {
            let (before, label) = piece.split_at(piece.len() - LABEL_TOKENS);
            let gap = &text[before
                .last()
                .map_or(label[0].span.start, |t| t.span.end)
                .min(label[0].span.start)..label[0].span.start];
            let is_set_off = gap.len() > 1 || before.last().is_none_or(|last| last.is("…"));
            if has_equations && (is_set_off || are_counted && !gap.is_empty()) {
                skipped.push(span(label));
                piece = &before[..before.iter().rposition(|t| !t.is("…")).map_or(0, |i| i + 1)];
            }
        }
        let (label, piece) = piece.split_at(label_length(text, piece));
        skipped.extend((!label.is_empty()).then(|| span(label)));
        // Leaving out single values, as `t ≠ 0` does, changes no equation.
        if has(piece, "≠") && !has(piece, "=") {
            skipped.push(span(piece));
            continue;
        }
        let piece =
            untransposed(piece).iter().filter(|token| !token.is("\n")).cloned().collect_vec();
        kept.extend(without_trailing_ranges(sympy_equation(piece)));
    }
    kept.retain(|piece| !piece.is_empty());
    Ok((kept, skipped))
}

/// From the first token to the last.
pub(super) fn span(tokens: &[Token]) -> Span {
    let start = tokens.first().map_or(0, |first| first.span.start);
    Span { start, end: tokens.last().map_or(0, |last| last.span.end).max(start) }
}

/// An equation's number is a numeral between two brackets.
const LABEL_TOKENS: usize = 3;

fn number_label(tokens: &[Token]) -> Option<i64> {
    match tokens {
        [open, Token { kind: Kind::Number(value), .. }, close] if open.is("(") && close.is(")") => {
            value.numer().to_i32().filter(|_| value.is_integer()).map(i64::from)
        }
        _ => None,
    }
}

/// The `(2)` that ends a statement, unless an operator or function needs it.
fn trailing_number(piece: &[Token]) -> Option<i64> {
    let (before, label) = piece.split_at(piece.len().checked_sub(LABEL_TOKENS)?);
    let is_operand = before.last().is_some_and(|last| {
        last.is("=+-*/^<>") || last.word().and_then(super::Function::named).is_some()
    });
    let ends_range = before
        .last()
        .is_some_and(|last| last.is("…") && last.span.end - last.span.start < "...".len());
    number_label(label).filter(|_| !is_operand && !ends_range)
}

/// How many tokens make up a leading `1.`, `(1)`, `C:` or `eq1 :=` before an equation.
fn label_length(text: &str, piece: &[Token]) -> usize {
    let [name, sign, _, rest @ ..] = piece else { return 0 };
    let is_name = name.word().is_some_and(|word| !is_usual_coordinate(word));
    let is_colon = sign.is(":=") && text[sign.span.start..].starts_with(':');
    let is_named = matches!(rest, [name, next, ..] if name.word().is_some() && next.is("=("));
    let is_item = text[..name.span.end].ends_with('.') && !name.touches(sign) && piece[2].is("=(");
    if is_item && sign.word().is_some() && has(piece, "=") {
        1
    } else if is_name && is_colon && has(&piece[2..], "=") {
        2
    } else if is_named && number_label(&piece[..LABEL_TOKENS]).is_some() && has(rest, "=") {
        LABEL_TOKENS
    } else {
        0
    }
}

/// A statement without the `^T` or `'` after its tuple.
fn untransposed(piece: &[Token]) -> &[Token] {
    let bare = match piece {
        [bare @ .., power, letter] if power.is("^") && letter.word() == Some("T") => bare,
        [bare @ .., prime] if prime.is("'") => bare,
        _ => return piece,
    };
    let tuple = split(bare, "=").pop().and_then(inside);
    if tuple.is_some_and(|entries| has(entries, ",;")) { bare } else { piece }
}

/// `Eq(x, t**2)` as `x = t**2`.
fn sympy_equation(piece: Vec<Token>) -> Vec<Token> {
    match call(&piece) {
        Some(("Eq", sides)) if sides.len() == 2 => sides.join(&piece[0].with(Kind::Mark('='))),
        _ => piece,
    }
}

/// Sets off the ranges in `(t, t^2) {0 < t < 1}`, `y = t (0 < t < 1)` and `(t, t^2) t = 0..1`.
fn without_trailing_ranges(piece: Vec<Token>) -> Vec<Vec<Token>> {
    let outer = outermost(&piece).collect_vec();
    let mut ranges = Vec::new();
    let mut end = piece.len();
    for pair in outer.rchunks_exact(2) {
        let Some(content) = inside(&piece[pair[0]..end]).filter(|_| !piece[pair[0]].is("[")) else {
            break;
        };
        let parts = split(content, ",;");
        if parts.iter().any(|part| range::ranges(part).is_none()) {
            break;
        }
        ranges.splice(..0, parts.into_iter().map(<[Token]>::to_vec));
        end = pair[0];
    }
    let starts_range = |&index: &usize| match &piece[index..end] {
        [close, name, sign, rest @ ..] if close.is(CLOSE) && name.word().is_some() => {
            sign.is("∈")
                || sign.is(FROM) && inside(&piece[..=index]).is_some()
                || sign.is("=") && has(rest, "…")
        }
        _ => false,
    };
    let start = outer.iter().copied().filter(|&index| index < end).find(starts_range);
    let (first, second) = piece[..end].split_at(start.map_or(end, |close| close + 1));
    // `y = sin t from 0 to pi` leaves the symbol unsaid.
    let from = outermost(first).find(|&index| first[index].is(FROM));
    let from = from.filter(|&index| lone_word(&first[..index]).is_none());
    let (first, unnamed) = first.split_at(from.unwrap_or(first.len()));
    [first, unnamed, second].into_iter().map(<[Token]>::to_vec).chain(ranges).collect()
}

/// The statements of a formula, which may be enclosed in brackets.
fn items(tokens: &[Token]) -> Vec<&[Token]> {
    let list = peel(tokens);
    let enclosed = list.len() < tokens.len();
    let mut pieces = Vec::new();
    let (mut start, mut assigned, mut angled) = (0, false, false);
    for index in outermost(list) {
        let token = &list[index];
        let opens_tuple = token.is("<") && (index == start || list[index - 1].is("=→"));
        angled = !token.is(">\n;") && (angled || opens_tuple);
        let ends_line = token.is("\n") && !continues(list, index, assigned || enclosed);
        // A colon ends an assignment in Maple, makes one in Maxima, and a range in MATLAB.
        let ends_assignment = token.is(":") && assigned && !is_bare(&list[index + 1..]);
        if ends_line || token.is(",;") && !angled || ends_assignment {
            pieces.push(trim(&list[start..index]));
            (start, assigned) = (index + 1, false);
        } else {
            assigned |= token.is("=→:");
        }
    }
    pieces.push(trim(&list[start..]));
    pieces.retain(|piece| !piece.is_empty());
    // `C: {x = t, y = t^2}` and LaTeX's `\left\{ ... \right.` hold statements of their own.
    let is_group = |piece: &[Token]| inside(piece).is_some_and(|content| has(content, "="));
    pieces
        .into_iter()
        .flat_map(|piece| if is_group(piece) { items(piece) } else { vec![piece] })
        .collect()
}

/// Whether the statement that starts here is an expression with no `=`, and no call of a script.
fn is_bare(tokens: &[Token]) -> bool {
    let end = outermost(tokens).find(|&index| tokens[index].is("\n,;:"));
    let statement = &tokens[..end.unwrap_or(tokens.len())];
    let is_call = matches!(statement, [name, open, ..] if open.is(OPEN) && name.word().is_some_and(super::plots::is_plot));
    !statement.is_empty() && !has(statement, "=") && !is_call
}

/// Whether the expression goes on after the line break at `index`. A leading sign could also
/// start the next coordinate, so it continues only where entries are `delimited` otherwise.
fn continues(tokens: &[Token], index: usize, delimited: bool) -> bool {
    // Only the first of several breaks decides.
    if index > 0 && tokens[index - 1].is("\n+-*/^=→") {
        return true;
    }
    let line = &tokens[index + tokens[index..].iter().take_while(|t| t.is("\n")).count()..];
    let is_statement = || {
        let marks = outermost(line).map(|index| &line[index]);
        marks.take_while(|token| !token.is("\n,;")).any(|token| token.is("=<>"))
    };
    line.first()
        .is_some_and(|next| next.is("*/^=") || delimited && next.is("+-") && !is_statement())
}
