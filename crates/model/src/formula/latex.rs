//! The part of the lexer that reads what follows a backslash.

use rug::Rational;

use super::characters::is_greek_name;
use super::function::Function;
use super::lexer::{Brace, Kind, Lexer, SKIPPED};

impl Lexer<'_> {
    /// What follows a backslash: LaTeX, or one of Mathematica's named characters.
    pub(super) fn command(&mut self) {
        if self.peek(0) == Some('[') && self.peek(2).is_some_and(|c| c.is_ascii_lowercase()) {
            let name = self.rest()[1..].split(']').next().unwrap_or_default().to_lowercase();
            if is_greek_name(name.trim_start_matches("curly")) {
                self.enclosed("[", "]");
                return self.name(name.trim_start_matches("curly").to_owned());
            }
        }
        let command = self.take_while(|character| character.is_ascii_alphabetic());
        match command.as_str() {
            "" => self.escaped_character(),
            "cdot" | "times" | "ast" => self.push(Kind::Mark('*')),
            "div" => self.push(Kind::Mark('/')),
            "le" | "leq" | "leqslant" | "lt" => self.push(Kind::Mark('<')),
            "ge" | "geq" | "geqslant" | "gt" => self.push(Kind::Mark('>')),
            "ne" | "neq" => self.push(Kind::Mark('≠')),
            "coloneqq" | "equiv" => self.push(Kind::Mark('=')),
            "lbrace" => self.push(Kind::Mark('{')),
            "rbrace" => self.push(Kind::Mark('}')),
            "lbrack" => self.push(Kind::Mark('[')),
            "rbrack" => self.push(Kind::Mark(']')),
            "land" | "wedge" => self.push(Kind::Mark(';')),
            "degree" => self.push(Kind::Mark('°')),
            "tag" | "label" => {
                self.eat("*");
                let is_whole = self.enclosed("{", "}").is_some();
                self.push(Kind::Mark(if is_whole { SKIPPED } else { '\\' }));
            }
            "to" | "mapsto" => self.push(Kind::Mark('→')),
            "langle" => self.push(Kind::Mark('(')),
            "rangle" => self.push(Kind::Mark(')')),
            "lvert" | "rvert" | "vert" => self.push(Kind::Mark('|')),
            "quad" | "qquad" => self.push(Kind::Mark('\n')),
            "right" if self.eat(".") => self.push(Kind::Mark('}')),
            "left" if self.eat(".") => self.push(Kind::Mark('{')),
            "left" | "right" | "big" | "bigl" | "bigr" | "Big" | "Bigl" | "Bigr" | "bigg"
            | "biggl" | "biggr" | "Bigg" | "Biggl" | "Biggr" | "displaystyle" | "textstyle"
            | "nonumber" | "notag" | "forall" => {}
            "begin" | "end" => self.environment(&command),
            "frac" | "cfrac" | "dfrac" | "tfrac" => self.fraction(),
            "sqrt" if self.peek(0) == Some('[') => self.push(Kind::Word("\\root".to_owned())),
            "mathrm" | "mathbf" | "mathit" | "operatorname" | "text" | "textrm" | "mbox"
            | "vec" | "hat" | "boldsymbol" => self.styled(),
            "mathbb" if self.eat("{R}") || self.eat(" R") => self.push(Kind::Word("R".to_owned())),
            "in" => self.push(Kind::Mark('∈')),
            "infty" => self.push(Kind::Word("inf".to_owned())),
            name if is_greek_name(name.trim_start_matches("var")) => {
                self.name(name.trim_start_matches("var").to_owned());
            }
            name if Function::named(name).is_some() => self.name(command),
            _ => self.push(Kind::Mark('\\')),
        }
    }

    fn escaped_character(&mut self) {
        let character = self.peek(0);
        self.advance();
        match character {
            Some('\\') => self.push(Kind::Mark(';')),
            Some(brace @ ('{' | '}')) => self.push(Kind::Mark(brace)),
            Some(')' | ']') if ["\\(", "\\["].iter().any(|open| self.comes_next(open)) => {
                self.push(Kind::Mark('\n'));
            }
            Some(',' | ';' | ':' | '!' | ' ' | '\n' | '\r' | '(' | ')' | '[' | ']') => {}
            _ => self.push(Kind::Mark('\\')),
        }
    }

    /// A matrix environment brackets its entries; the others only lay them out.
    fn environment(&mut self, command: &str) {
        let name = self.enclosed("{", "}").unwrap_or_default();
        if name.ends_with("matrix") {
            self.is_in_matrix = command == "begin";
            self.push(Kind::Mark(if command == "begin" { '(' } else { ')' }));
        } else if name == "array" && command == "begin" {
            self.enclosed("{", "}");
        } else if command == "end" {
            self.push(Kind::Mark('\n'));
        }
    }

    /// `\frac12` and `\frac t2` have arguments of one character.
    fn fraction(&mut self) {
        self.push(Kind::Word("\\frac".to_owned()));
        for _ in 0..2 {
            self.take_while(|character| character == ' ');
            let Some(next) = self.peek(0).filter(char::is_ascii_alphanumeric) else { break };
            self.advance();
            let number = next.to_digit(10).map(|digit| Kind::Number(Rational::from(digit)));
            self.push(number.unwrap_or_else(|| Kind::Word(next.into())));
        }
    }

    /// A change of font means nothing, so its braces are dropped and their contents read as usual.
    fn styled(&mut self) {
        if self.eat("{") {
            self.braces.push(Brace::Font);
        }
    }
}
