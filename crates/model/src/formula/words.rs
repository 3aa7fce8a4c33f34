//! What the names in a formula mean, and which of them are products written without a sign.

use std::collections::{BTreeSet, HashMap};

use itertools::Itertools;

use super::brackets::OPEN;
use super::characters::is_greek_name;
use super::function::Function;
use super::keywords::is_prose;
use super::lexer::{Kind, Token};
use super::outline::Outline;

/// The names that are parameters unless something says otherwise, in their usual order.
const USUAL_PARAMETERS: [&str; 7] = ["s", "t", "u", "v", "w", "theta", "phi"];
/// With one of these at its start, `acos` may be `a cos`.
const PREFIXED: [&str; 6] = ["acos", "asin", "atan", "acosh", "asinh", "atanh"];
/// A longer word is one name.
const LONGEST_PRODUCT: usize = 24;

/// The stem and number of `t`, `t2` or `t_2`.
pub(super) fn stem(name: &str) -> (&str, Option<u64>) {
    let stem = name.trim_end_matches(|character: char| character.is_ascii_digit());
    (stem.trim_end_matches('_'), name[stem.len()..].parse().ok())
}

/// Where a usual parameter name sorts; `None` for any other name.
pub(super) fn usual_rank(name: &str) -> Option<(usize, Option<u64>)> {
    let (stem, number) = stem(name);
    Some((USUAL_PARAMETERS.iter().position(|&usual| usual == stem)?, number))
}

pub(super) fn is_usual_coordinate(name: &str) -> bool {
    ["x", "y", "z", "X", "Y", "Z"].contains(&stem(name).0)
}

/// One Latin or Greek letter, perhaps numbered.
pub(super) fn is_letter(name: &str) -> bool {
    let stem = stem(name).0;
    stem.len() == 1 || is_greek_name(stem)
}

pub(super) struct Vocabulary {
    /// The parameters, if the caller or the formula names them.
    pub(super) parameters: Vec<String>,
    pub(super) constants: Vec<String>,
    /// Each named statement's position.
    pub(super) statements: HashMap<String, usize>,
    /// The statements' arguments, and the letters that stand alone somewhere.
    seen: BTreeSet<String>,
    /// Some word is a letter and a function, as `bsin` is, so `acos` is one too.
    glues_factors: bool,
}

impl Vocabulary {
    pub(super) fn new(outline: &Outline, parameters: Vec<String>, constants: Vec<String>) -> Self {
        let heads = outline.statements.iter().map(|statement| &statement.head);
        let tokens = outline.statements.iter().flat_map(|statement| &statement.body);
        let words = tokens.filter_map(Token::word);
        let glues_factors = words.clone().any(|word| {
            let is_glued =
                |name: &&str| word.get(1..).is_some_and(|rest| rest.starts_with(&name[1..]));
            !word.starts_with('a')
                && Function::named(word).is_none()
                && PREFIXED.iter().any(is_glued)
        });
        // A lone statement may be a sum of multiples of the unit vectors.
        let units = ["i", "j", "k"].into_iter().filter(|_| outline.statements.len() == 1);
        let letters = words.filter(|word| is_letter(word)).chain(units);
        let arguments = heads.flat_map(|head| &head.arguments).map(String::as_str);
        let seen: BTreeSet<&str> = letters.chain(arguments).collect();
        let seen = seen.into_iter().map(str::to_owned).collect();
        Self { parameters, constants, statements: outline.positions(), seen, glues_factors }
    }

    pub(super) fn is_declared(&self, name: &str) -> bool {
        self.parameters.iter().chain(&self.constants).any(|declared| declared == name)
    }

    /// Whether `name` is a parameter as far as can be told before parsing.
    pub(super) fn is_likely_parameter(&self, name: &str) -> bool {
        if self.parameters.is_empty() {
            usual_rank(name).is_some() && !self.is_declared(name)
        } else {
            self.parameters.iter().any(|parameter| parameter == name)
        }
    }

    fn is_known(&self, word: &str) -> bool {
        self.is_declared(word)
            || self.statements.contains_key(word)
            || self.seen.contains(word)
            || is_greek_name(word)
            || Function::named(word).is_some()
    }

