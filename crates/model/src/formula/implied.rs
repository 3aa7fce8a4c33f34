//! Coordinates that a text only implies: those of a graph, a polar curve, or a sum of unit vectors.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::brackets::{CLOSE, OPEN, lone_word, outermost};
use super::function::Function;
use super::lexer::{Kind, Span, Token};
use super::outline::{Head, Outline, Role, Statement, difference};
use super::words::{Vocabulary, is_usual_coordinate, usual_rank};
use crate::Error;

const RADII: [&str; 2] = ["r", "rho"];
const UNIT_VECTORS: [&str; 3] = ["i", "j", "k"];

impl Statement {
    fn words(&self) -> impl Iterator<Item = &str> + Clone {
        self.body.iter().filter_map(Token::word)
    }

    /// A token that the text does not hold, placed at this statement.
    fn token(&self, kind: Kind) -> Token {
        Token {
            kind,
            span: Span { start: self.offset, end: self.body[self.body.len() - 1].span.end },
        }
    }

    /// The coordinate `name`, as the product of `words`.
    fn coordinate(&self, name: &str, words: &[&str]) -> Self {
        let body = words.iter().map(|&word| self.token(Kind::Word(word.to_owned()))).collect();
        let head = Head { name: Some(name.to_owned()), arguments: Vec::new() };
        Self { head, body, role: Role::Given, offset: self.offset }
    }
}

impl Outline {
    /// Whether a statement other than the one at `index` mentions its name.
    fn is_used(&self, index: usize) -> bool {
        let Some(name) = self.statements[index].head.name.as_deref() else { return false };
        let mut others = self.statements.iter().enumerate().filter(|other| other.0 != index);
        others.any(|(_, other)| other.words().contains(&name))
    }

    /// The one statement that is no definition, if there is just one.
    fn lone_statement(&self) -> Option<usize> {
        let unused = (0..self.statements.len()).filter(|&index| !self.is_used(index));
        unused.take(2).exactly_one().ok()
    }

    /// Makes conditions of `b = a b + 1` and `ab = 1`, which define nothing.
    pub(super) fn find_conditions(&mut self, text: &str) -> Result<(), Error> {
        for index in 0..self.statements.len() {
            let statement = &self.statements[index];
            let Some(name) =
                statement.head.name.clone().filter(|_| statement.head.arguments.is_empty())
            else {
                continue;
            };
            let is_circular =
                statement.body.len() > 1 && statement.words().contains(&name.as_str());
            let letters = name.chars().map(String::from).collect_vec();
            let is_factor = |letter: &String| {
                let is_seen =
                    self.statements.iter().any(|other| other.words().contains(&letter.as_str()));
                (is_seen || is_usual_coordinate(letter))
                    && !statement.words().contains(&letter.as_str())
            };
            let is_other = |other: &Statement| {
                other
                    .head
                    .name
                    .as_deref()
                    .is_none_or(|other| other == name || is_usual_coordinate(other))
            };
            let is_product = letters.len() > 1
                && name.bytes().all(|b| b.is_ascii_alphabetic())
                && letters.iter().all_unique()
                && self.statements.iter().all(is_other)
                && letters.iter().all(is_factor)
                && !self.is_used(index);
            if !is_circular && !is_product {
                continue;
            }
            let left = if is_circular { vec![name] } else { letters };
            let left = left.into_iter().map(Kind::Word).chain([Kind::Mark('=')]);
            let left = left.map(|kind| statement.token(kind)).collect_vec();
            let body = difference(text, &[&left[..], &statement.body].concat(), left.len() - 1)?;
            self.statements[index] = Statement {
                head: Head::default(),
                body,
                role: Role::Condition,
                offset: statement.offset,
            };
        }
        Ok(())
    }

    /// Adds `x = x` for each of x, y and z that a graph such as `y = x^2`, or a condition such as
    /// `x - 1 = cos t`, leaves free.
    pub(super) fn complete_graph(&mut self, vocabulary: &Vocabulary) {
        let is_named = |&index: &usize| self.statements[index].head.name.is_some();
        let graph = self.lone_statement().filter(is_named);
        let sources = self.statements.iter().enumerate();
        let sources =
            sources.filter(|(index, s)| s.role == Role::Condition || Some(*index) == graph);
        let defined = self.positions();
        let is_free = |word: &&str| {
            is_usual_coordinate(word)
                && !defined.contains_key(*word)
                && !vocabulary.constants.iter().any(|c| c == word)
        };
        let free = sources.flat_map(|(_, s)| s.words().filter(is_free).map(move |word| (word, s)));
        let free = free.unique_by(|pair| pair.0).sorted_by_key(|pair| pair.0);
        let identities = free.map(|(word, source)| source.coordinate(word, &[word])).collect_vec();
        let is_mixed = graph.is_none() && !identities.is_empty();
        self.statements.splice(..0, identities);
        if is_mixed {
            self.statements.sort_by_key(|statement| statement.head.name.clone());
        }
    }

