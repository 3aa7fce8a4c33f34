//! Matching brackets, and splitting token lists outside them.

use super::lexer::{Kind, Token};
use crate::Error;
use crate::error::Limit;

pub(super) const OPEN: &str = "([{";
pub(super) const CLOSE: &str = ")]}";
/// The parser recurses, and this many levels fit the smallest stack of a thread.
pub(super) const NESTING: Limit = Limit { quantity: "the depth of nesting", most: 200 };
/// Calls that only make a list, as in `Matrix([t, t**2])`.
#[rustfmt::skip]
const LIST_MAKERS: [&str; 12] = [
    "Matrix", "Vector", "vector", "array", "List", "vec2", "vec3", "Tuple", "Point", "Point2D",
    "Point3D", "Evaluate",
];

/// Checks that brackets pair up; everything else here relies on it.
pub(super) fn check(text: &str, tokens: &[Token]) -> Result<(), Error> {
    let mut open = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let Kind::Mark(mark) = token.kind else { continue };
        let fail = |problem| Err(Error::syntax(text, token.span.start, problem));
        if OPEN.contains(mark) {
            open.push(index);
            NESTING.check_at(open.len(), text, token.span.start)?;
        } else if let Some(shape) = CLOSE.find(mark) {
            let Some(start) = open.pop() else {
                return fail(format!("the bracket `{mark}` was never opened"));
            };
            let is_interval = start > 0 && tokens[start - 1].is("∈");
            if !tokens[start].is(&OPEN[shape..=shape]) && !is_interval {
                let opened = crate::Place::of(text, tokens[start].span.start);
                return fail(format!("`{mark}` does not match the unclosed bracket at {opened}"));
            }
        }
    }
    match open.pop() {
        Some(index) => Err(Error::syntax(text, tokens[index].span.start, "unclosed bracket")),
        None => Ok(()),
    }
}

/// The positions of the tokens that lie outside all brackets, the outermost brackets included.
pub(super) fn outermost(tokens: &[Token]) -> impl Iterator<Item = usize> {
    let mut depth = 0;
    (0..tokens.len()).filter(move |&index| {
        depth -= i32::from(tokens[index].is(CLOSE));
        let outside = depth == 0;
        depth += i32::from(tokens[index].is(OPEN));
        outside
    })
}

/// The pieces between the outermost `marks`.
pub(super) fn split<'a>(tokens: &'a [Token], marks: &str) -> Vec<&'a [Token]> {
    let mut start = 0;
    let ends = outermost(tokens).filter(|&index| tokens[index].is(marks)).chain([tokens.len()]);
    ends.map(|end| trim(&tokens[std::mem::replace(&mut start, end + 1)..end])).collect()
}

/// Drops separators at both ends.
pub(super) fn trim(tokens: &[Token]) -> &[Token] {
    let is_content = |token: &Token| !token.is("\n,;:");
    let start = tokens.iter().position(is_content).unwrap_or(0);
    &tokens[start..tokens.iter().rposition(is_content).map_or(0, |last| last + 1)]
}

/// The name and the arguments, if `tokens` are one call such as `plot(x, y)`.
pub(super) fn call(tokens: &[Token]) -> Option<(&str, Vec<&[Token]>)> {
    let [name, rest @ ..] = tokens else { return None };
    Some((name.word()?, split(inside(rest)?, ",")))
}

/// What one pair of brackets encloses, if that pair encloses everything.
pub(super) fn inside(tokens: &[Token]) -> Option<&[Token]> {
    let [first, inside @ .., _] = tokens else { return None };
    (first.is(OPEN) && outermost(tokens).nth(1) == Some(tokens.len() - 1)).then_some(inside)
}

/// Whether one of `marks` stands outside all brackets.
pub(super) fn has(tokens: &[Token], marks: &str) -> bool {
    outermost(tokens).any(|index| tokens[index].is(marks))
}

/// The entries of a tuple, or else the one expression.
pub(super) fn entries(tokens: &[Token]) -> Vec<&[Token]> {
    split(peel(tokens), ",;").into_iter().filter(|entry| !entry.is_empty()).collect()
}

/// The word, if `tokens` are just one.
pub(super) fn lone_word(tokens: &[Token]) -> Option<&str> {
    if let [only] = tokens { only.word() } else { None }
}

/// Removes the brackets that enclose everything, angle brackets and list makers too.
pub(super) fn peel(mut tokens: &[Token]) -> &[Token] {
    loop {
        let is_maker = |token: &Token| token.word().is_some_and(|word| LIST_MAKERS.contains(&word));
        let enclosed = match tokens {
            [maker, rest @ ..] if is_maker(maker) => rest,
            all => all,
        };
        let [first, middle @ .., last] = enclosed else { return tokens };
        let is_angled = first.is("<") && last.is(">") && !middle.iter().any(|token| token.is("<"));
        if inside(enclosed).is_none() && !is_angled {
            return tokens;
        }
        tokens = trim(middle);
    }
}
