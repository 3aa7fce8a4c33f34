//! From a text to a [`Formula`].

use itertools::Itertools;

use super::guess::Guess;
use super::interval::{INFINITY, Interval};
use super::lexer::{self, Kind, Span, Token};
use super::outline::{Outline, Role};
use super::parser::Parser;
use super::pieces::span;
use super::range::Range;
use super::tree::{Id, Operation};
use super::words::Vocabulary;
use super::{Formula, Symbols, brackets, roles};
use crate::Error;
use crate::error::Limit;
use crate::number::excerpt;

/// Its tokens take a hundred times the room, and the longest equation we print is far shorter.
const LENGTH: Limit = Limit { quantity: "the formula's length in bytes", most: 10_000_000 };
/// A note quotes this many skipped passages and counts the rest.
const SKIPS_SHOWN: usize = 6;

pub(super) fn formula(text: &str, symbols: &Symbols) -> Result<Formula, Error> {
    let (mut outline, mut vocabulary) = start(text, symbols, Outline::of_formula)?;
    outline.find_conditions(text)?;
    outline.split_unit_vectors(&vocabulary);
    outline.complete_polar(&vocabulary)?;
    outline.complete_graph(&vocabulary);
    if outline.is_implicit(&vocabulary) {
        return Err(Error::Implicit);
    }
    vocabulary.statements = outline.positions();
    let chosen = roles::coordinates(text, &outline.statements)?;
    if chosen.is_empty() {
        return Err(Error::Implicit);
    }
    // Heads such as `x(t) =` name the parameters; those of a call or of the polar form are added.
    let heads = chosen.iter().flat_map(|&i| &outline.statements[i].head.arguments);
    let heads = heads.filter(|_| vocabulary.parameters.is_empty());
    let is_open = vocabulary.parameters.is_empty() || !outline.is_plotted;
    let named = heads.chain(outline.parameters.iter().filter(|_| is_open));
    let named = named.filter(|name| !vocabulary.is_declared(name)).unique().cloned().collect_vec();
    vocabulary.parameters.extend(named);
    let is_polar = !outline.is_plotted && !outline.parameters.is_empty();
    let count = outline.statements.iter().filter(|s| s.role == Role::Condition).count();
    if count > 0 && !is_polar {
        let subject =
            if count == 1 { "one equation".to_owned() } else { format!("{count} equations") };
        outline.notes.insert(format!(
            "read {subject} with no lone name on the left as tying the parameters"
        ));
    }
    outline.ranges = merged(text, &mut outline)?;
    build(text, &outline, &vocabulary, &chosen, true)
}

pub(super) fn equations(text: &str, symbols: &Symbols) -> Result<Formula, Error> {
    let (outline, vocabulary) = start(text, symbols, Outline::of_equations)?;
    build(text, &outline, &vocabulary, &(0..outline.statements.len()).collect_vec(), false)
}

/// The outline, with its products split into words.
fn start(
    text: &str,
    symbols: &Symbols,
    outline: fn(&str, Vec<Token>) -> Result<Outline, Error>,
) -> Result<(Outline, Vocabulary), Error> {
    LENGTH.check(text.len())?;
    let tokens = lexer::tokenize(text)?;
    brackets::check(text, &tokens)?;
    let mut outline = outline(text, tokens)?;
    if outline.statements.is_empty() {
        return Err(Error::Invalid("the input is empty; try x = t^2, y = t^3".into()));
    }
    let [parameters, constants] = symbols.spelt()?;
    let vocabulary = Vocabulary::new(&outline, parameters, constants);
    for statement in &mut outline.statements {
        vocabulary.separate(&mut statement.body, &mut outline.notes);
    }
    Ok((outline, vocabulary))
}

/// The ranges with both ends filled in, at most one for each symbol.
fn merged(text: &str, outline: &mut Outline) -> Result<Vec<Range>, Error> {
    let mut ranges: Vec<Range> = Vec::new();
    for range in std::mem::take(&mut outline.ranges) {
        let is_same = |other: &&mut Range| other.symbol.is_some() && other.symbol == range.symbol;
        let Some(earlier) = ranges.iter_mut().find(is_same) else {
            ranges.push(range);
            continue;
        };
        for (end, new) in earlier.ends.iter_mut().zip(range.ends).filter(|pair| !pair.1.is_empty())
        {
            if !std::mem::replace(end, new).is_empty() {
                let problem = format!("{} has two ranges", range.symbol.unwrap_or_default());
                return Err(Error::syntax(text, range.offset, problem));
            }
        }
    }
    // `0 <= u, v <= 1` bounds both symbols on both sides.
    for index in 1..ranges.len() {
        let [first, second] = &mut ranges[index - 1..=index] else { continue };
        if let ([[low, ..], []], [[], [_, ..]]) =
            (first.ends.each_ref().map(Vec::as_slice), second.ends.each_ref().map(Vec::as_slice))
            && low.span.start == first.offset
        {
            (first.ends[1], second.ends[0]) = (second.ends[1].clone(), first.ends[0].clone());
            outline.notes.insert("read a <= u, v <= b as one range for both".to_owned());
        }
    }
    for range in &mut ranges {
        let token = |kind| Token { kind, span: Span { start: range.offset, end: range.offset } };
        for (end, sign) in range.ends.iter_mut().zip(['-', '+']).filter(|pair| pair.0.is_empty()) {
            *end = vec![token(Kind::Mark(sign)), token(Kind::Word(INFINITY[0].to_owned()))];
        }
    }
    Ok(ranges)
}

