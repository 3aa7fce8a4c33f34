//! What the names in a formula mean, and which of them are products written without a sign.

use std::collections::{BTreeSet, HashMap};

use super::characters::is_greek_name;
use super::function::Function;
use super::lexer::{Kind, Token};
use super::statement::Outline;

/// The names that are parameters unless something says otherwise, in their usual order.
const USUAL_PARAMETERS: [&str; 7] = ["s", "t", "u", "v", "w", "theta", "phi"];
/// A longer word is one name.
const LONGEST_PRODUCT: usize = 24;

/// The stem and number of `t`, `t2` or `t_2`.
fn stem(name: &str) -> (&str, Option<u64>) {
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
}

impl Vocabulary {
    pub(super) fn new(outline: &Outline, parameters: Vec<String>, constants: Vec<String>) -> Self {
        let heads = outline.statements.iter().map(|statement| &statement.head);
        let tokens = outline.statements.iter().flat_map(|statement| &statement.body);
        let letters = tokens.filter_map(Token::word).filter(|word| is_letter(word));
        let arguments = heads.flat_map(|head| &head.arguments).map(String::as_str);
        let seen: BTreeSet<&str> = letters.chain(arguments).collect();
        let seen = seen.into_iter().map(str::to_owned).collect();
        Self { parameters, constants, statements: outline.positions(), seen }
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
        for token in std::mem::take(body) {
            let Some((word, parts)) = token.word().and_then(|w| Some((w, self.factors(w)?))) else {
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

    fn factors<'a>(&self, word: &'a str) -> Option<Vec<&'a str>> {
        let is_plain = word.bytes().all(|byte| byte.is_ascii_alphanumeric());
        if word.len() > LONGEST_PRODUCT || !is_plain || self.is_known(word) {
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
        let is_product = match parts[..] {
            [_] => false,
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