    /// Splits words such as `st`, `at` and `rcos2t` in `body`, and notes each reading.
    pub(super) fn separate(&self, body: &mut Vec<Token>, notes: &mut BTreeSet<String>) {
        let mut tokens = std::mem::take(body).into_iter().peekable();
        while let Some(token) = tokens.next() {
            let next = tokens.peek();
            let factors =
                |word| self.prefixed(word, &token, next).or_else(|| self.factors(word, next));
            let Some((word, parts)) = token.word().and_then(|w| Some((w, factors(w)?))) else {
                if let Some(word) = token.word().filter(|word| PREFIXED.contains(word)) {
                    let rest = &word[1..];
                    notes.insert(format!("read {word} as arc{rest}; a product is a*{rest}"));
                }
                body.push(token);
                continue;
            };
            let is_evident =
                |part: &&str| self.is_declared(part) || Function::named(part).is_some();
            if !parts.iter().all(is_evident) {
                notes.insert(format!("read {word} as {}", parts.join(" ")));
            }
            for part in parts {
                let kind = part.parse().map_or_else(|_| Kind::Word(part.to_owned()), Kind::Number);
                body.push(Token { kind, span: token.span });
            }
        }
    }

    /// `acost`, `acosθ` and `acos^3 t` hold a factor `a`, since nobody writes the arccosine so.
    fn prefixed<'a>(
        &self,
        word: &'a str,
        token: &Token,
        next: Option<&Token>,
    ) -> Option<Vec<&'a str>> {
        if !PREFIXED.iter().any(|name| word.starts_with(name)) || self.is_declared(word) {
            return None;
        }
        let (factor, rest) = word.split_at(1);
        if Function::named(rest).is_none() {
            return Some([vec![factor], self.factors(rest, next)?].concat());
        }
        let is_glued = next.is_some_and(|next| token.touches(next) && !next.is(OPEN));
        (is_glued || self.glues_factors).then(|| vec![factor, rest])
    }

    fn factors<'a>(&self, word: &'a str, next: Option<&Token>) -> Option<Vec<&'a str>> {
        let is_plain = word.bytes().all(|byte| byte.is_ascii_alphanumeric());
        if word.len() > LONGEST_PRODUCT || !is_plain || self.is_known(word) || is_prose(word) {
            return None;
        }
        let mut parts = Vec::new();
        let mut rest = word;
        while !rest.is_empty() {
            let (part, after) = rest.split_at(self.first_part_length(rest));
            parts.push(part);
            rest = after;
        }
        let is_known = |part: &&str| self.is_known(part) || part.as_bytes()[0].is_ascii_digit();
        let is_fit = |part: &&str| is_known(part) || self.is_likely_parameter(part);
        let defined = parts.iter().any(|&part| self.statements.contains_key(part));
        // `cosb` is a call, but `sinc(t)` is a function that we lack.
        let is_call = |parts: &[&str]| match parts {
            [function, multiple @ .., letter] if !next.is_some_and(|next| next.is(OPEN)) => {
                Function::named(function).is_some_and(Function::is_circular)
                    && multiple.iter().all(is_known)
                    && is_letter(letter)
            }
            _ => false,
        };
        let is_product = match parts[..] {
            [_] => false,
            _ if is_call(&parts) || is_call(&parts[1..]) => true,
            _ if parts.iter().all(|part| is_usual_coordinate(part))
                && parts.iter().all_unique() =>
            {
                true
            }
            // `tx` is a product if t occurs elsewhere, but `vx` alone is a name.
            _ if defined && parts.iter().any(|part| is_usual_coordinate(part)) => {
                parts.iter().all(is_known)
            }
            [_, last] if self.is_likely_parameter(last) => true,
            [_, second, ..] if Function::named(second).is_some() => parts[2..].iter().all(is_fit),
            _ => parts.iter().all(is_fit),
        };
        is_product.then_some(parts)
    }

    /// The longest known start of `word`, or else one letter, with the digits that number it.
    fn first_part_length(&self, word: &str) -> usize {
        let known = (1..=word.len()).rev().find(|&length| self.is_known(&word[..length]));
        let length = known.unwrap_or(1);
        if Function::named(&word[..length]).is_some() {
            return length;
        }
        length + word[length..].bytes().take_while(u8::is_ascii_digit).count()
    }
}