fn build(
    text: &str,
    outline: &Outline,
    vocabulary: &Vocabulary,
    chosen: &[usize],
    may_guess: bool,
) -> Result<Formula, Error> {
    let mut parser = Parser::new(text, &outline.statements, vocabulary);
    parser.notes = outline.notes.clone();
    let roots: Vec<Id> = chosen.iter().map(|&index| parser.statement(index)).try_collect()?;
    let conditions = outline.statements.iter().positions(|s| s.role == Role::Condition);
    let conditions: Vec<Id> = conditions.map(|index| parser.statement(index)).try_collect()?;
    if let Some(euler) = parser.euler {
        let keep = |symbol| if symbol == euler { Operation::E } else { Operation::Symbol(symbol) };
        parser.tree.replace_symbols(keep);
    }
    let is_bounded = |range: &&Range| range.ends.iter().all(|end| span(end).start < span(end).end);
    let ranged =
        outline.ranges.iter().filter(is_bounded).filter_map(|range| range.symbol.as_deref());
    let guess = Guess {
        parser: &parser,
        coordinates: &roots,
        conditions: &conditions,
        ranged: ranged.collect(),
    };
    let mut parameters = vocabulary.parameters.clone();
    if parameters.is_empty() && may_guess {
        parameters = guess.parameters()?;
    }
    let symbols = guess.symbols(&[&roots[..], &conditions].concat()).into_iter().map(str::to_owned);
    let constants = symbols.filter(|name| !parameters.contains(name)).collect_vec();
    let named: Option<Vec<String>> =
        chosen.iter().map(|&i| outline.statements[i].head.name.clone()).collect();
    let coordinates = named.unwrap_or_else(|| roles::default_names(roots.len(), &constants));
    if let Some(name) = coordinates.iter().find(|name| constants.contains(name)) {
        return Err(Error::Invalid(format!("{name} is both a coordinate and a constant")));
    }
    let mut domain = domain(&mut parser, outline, &parameters, &constants)?;
    let assumptions = domain.split_off(parameters.len());
    let unread = outline.statements.iter().zip(&parser.visited).filter(|pair| !pair.1);
    let unread = unread
        .map(|(statement, _)| Span { start: statement.offset, end: span(&statement.body).end });
    parser
        .notes
        .extend(skipped_note(text, outline.skipped.iter().copied().chain(unread).collect()));
    // A symbol that no coordinate depends on has no place among the values; any number will do.
    let position = |name: &&str| parameters.iter().chain(&constants).position(|n| n == name);
    let positions = parser.symbols.iter().map(position).collect_vec();
    parser.tree.replace_symbols(|s| positions[s].map_or(Operation::Pi, Operation::Symbol));
    let (text, tree, notes) = (text.into(), parser.tree, Vec::from_iter(parser.notes));
    Ok(Formula {
        text,
        tree,
        roots,
        conditions,
        coordinates,
        parameters,
        constants,
        domain,
        assumptions,
        notes,
    })
}

/// The range of each parameter, then of each constant.
fn domain<'a>(
    parser: &mut Parser<'a>,
    outline: &'a Outline,
    parameters: &[String],
    constants: &[String],
) -> Result<Vec<Option<Interval>>, Error> {
    let mut domain = vec![None; parameters.len() + constants.len()];
    let unnamed = outline.ranges.iter().filter(|range| range.symbol.is_none()).count();
    let mut next = 0;
    for range in &outline.ranges {
        let fail = |problem: String| Err(Error::syntax(parser.text, range.offset, problem));
        let mut symbols = parameters.iter().chain(constants);
        let places = match &range.symbol {
            Some(name) if let Some(index) = symbols.position(|known| known == name) => {
                index..index + 1
            }
            Some(name) => {
                let known = parameters.join(", ");
                return fail(format!(
                    "{name} has a range but is not among the parameters ({known})"
                ));
            }
            None if unnamed == 1 => 0..parameters.len(),
            None if unnamed == parameters.len() => {
                next += 1;
                next - 1..next
            }
            None => return fail(format!("{unnamed} ranges for {} parameters", parameters.len())),
        };
        if domain[places.clone()].iter().any(Option::is_some) {
            return fail("a parameter has two ranges".to_owned());
        }
        let [low, high] = &range.ends;
        let ends = [parser.expression(low, vec![])?, parser.expression(high, vec![])?];
        let interval = Interval::between(parser, ends)?;
        if interval.is_none() {
            let name = range.symbol.as_deref().unwrap_or("a parameter");
            parser.notes.insert(format!("skipped the range of {name}, whose ends are not numbers"));
        }
        domain[places].fill(interval);
    }
    Ok(domain)
}

fn skipped_note(text: &str, mut spans: Vec<Span>) -> Option<String> {
    spans.sort_by_key(|span| span.start);
    let quoted =
        |span: &Span| format!("`{}`", excerpt(text[span.start..span.end.max(span.start)].trim()));
    let more = spans.len().checked_sub(SKIPS_SHOWN + 1).map(|more| format!("{} more", more + 1));
    let listed = spans.iter().take(SKIPS_SHOWN).map(quoted).chain(more).join(", ");
    (!spans.is_empty()).then(|| format!("skipped {listed}"))
}
