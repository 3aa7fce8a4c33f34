//! Which statements are coordinates, and what they are called.

use std::collections::HashSet;

use itertools::Itertools;

use super::lexer::Token;
use super::outline::{Role, Statement};
use super::words::is_usual_coordinate;
use crate::Error;

/// The statements that are coordinates. Unless a plotting call picks them, they are all but the
/// conditions and the definitions, which are named, used by another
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
    let plotted = (0..statements.len()).filter(|&i| statements[i].role == Role::Plotted);
    if plotted.clone().next().is_some() {
        return Ok(plotted.collect());
    }
    let given = (0..statements.len()).filter(|&i| statements[i].role == Role::Given);
    let mut chosen = given.clone().filter(|&i| !name(i).is_some_and(is_definition)).collect_vec();
    let explicit_graph = chosen.iter().any(|&i| name(i).is_some_and(is_usual_coordinate));
    if chosen.len() < 2 && !explicit_graph {
        chosen = given.collect();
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