    /// Adds `x = r cos θ, y = r sin θ` to a lone equation in `r` and at most one angle.
    pub(super) fn complete_polar(&mut self, vocabulary: &Vocabulary) -> Result<(), Error> {
        let Some(statement) = self.lone_statement().map(|index| &self.statements[index]) else {
            return Ok(());
        };
        let defined = self.positions();
        let is_condition = statement.role == Role::Condition;
        let is_radius = |radius: &&str| match is_condition {
            true => statement.words().contains(radius) && !defined.contains_key(*radius),
            false => statement.head.name.as_deref() == Some(radius),
        };
        let Some(radius) = RADII.into_iter().find(is_radius) else { return Ok(()) };
        let is_symbol = |word: &&str| {
            *word != radius
                && !word.starts_with('\\')
                && !word.eq_ignore_ascii_case("pi")
                && Function::named(word).is_none()
                && !defined.contains_key(*word)
                && !vocabulary.constants.iter().any(|constant| constant == word)
        };
        let words = self.statements.iter().flat_map(Statement::words).filter(is_symbol);
        if words.clone().any(is_usual_coordinate) {
            return Ok(());
        }
        let inner = self.statements.iter().flat_map(|s| angle_words(&s.body)).filter(is_symbol);
        let tiers: [BTreeSet<&str>; 5] = [
            vocabulary.parameters.iter().map(String::as_str).filter(is_symbol).collect(),
            statement.head.arguments.iter().map(String::as_str).collect(),
            words.clone().filter(|word| ["theta", "phi"].contains(word)).collect(),
            words.filter(|word| usual_rank(word).is_some()).collect(),
            inner.collect(),
        ];
        let angles = tiers.into_iter().find(|tier| !tier.is_empty()).unwrap_or(["theta"].into());
        let Ok(&angle) = angles.iter().exactly_one() else {
            return Err(Error::UnclearParameters {
                symbols: angles.into_iter().map(str::to_owned).collect(),
            });
        };
        let added = [("x", "cos"), ("y", "sin")]
            .map(|(name, function)| statement.coordinate(name, &[radius, function, angle]));
        self.notes.insert(format!(
            "read as a polar curve: x = {radius} cos {angle}, y = {radius} sin {angle}"
        ));
        self.parameters =
            [angle].into_iter().chain(is_condition.then_some(radius)).map(str::to_owned).collect();
        self.statements.extend(added);
        Ok(())
    }

    /// Makes a tuple of `cos(t) i + sin(t) j`.
    pub(super) fn split_unit_vectors(&mut self, vocabulary: &Vocabulary) {
        let Some(index) = self.lone_statement().filter(|&i| self.statements[i].role == Role::Given)
        else {
            return;
        };
        let statement @ Statement { body, .. } = &self.statements[index];
        let axis = |token: &Token| {
            UNIT_VECTORS
                .iter()
                .position(|&unit| token.word() == Some(unit) && !vocabulary.is_declared(unit))
        };
        let (mut components, mut start) = (vec![Vec::new(); 2], 0);
        for (end, axis) in outermost(body).filter_map(|i| Some((i, axis(&body[i])?))) {
            let term = &body[std::mem::replace(&mut start, end + 1)..end];
            components.resize(components.len().max(axis + 1), Vec::new());
            if !components[axis].is_empty() || body.get(start).is_some_and(|next| !next.is("+-")) {
                return;
            }
            let one = term
                .last()
                .is_none_or(|last| last.is("+-*"))
                .then(|| statement.token(Kind::Number(1.into())));
            components[axis] = term.iter().cloned().chain(one).collect();
        }
        if start < body.len() || components.iter().filter(|terms| !terms.is_empty()).count() < 2 {
            return;
        }
        let component = |mut body: Vec<Token>| {
            body.extend(body.is_empty().then(|| statement.token(Kind::Number(0.into()))));
            let head = Head { name: None, arguments: statement.head.arguments.clone() };
            Statement { head, body, role: Role::Given, offset: statement.offset }
        };
        let components = components.into_iter().map(component).collect_vec();
        self.statements.splice(index..=index, components);
        self.notes.insert("read i, j and k as the unit vectors".to_owned());
    }

    /// Whether the text is one expression, or only conditions on x, y and z with no parameter.
    pub(super) fn is_implicit(&self, vocabulary: &Vocabulary) -> bool {
        let is_identity =
            |s: &Statement| s.head.name.is_some() && lone_word(&s.body) == s.head.name.as_deref();
        let has_parameter = |s: &Statement| {
            s.words().any(|word| vocabulary.is_likely_parameter(word) && !is_usual_coordinate(word))
        };
        let (conditions, given): (Vec<_>, Vec<_>) = (0..self.statements.len())
            .partition(|&index| self.statements[index].role == Role::Condition);
        let is_definition = |index: usize| {
            self.is_used(index)
                && !self.statements[index].head.name.as_deref().is_some_and(is_usual_coordinate)
        };
        if conditions.is_empty() {
            return matches!(&self.statements[..], [only] if only.head.name.is_none());
        }
        given.iter().all(|&index| is_identity(&self.statements[index]) || is_definition(index))
            && (conditions.len() == 1
                || given.is_empty()
                || !self.statements.iter().any(has_parameter))
    }
}

/// The words in the arguments of circular functions: those in brackets, or else the first.
fn angle_words(body: &[Token]) -> impl Iterator<Item = &str> {
    let is_circular =
        |token: &Token| token.word().and_then(Function::named).is_some_and(Function::is_circular);
    body.iter().positions(is_circular).flat_map(move |index| {
        let mut depth = 0;
        let argument = body[index + 1..].iter().take_while_inclusive(move |token| {
            depth += i32::from(token.is(OPEN)) - i32::from(token.is(CLOSE));
            depth > 0 || depth == 0 && token.word().is_none() && !token.is(")")
        });
        argument.filter_map(Token::word)
    })
}
