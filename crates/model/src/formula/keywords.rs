//! The part of the lexer that reads words: those of scripts and of sentences, and then names.

use super::lexer::{FROM, Kind, Lexer, SKIPPED};

/// Prefixes as in `np.cos`.
const MODULES: [&str; 14] = [
    "np", "numpy", "math", "Math", "sp", "sym", "smp", "sympy", "torch", "jnp", "plt", "ax",
    "plotting", "pylab",
];
/// Words that start a line of a script that only loads or declares something.
const DECLARATIONS: [&str; 6] = ["import", "syms", "clc", "clear", "restart", "using"];
/// Words before a definition that add nothing to it.
const INTRODUCERS: [&str; 9] =
    ["let", "Let", "const", "var", "float", "double", "def", "local", "return"];
/// Verbs as in `t runs from 0 to 1`.
const VERBS: [&str; 9] =
    ["goes", "going", "runs", "running", "ranges", "ranging", "varies", "varying", "is"];
/// Words of a sentence around a formula. Taking one for a symbol would change the question.
const PROSE: &str = "the of is are be by on or not over then else otherwise such that find given \
                     curve surface equation equations parametric cartesian eliminate please mod \
                     except until through thru real integer all any some each plus minus times \
                     squared cubed equals divided";

pub(super) fn is_prose(word: &str) -> bool {
    PROSE.split_whitespace().any(|known| known.eq_ignore_ascii_case(word))
}

impl Lexer<'_> {
    pub(super) fn word(&mut self) {
        let mut word = self.take_while(|character| character.is_ascii_alphanumeric());
        let starts_line = self.tokens.last().is_none_or(|last| last.is("\n;:"));
        let line = self.rest().lines().next().filter(|_| starts_line && word == "from");
        let is_import = line.is_some_and(|line| line.split(' ').nth(2) == Some("import"));
        let is_package = word == "with" && self.eat("(plots)");
        if is_import || starts_line && DECLARATIONS.contains(&word.as_str()) {
            self.take_while(|character| !"\n;:".contains(character));
            return self.push(Kind::Mark(SKIPPED));
        } else if is_package {
            return self.push(Kind::Mark(SKIPPED));
        } else if MODULES.contains(&word.as_str()) && self.is_before_member() {
            return self.advance();
        } else if word == "plots" && self.eat(":-") {
            return;
        } else if word == "plots" {
            word = self.enclosed("[", "]").unwrap_or(word);
        }
        self.keyword_or_name(word, starts_line);
    }

    fn is_before_member(&self) -> bool {
        self.peek(0) == Some('.') && self.peek(1).is_some_and(|next| next.is_ascii_alphabetic())
    }

    fn keyword_or_name(&mut self, word: String, starts_line: bool) {
        let is_before_word = self.peek(0) == Some(' ') && !self.comes_next("=");
        let mark = match word.as_str() {
            "and" if std::mem::take(&mut self.is_between) => "…",
            "where" | "with" | "and" | "for" | "if" | "when" => {
                self.eat(" all ");
                ";"
            }
            "from" if self.is_before_assignment() => ";",
            "from" | "between" => {
                self.is_between = word == "between";
                FROM
            }
            "to" => "…",
            "parametric" if self.comes_next("plot") => "",
            "in" => "∈",
            "Degree" | "deg" | "degrees" if self.peek(0) != Some('(') => "°",
            // Python's `lambda t:` is MATLAB's `@(t)`.
            "lambda" if let Some(arguments) = self.lambda_arguments() => {
                self.push(Kind::Mark('('));
                for argument in arguments.split(',') {
                    self.push(Kind::Word(argument.trim().to_owned()));
                    self.push(Kind::Mark(','));
                }
                self.tokens.pop();
                ")→"
            }
            verb if VERBS.contains(&verb)
                && ["from ", "between ", "in "].iter().any(|next| self.comes_next(next)) =>
            {
                ""
            }
            "return" if self.drop_colon() => "=",
            first if INTRODUCERS.contains(&first) && starts_line && is_before_word => "",
            _ => return self.name(word),
        };
        mark.chars().for_each(|mark| self.push(Kind::Mark(mark)));
    }

    /// Removes the colon of `def f(t):`, and the line breaks after it.
    fn drop_colon(&mut self) -> bool {
        let last = self.tokens.iter().rposition(|token| !token.is("\n"));
        let colon = last.filter(|&last| self.tokens[last].is(":"));
        colon.inspect(|&colon| self.tokens.truncate(colon)).is_some()
    }

    /// Whether `t =` follows.
    fn is_before_assignment(&self) -> bool {
        let is_name = |c: char| c.is_alphabetic() || " $\\".contains(c);
        self.rest().trim_start_matches(is_name).starts_with('=')
    }

    fn lambda_arguments(&mut self) -> Option<String> {
        let is_listed = |c: char| c.is_ascii_alphanumeric() || " ,_".contains(c);
        let is_lambda = self.tokens.last().is_some_and(|last| last.is("=(,"))
            && self.peek(1).is_some_and(|first| first.is_ascii_alphabetic())
            && self.rest().trim_start_matches(is_listed).starts_with(':');
        is_lambda.then(|| self.enclosed(" ", ":"))?
    }
}
