//! Text to tokens. The dialects (Python, Maple, Mathematica, LaTeX, Unicode) end here.

use rug::Rational;

use super::characters::{greek_name, is_greek_name, plain, superscript, vulgar_fraction};
use super::function::Function;
use crate::{Error, parse_number};

/// Prefixes as in `np.cos`.
const MODULES: [&str; 8] = ["np", "numpy", "math", "Math", "sp", "sym", "sympy", "torch"];
/// Calls that only introduce a variable in a script; their statement is dropped.
const DECLARATIONS: [&str; 6] = ["symbols", "Symbol", "var", "linspace", "arange", "meshgrid"];

/// A range of bytes in the formula.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub(crate) start: usize,
    pub(crate) end: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    Number(Rational),
    Word(String),
    /// An operator, bracket or separator, as its ASCII character, or one of `→`, `…` (a range),
    /// `∈` and `°`. Anything unknown is passed on too, for the parser to refuse.
    Mark(char),
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) span: Span,
}

impl Token {
    pub(super) fn is(&self, marks: &str) -> bool {
        matches!(self.kind, Kind::Mark(mark) if marks.contains(mark))
    }

    pub(super) fn word(&self) -> Option<&str> {
        match &self.kind {
            Kind::Word(word) => Some(word),
            _ => None,
        }
    }
}

pub(super) fn tokenize(text: &str) -> Result<Vec<Token>, Error> {
    let mut lexer = Lexer { text, start: 0, position: 0, tokens: Vec::new() };
    while let Some(character) = lexer.peek(0) {
        lexer.start = lexer.position;
        lexer.token(character)?;
    }
    Ok(lexer.tokens)
}

struct Lexer<'a> {
    text: &'a str,
    start: usize,
    position: usize,
    tokens: Vec<Token>,
}

