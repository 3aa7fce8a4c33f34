//! The part of the parser that reads names: symbols, definitions and calls.

use super::brackets::{CLOSE, OPEN};
use super::function::Function;
use super::keywords::is_prose;
use super::lexer::{Kind, Token};
use super::parser::{Parsed, Parser};
use super::tree::{Id, Operation};
use super::words::is_letter;
use crate::Error;
use crate::error::Limit;
use crate::number::excerpt;

/// Every term holds an exponent for each symbol.
const SYMBOLS: Limit = Limit { quantity: "the number of symbols", most: 1000 };
/// Letters that stand for an angle and hardly ever for a frequency.
const ANGLES: [&str; 6] = ["alpha", "beta", "gamma", "theta", "phi", "psi"];

impl<'a> Parser<'a> {
    /// Reads what `word`, just taken, begins.
    pub(super) fn name(&mut self, word: &'a str, start: usize) -> Parsed {
        if let Some(&(_, bound)) = self.frame.bindings.iter().find(|binding| binding.0 == word) {
            return Ok(bound);
        } else if self.vocabulary.is_declared(word) {
            return self.symbol(word, start);
        } else if let Some(&index) = self.vocabulary.statements.get(word) {
            return self.reference(word, index, start);
        } else if let Some(function) = Function::named(word) {
            return self.call(function, start);
        }
        let operation = match word {
            "pi" | "Pi" | "PI" | "M_PI" => Operation::Pi,
            "\\frac" => Operation::Divide(self.latex_argument()?, self.latex_argument()?),
            "\\root" => {
                let (one, index) = (self.push_number(1, start), self.latex_argument()?);
                let exponent = self.push(Operation::Divide(one, index), start);
                Operation::Power(self.latex_argument()?, exponent)
            }
            "pow" | "power" | "Power" | "Rational" | "Fraction" if self.next_is(OPEN) => {
                let arguments = self.arguments(word, 2, start)?;
                let is_power = word.starts_with(['p', 'P']);
                let combine = if is_power { Operation::Power } else { Operation::Divide };
                combine(arguments[0], arguments[1])
            }
            "root" | "nthroot" | "real_root" | "surd" | "Surd" | "nroot" if self.next_is(OPEN) => {
                let (arguments, one) =
                    (self.arguments(word, 2, start)?, self.push_number(1, start));
                Operation::Power(
                    arguments[0],
                    self.push(Operation::Divide(one, arguments[1]), start),
                )
            }
            "radians" | "deg2rad" if self.next_is(OPEN) => {
                let angle = self.arguments(word, 1, start)?[0];
                return Ok(self.degrees(angle, start));
            }
            // SymPy's way to keep `S(1)/2` exact.
            "S" | "Integer"
                if matches!(self.frame.tokens, [open, Token { kind: Kind::Number(_), .. }, close, ..]
                    if open.is("(") && close.is(")")) =>
            {
                return self.atom();
            }
            _ if is_prose(word) => {
                let problem =
                    format!("the word `{word}` is not understood; give the formula alone");
                return Err(self.error(start, problem));
            }
            _ => {
                self.refuse_unknown_function(word, !is_letter(word) && !word.contains('_'), start)?;
                return self.symbol(word, start);
            }
        };
        Ok(self.push(operation, start))
    }

    /// The expression of the statement at `index`, with its arguments as they stand.
    pub(super) fn statement(&mut self, index: usize) -> Parsed {
        if let Some(id) = self.finished[index] {
            return Ok(id);
        }
        let statement = &self.statements[index];
        let id = match (&statement.head.name, &statement.body[..]) {
            // `x = x` makes a parameter of a coordinate.
            (Some(name), [only]) if only.word() == Some(name) => {
                self.symbol(name, only.span.start)?
            }
            _ => self.instance(index, Vec::new())?,
        };
        (self.finished[index], self.visited[index]) = (Some(id), true);
        Ok(id)
    }

