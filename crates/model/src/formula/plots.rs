//! The plotting calls of SymPy, Sage, Matplotlib, Mathematica, Maple, GeoGebra and MATLAB.

use itertools::Itertools;

use super::brackets::{call, entries, has, inside, lone_word, peel, split};
use super::lexer::{Kind, Token};
use super::outline::{Head, Outline, Role, head, split_lambda};
use super::pieces::span;
use super::range::{self, Range};
use crate::Error;

/// In lower case and without underscores.
const PLOTS: &str = "plot plot3 plot3d plotparametric plot3dparametricline \
                     plot3dparametricsurface plotsurface parametricplot parametricplot3d \
                     parametricregion spacecurve curve curvecartesian surface surf mesh fplot \
                     fplot3 fsurf fmesh ezplot ezplot3 ezsurf ezmesh";
const POLAR_PLOTS: &str = "polarplot plotpolar ezpolar fpolarplot";
/// Calls of a script that declare symbols or dress a figure.
const IDLE: &str = "symbols symbol var sym show figure axis grid title xlabel ylabel zlabel \
                    legend subplots addsubplot setaspect initprinting clear clearall";
/// Options that change what is drawn, so that they cannot be skipped.
const SHAPING: &str = "coords regionfunction exclusions scalingfunctions transformation polar";

fn is_among(names: &str, word: &str) -> bool {
    let plain = word.replace('_', "");
    names.split_whitespace().any(|name| name.eq_ignore_ascii_case(&plain))
}

pub(super) fn is_plot(word: &str) -> bool {
    is_among(PLOTS, word) || is_among(POLAR_PLOTS, word)
}

/// Whether a statement, or the right side of one, says nothing about the curve.
pub(super) fn is_idle(tokens: &[Token]) -> bool {
    call(tokens).is_some_and(|(name, _)| is_among(IDLE, name))
}

impl Outline {
    /// Reads `tokens` if they are a plotting call.
    pub(super) fn add_plot(&mut self, text: &str, tokens: &[Token]) -> Result<bool, Error> {
        let Some((name, mut arguments)) = call(tokens).filter(|call| is_plot(call.0)) else {
            return Ok(false);
        };
        let fail = |problem: &str| Err(Error::syntax(text, tokens[0].span.start, problem));
        let is_polar = is_among(POLAR_PLOTS, name);
        let first_range = self.ranges.len();
        // GeoGebra lists each parameter with its two ends.
        let triples = usize::from(name.starts_with("Curve")) + 2 * usize::from(name == "Surface");
        if let Some(start) = arguments.len().checked_sub(3 * triples).filter(|&start| start > 0)
            && arguments[start..].iter().step_by(3).all(|symbol| lone_word(symbol).is_some())
        {
            for (symbol, low, high) in arguments.split_off(start).into_iter().tuples() {
                self.ranges.push(Range::new(lone_word(symbol), [low, high], symbol[0].span.start));
            }
        }
        let mut lists = Vec::new();
        for (position, argument) in arguments.into_iter().enumerate() {
            let is_later = position > 0;
            if let Some(ranges) = (range::ranges(argument).filter(|_| !is_view(argument)))
                .or_else(|| range::tuple(argument).filter(|_| is_later).map(|range| vec![range]))
                .or_else(|| range::row(argument).filter(|_| is_later))
            {
                self.ranges.extend(ranges);
            } else if is_later && is_option(argument) {
                if argument[0].word().is_some_and(|option| is_among(SHAPING, option)) {
                    let problem = "this option changes what is drawn; write that into the formula";
                    return Err(Error::syntax(text, argument[0].span.start, problem));
                }
                self.skipped.push(span(argument));
            } else if has(peel(argument), ";") && triples > 0 {
                return fail("write the polar point (r; θ) as (r cos θ, r sin θ)");
            } else {
                lists.push(argument);
            }
        }
        let mut bodies = Vec::new();
        for list in &lists {
            let (arguments, list) = split_lambda(list);
            for entry in entries(list) {
                match range::ranges(entry) {
                    Some(ranges) => self.ranges.extend(ranges),
                    None => bodies.push((arguments.clone(), entry)),
                }
            }
        }
        let is_nested = bodies.iter().any(|(_, body)| inside(body).is_some_and(|b| has(b, ",")));
        // Where the braces list graphs, two entries are two curves.
        let lists_graphs = name == "Plot" || name == "Plot3D" || is_polar;
        if is_nested
            || lists.len() > 1 && bodies.len() > lists.len()
            || lists_graphs && bodies.len() > 1
            || self.is_plotted
        {
            return fail("this draws several curves; give one at a time");
        } else if bodies.is_empty() {
            return fail("this call has nothing to draw");
        }
        self.is_plotted = true;
        let symbols = self.ranges[first_range..].iter().filter_map(|range| range.symbol.clone());
        let symbols = symbols.collect_vec();
        let word = |name: &str| [tokens[0].with(Kind::Word(name.to_owned()))];
        if let ([(_, body)], true) = (&bodies[..], is_polar) {
            let radius = Head { name: Some("r".to_owned()), arguments: symbols };
            if lone_word(body) != Some("r") {
                self.push(radius, body, Role::Given);
            }
            return Ok(true);
        } else if let [(_, body)] = bodies[..]
            && self.is_vector(body)
        {
            self.parameters = symbols;
            return Ok(true);
        } else if bodies.len() == 1 {
            let is_graph = name.to_lowercase().starts_with("plot") && !name.contains("parametric");
            if !is_graph || symbols.is_empty() {
                return fail("this call needs an expression for each coordinate");
            }
            symbols.iter().for_each(|name| self.push(Head::default(), &word(name), Role::Plotted));
        } else if name == "plot" && lists.len() > 1 && !symbols.is_empty() {
            return fail("this draws several curves; give one at a time");
        }
        for (arguments, body) in bodies {
            self.push(Head { name: None, arguments }, body, Role::Plotted);
        }
        self.parameters = symbols;
        Ok(true)
    }

    /// Whether `tokens` name the tuple that was defined before, as `r` or `r(t)`.
    fn is_vector(&self, tokens: &[Token]) -> bool {
        head(tokens).is_some_and(|head| head.name.is_some() && head.name == self.vector)
    }
}

/// `title="..."`, `PlotRange -> All`, or a string such as `'r--'`.
fn is_option(tokens: &[Token]) -> bool {
    match tokens {
        [first, ..] if first.is("\"") => true,
        [name, sign, ..] => name.word().is_some_and(|word| word.len() > 1) && sign.is("=→"),
        _ => false,
    }
}

/// Maple's `view = -1..1` looks like a range.
fn is_view(tokens: &[Token]) -> bool {
    lone_word(split(tokens, "=")[0]) == Some("view")
}