impl Lexer<'_> {
    fn rest(&self) -> &str {
        &self.text[self.position..]
    }

    fn peek(&self, ahead: usize) -> Option<char> {
        self.rest().chars().nth(ahead).map(plain)
    }

    fn advance(&mut self) {
        self.position += self.rest().chars().next().map_or(0, char::len_utf8);
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.position += if found { prefix.len() } else { 0 };
        found
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> String {
        let mut taken = String::new();
        while let Some(character) = self.peek(0).filter(|&character| wanted(character)) {
            taken.push(character);
            self.advance();
        }
        taken
    }

    /// The text between `open`, if it comes next, and `close`.
    fn enclosed(&mut self, open: &str, close: &str) -> Option<String> {
        let inside = self.rest().strip_prefix(open)?.split_once(close)?.0.to_owned();
        self.position += open.len() + inside.len() + close.len();
        Some(inside)
    }

    fn push(&mut self, kind: Kind) {
        self.tokens.push(Token { kind, span: Span { start: self.start, end: self.position } });
    }

    fn push_number(&mut self, digits: &str) -> Result<(), Error> {
        let value =
            parse_number(digits).map_err(|cause| Error::number(self.text, self.start, cause))?;
        self.push(Kind::Number(value));
        Ok(())
    }

    fn digit_at(&self, ahead: usize) -> bool {
        self.peek(ahead).is_some_and(|character| character.is_ascii_digit())
    }

    fn token(&mut self, character: char) -> Result<(), Error> {
        if self.digit_at(0) || character == '.' && self.digit_at(1) {
            return self.number();
        } else if character.is_ascii_alphabetic() {
            self.word();
        } else if character == '#' || self.starts_foreign_comment() {
            self.take_while(|character| character != '\n');
        } else if character == '\\' {
            self.advance();
            self.command();
        } else if !character.is_ascii() {
            return self.symbol(character);
        } else if self.eat("(*") {
            let length = self.rest().find("*)").ok_or_else(|| {
                Error::syntax(self.text, self.start, "this comment is never closed")
            })?;
            self.position += length + 2;
        } else {
            self.punctuation(character);
        }
        Ok(())
    }

    /// Inside an expression `//` and `%` are operators, so they start comments only outside one.
    fn starts_foreign_comment(&self) -> bool {
        ["//", "% ", "%%", "```"].iter().any(|mark| self.rest().starts_with(mark))
            && self.tokens.last().is_none_or(|token| token.is("\n;"))
    }

    fn punctuation(&mut self, character: char) {
        #[rustfmt::skip]
        const PAIRS: [(&str, char); 11] = [
            ("**", '^'), (".^", '^'), (".*", '*'), ("./", '/'), ("==", '='), (":=", '='),
            ("->", '→'), ("=>", '→'), ("<=", '<'), ("..", '…'), ("&&", ','),
        ];
        if let Some((_, mark)) = PAIRS.into_iter().find(|(pair, _)| self.eat(pair)) {
            return self.push(Kind::Mark(mark));
        }
        self.advance();
        let ends_line = || self.rest().trim_start_matches(' ').starts_with('\n');
        match character {
            '\n' | '\r' => self.push(Kind::Mark('\n')),
            '$' | '&' | '~' => {}
            '%' if self.rest().starts_with("pi") || self.rest().starts_with("e^") => {}
            '.' if ends_line() || self.rest().trim_start().is_empty() => {}
            _ if character.is_whitespace() => {}
            _ => self.push(Kind::Mark(character)),
        }
    }

    fn number(&mut self) -> Result<(), Error> {
        let mut digits = self.take_while(|character| character.is_ascii_digit());
        if self.peek(1) != Some('.') && self.eat(".") {
            digits += &format!(".{}", self.take_while(|character| character.is_ascii_digit()));
        }
        let marker = if self.rest().starts_with("*^") { 2 } else { 1 };
        let sign = usize::from(matches!(self.peek(marker), Some('+' | '-')));
        if self.digit_at(marker + sign) && (self.eat("e") || self.eat("E") || self.eat("*^")) {
            digits += &format!("e{}", self.take_while(|character| "+-".contains(character)));
            digits += &self.take_while(|character| character.is_ascii_digit());
        }
        self.push_number(&digits)
    }

    fn symbol(&mut self, character: char) -> Result<(), Error> {
        if superscript(character).is_some() {
            let raised = self.take_while(|character| superscript(character).is_some());
            self.push(Kind::Mark('^'));
            return self.push_number(&raised.chars().filter_map(superscript).collect::<String>());
        }
        self.advance();
        if let Some(name) = greek_name(character) {
            self.name(name);
        } else if let Some(fraction) = vulgar_fraction(character) {
            self.push(Kind::Number(Rational::from(fraction)));
        } else if let Some((_, name)) =
            [('√', "sqrt"), ('∛', "cbrt"), ('∞', "inf")].iter().find(|pair| pair.0 == character)
        {
            self.push(Kind::Word((*name).to_owned()));
        } else if !character.is_whitespace() {
            self.push(Kind::Mark(character));
        }
        Ok(())
    }

    fn word(&mut self) {
        let word = self.take_while(|character| character.is_ascii_alphanumeric());
        let is_declaration = DECLARATIONS.contains(&word.as_str()) && self.peek(0) == Some('(');
        if is_declaration || ["import", "from", "syms"].contains(&word.as_str()) {
            while self.tokens.pop_if(|token| !token.is("\n;")).is_some() {}
            self.take_while(|character| !"\n;".contains(character));
        } else if !(MODULES.contains(&word.as_str()) && self.eat(".")) {
            self.keyword_or_name(word);
        }
    }

    fn keyword_or_name(&mut self, word: String) {
        match word.as_str() {
            "where" | "with" | "and" | "for" => self.push(Kind::Mark(';')),
            "in" => self.push(Kind::Mark('∈')),
            "Degree" => self.push(Kind::Mark('°')),
            _ => self.name(word),
        }
    }

    /// Pushes `name` with the index that follows it: `x1`, `x_1`, `x_{1}`, `x[1]`, `r_outer`.
    fn name(&mut self, mut name: String) {
        let is_function = Function::named(&name).is_some();
        if !is_function {
            name += &self.take_while(|character| character.is_ascii_digit());
        }
        while self.eat("_") {
            let braced = self.eat("{");
            // `v_0t` is a product.
            let numbered = self.digit_at(0) && !braced;
            let index =
                self.take_while(|c| c.is_ascii_digit() || !numbered && c.is_ascii_alphabetic());
            if braced {
                self.eat("}");
            }
            if !index.is_empty() {
                name += &format!("_{index}");
            }
        }
        let digits = self.rest().bytes().skip(1).take_while(u8::is_ascii_digit).count();
        if !is_function && digits > 0 && self.rest().as_bytes().get(digits + 1) == Some(&b']') {
            name += &self.enclosed("[", "]").unwrap_or_default();
        }
        self.push(Kind::Word(name));
    }

    /// What follows a backslash: LaTeX, or one of Mathematica's named characters.
    fn command(&mut self) {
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
            "to" | "mapsto" => self.push(Kind::Mark('→')),
            "langle" => self.push(Kind::Mark('(')),
            "rangle" => self.push(Kind::Mark(')')),
            "lvert" | "rvert" => self.push(Kind::Mark('|')),
            "quad" | "qquad" => self.push(Kind::Mark('\n')),
            "right" if self.eat(".") => self.push(Kind::Mark('}')),
            "left" | "right" | "big" | "bigl" | "bigr" | "Big" | "Bigl" | "Bigr"
            | "displaystyle" => {}
            "begin" | "end" => self.environment(&command),
            "frac" | "dfrac" | "tfrac" => self.fraction(),
            "sqrt" if self.peek(0) == Some('[') => self.push(Kind::Word("\\root".to_owned())),
            "mathrm" | "mathbf" | "mathit" | "operatorname" | "text" | "vec" => self.styled(),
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
            Some(',' | ';' | ':' | '!' | ' ' | '\n' | '(' | ')' | '[' | ']') => {}
            _ => self.push(Kind::Mark('\\')),
        }
    }

    /// A matrix environment brackets its entries; the others only lay them out.
    fn environment(&mut self, command: &str) {
        let name = self.enclosed("{", "}").unwrap_or_default();
        if name.ends_with("matrix") {
            self.push(Kind::Mark(if command == "begin" { '(' } else { ')' }));
        } else if name == "array" && command == "begin" {
            self.enclosed("{", "}");
        }
    }

    /// `\frac12` has one-digit arguments.
    fn fraction(&mut self) {
        self.push(Kind::Word("\\frac".to_owned()));
        for _ in 0..2 {
            self.take_while(|character| character == ' ');
            let Some(digit) = self.peek(0).and_then(|digit| digit.to_digit(10)) else { break };
            self.advance();
            self.push(Kind::Number(Rational::from(digit)));
        }
    }

    fn styled(&mut self) {
        if self.eat("{") {
            let word =
                self.take_while(|character| character.is_ascii_alphanumeric() || character == ' ');
            if !self.eat("}") {
                self.push(Kind::Mark('\\'));
            } else if !word.trim().is_empty() {
                self.keyword_or_name(word.trim().to_owned());
            }
        }
    }
}