    fn instance(&mut self, index: usize, bindings: Vec<(&'a str, Id)>) -> Parsed {
        let statement = &self.statements[index];
        if self.active.contains(&index) {
            let name = statement.head.name.as_deref().unwrap_or_default();
            return Err(self.error(statement.offset, format!("{name} is defined by itself")));
        }
        self.active.push(index);
        self.visited[index] = true;
        let id = self.expression(&statement.body, bindings)?;
        self.active.pop();
        Ok(id)
    }

    fn reference(&mut self, word: &str, index: usize, start: usize) -> Parsed {
        let names = &self.statements[index].head.arguments;
        if names.is_empty() || !self.next_is("([") {
            self.refuse_unknown_function(word, false, start)?;
            return self.statement(index);
        }
        let arguments = self.arguments(word, names.len(), start)?;
        self.instance(index, names.iter().map(String::as_str).zip(arguments).collect())
    }

    fn symbol(&mut self, word: &'a str, start: usize) -> Parsed {
        let known = self.symbols.iter().position(|&symbol| symbol == word);
        let symbol = known.unwrap_or(self.symbols.len());
        if known.is_none() {
            if ["i", "I"].contains(&word) && !self.vocabulary.is_declared(word) {
                self.notes.insert(format!("read {word} as a real symbol, not the imaginary unit"));
            }
            self.symbols.push(word);
            SYMBOLS.check_at(self.symbols.len(), self.text, start)?;
        }
        Ok(self.push(Operation::Symbol(symbol), start))
    }

    /// `a(1 + t)` is a product, but `erf(1 + t)` and `f(t)` were meant as calls.
    fn refuse_unknown_function(
        &self,
        word: &str,
        is_long: bool,
        start: usize,
    ) -> Result<(), Box<Error>> {
        let is_call = match self.frame.tokens {
            [open, argument, close, ..] if open.is("([") => {
                let is_lone = argument.word().is_some() && close.is(CLOSE);
                is_long || is_lone && !self.vocabulary.is_likely_parameter(word)
            }
            _ => false,
        };
        if !is_call {
            return Ok(());
        }
        let word = excerpt(word);
        Err(self.error(start, format!("unknown function {word}; for a product write {word}*(...)")))
    }

    fn arguments(&mut self, name: &str, count: usize, start: usize) -> Result<Vec<Id>, Box<Error>> {
        self.expect(OPEN)?;
        let mut arguments = vec![self.sum()?];
        while self.eat(",") {
            arguments.push(self.sum()?);
        }
        self.expect(CLOSE)?;
        if arguments.len() != count {
            let (plural, given) = (if count == 1 { "" } else { "s" }, arguments.len());
            let problem = format!("{name} takes {count} argument{plural}, not {given}");
            return Err(self.error(start, problem));
        }
        Ok(arguments)
    }

    fn latex_argument(&mut self) -> Parsed {
        match self.next_word() {
            Some(word) if word.starts_with('\\') || Function::named(word).is_some() => {
                Err(self.error(self.offset(), "this argument needs braces".to_owned()))
            }
            _ => self.atom(),
        }
    }

    /// `sin(t)`, `sin 2t`, `sin^2 t` or `sin^-1 t`.
    fn call(&mut self, mut function: Function, start: usize) -> Parsed {
        let mut exponent = if self.eat("^") { Some(self.function_exponent()?) } else { None };
        if exponent.and_then(|id| self.tree.number(id)).is_some_and(|power| *power == -1)
            && let Some(inverse) = function.inverse()
        {
            (function, exponent) = (inverse, None);
        }
        let argument = if self.next_is(OPEN) {
            self.arguments(function.name(), 1, start)?[0]
        } else {
            self.bare_argument(function)?
        };
        let value = self.push(Operation::Call(function, argument), start);
        Ok(exponent.map_or(value, |power| self.push(Operation::Power(value, power), start)))
    }

    fn function_exponent(&mut self) -> Parsed {
        if self.next_word().is_some() {
            return Err(self.error(self.offset(), "write this power after the argument".to_owned()));
        }
        self.signed()
    }

    /// Without brackets an argument runs to the first parameter, or to the next operator or
    /// function. A root sign covers one factor.
    fn bare_argument(&mut self, function: Function) -> Parsed {
        let start = self.offset();
        let mut last = self.next_word();
        let mut argument = self.signed()?;
        while self.starts_factor() && !matches!(function, Function::Sqrt | Function::Cbrt) {
            let is_complete = last.is_some_and(|word| self.vocabulary.is_likely_parameter(word));
            // A projectile's `v cos α t` is no function of `α t`.
            let is_complete = is_complete
                || last.is_some_and(|word| ANGLES.contains(&word)) && self.is_before_space();
            let next = self.next_word();
            let opens_bracket = next.is_none() && last.is_some_and(|word| word != "pi");
            if is_complete || opens_bracket || next.and_then(Function::named).is_some() {
                break;
            }
            let factor = self.signed()?;
            if last.is_some_and(|word| word != "pi") {
                self.notes.insert(format!("read {0} a t as {0}(a t)", function.name()));
            }
            last = next;
            argument = self.push(Operation::Multiply(argument, factor), start);
        }
        if self.next_is("/") {
            self.notes.insert(format!("read {0} a/b as {0}(a)/b", function.name()));
        }
        Ok(argument)
    }
}
