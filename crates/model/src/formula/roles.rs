//! Which statements are coordinates, and which symbols are parameters.

use std::collections::HashSet;

use itertools::Itertools;

use super::lexer::Token;
use super::statement::Statement;
use super::words::{Vocabulary, is_usual_coordinate, usual_rank};
use crate::Error;

/// The statements that are coordinates. The others are definitions: named, used by another
/// statement, and not called x, y or z.
pub(super) fn coordinates(text: &str, statements: &[Statement]) -> Result<Vec<usize>, Error> {
    let mut names = HashSet::new();
    for statement in statements {
        if let Some(name) = statement.head.name.as_ref().filter(|&name| !names.insert(name)) {
            return Err(Error::syntax(text, statement.offset, format!("{name} is given twice")));
        }
    }
    let words = statements.iter().flat_map(|statement| {
        let own = statement.head.name.as_deref();
        statement.body.iter().filter_map(Token::word).filter(move |&word| Some(word) != own)
    });
    let used: HashSet<&str> = words.collect();
    let name = |index: usize| statements[index].head.name.as_deref();
    let is_definition = |name: &str| used.contains(name) && !is_usual_coordinate(name);
    let mut chosen =
        (0..statements.len()).filter(|&i| !name(i).is_some_and(is_definition)).collect_vec();
    let explicit_graph = chosen.iter().any(|&i| name(i).is_some_and(is_usual_coordinate));
    if chosen.len() < 2 && !explicit_graph {
        chosen = (0..statements.len()).collect();
    }
    match chosen.iter().find(|&&index| name(index).is_none()) {
        Some(&unnamed) if chosen.iter().any(|&index| name(index).is_some()) => {
            let problem = "this coordinate has no name though others do; decimals take a point";
            Err(Error::syntax(text, statements[unnamed].offset, problem))
        }
        _ => Ok(chosen),
    }
}

/// Names for unnamed coordinates that no constant has: x, y, z, or x1, x2, ... for more.
pub fn default_names(count: usize, constants: &[String]) -> Vec<String> {
    let letters = ["xyz", "XYZ"].into_iter().filter(|_| count <= 3);
    let lettered = letters.map(|letters| letters.chars().take(count).map(String::from).collect());
    let numbered = (1..).map(|n| (1..=count).map(|i| format!("{}{i}", "x".repeat(n))).collect());
    let is_free = |names: &Vec<String>| !names.iter().any(|name| constants.contains(name));
    lettered.chain(numbered).find(is_free).expect("the search is endless")
}

/// Splits `symbols` into parameters, in their order, and constants, in byte order.
pub(super) fn split_symbols(
    symbols: &[&str],
    coordinates: usize,
    vocabulary: &Vocabulary,
) -> Result<[Vec<String>; 2], Error> {
    let symbols = symbols.iter().map(|&symbol| symbol.to_owned()).sorted().collect_vec();
    let mut parameters = vocabulary.parameters.clone();
    if parameters.is_empty() {
        let all_free = !vocabulary.constants.is_empty() || symbols.len() < coordinates;
        let is_parameter = |name: &&String| {
            let is_coordinate = vocabulary.statements.contains_key(*name);
            !vocabulary.is_declared(name)
                && (all_free || is_coordinate || usual_rank(name).is_some())
        };
        parameters = symbols.iter().filter(is_parameter).cloned().collect();
        parameters.sort_by_key(|name| (usual_rank(name).is_none(), usual_rank(name)));
        if parameters.is_empty() && !all_free && coordinates > 1 {
            return Err(Error::UnclearParameters { symbols });
        }
    }
    let constants = symbols.into_iter().filter(|name| !parameters.contains(name)).collect();
    Ok([parameters, constants])
}
