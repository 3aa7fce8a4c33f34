//! Text to tokens. The dialects (Python, Maple, Mathematica, LaTeX, Unicode) end here.

use rug::Rational;

use super::characters::{greek_name, plain, superscript, vulgar_fraction};
use super::function::Function;
use crate::{Error, parse_number};

/// Marks text that says nothing about the curve, such as an `import` line, to be reported.
pub(super) const SKIPPED: char = '\u{e000}';
/// Marks the word `from`, which starts a range that may leave its symbol unsaid.
pub(super) const FROM: &str = "⊢";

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
    /// `∈`, `°` and `"` (a whole string). Anything unknown is passed on too, for the parser to refuse.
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

    /// Another token in this one's place.
    pub(super) fn with(&self, kind: Kind) -> Self {
        Self { kind, span: self.span }
    }

    /// Whether `next` follows with no space between.
    pub(super) fn touches(&self, next: &Self) -> bool {
        next.span.start <= self.span.end
    }

    pub(super) fn word(&self) -> Option<&str> {
        match &self.kind {
            Kind::Word(word) => Some(word),
            _ => None,
        }
    }
}

pub(super) fn tokenize(text: &str) -> Result<Vec<Token>, Error> {
    let mut lexer = Lexer {
        text,
        start: 0,
        position: 0,
        tokens: Vec::new(),
        braces: Vec::new(),
        is_between: false,
        is_in_matrix: false,
    };
    while let Some(character) = lexer.peek(0) {
        lexer.start = lexer.position;
        lexer.token(character)?;
    }
    Ok(lexer.tokens)
}

/// What an open brace belongs to.
#[derive(PartialEq)]
pub(super) enum Brace {
    Group,
    Font,
}

pub(super) struct Lexer<'a> {
    pub(super) text: &'a str,
    pub(super) start: usize,
    pub(super) position: usize,
    pub(super) tokens: Vec<Token>,
    pub(super) braces: Vec<Brace>,
    /// The next `and` belongs to a `between`.
    pub(super) is_between: bool,
    pub(super) is_in_matrix: bool,
}

impl Lexer<'_> {
    pub(super) fn rest(&self) -> &str {
        &self.text[self.position..]
    }

    pub(super) fn peek(&self, ahead: usize) -> Option<char> {
        self.rest().chars().nth(ahead).map(plain)
    }

    pub(super) fn advance(&mut self) {
        self.position += self.rest().chars().next().map_or(0, char::len_utf8);
    }

    pub(super) fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.position += if found { prefix.len() } else { 0 };
        found
    }

    /// Whether `prefix` follows, after any spaces.
    pub(super) fn comes_next(&self, prefix: &str) -> bool {
        self.rest().trim_start_matches([' ', '\t']).starts_with(prefix)
    }

    pub(super) fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> String {
        let mut taken = String::new();
        while let Some(character) = self.peek(0).filter(|&character| wanted(character)) {
            taken.push(character);
            self.advance();
        }
        taken
    }

    /// The text between `open`, if it comes next, and `close`.
    pub(super) fn enclosed(&mut self, open: &str, close: &str) -> Option<String> {
        let inside = self.rest().strip_prefix(open)?.split_once(close)?.0.to_owned();
        self.position += open.len() + inside.len() + close.len();
        Some(inside)
    }

    pub(super) fn push(&mut self, kind: Kind) {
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
        } else if self.eat("^\\circ") || self.eat("^{\\circ}") {
            self.push(Kind::Mark('°'));
        } else if self.eat_string(character) {
            self.push(Kind::Mark('"'));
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

    /// A quoted string on one line. After an operand `'` is a prime instead.
    fn eat_string(&mut self, quote: char) -> bool {
        let length = self.rest().strip_prefix(['"', '\'']).and_then(|rest| {
            rest.find([quote, '\n']).filter(|&end| rest[end..].starts_with(quote))
        });
        let length = length.filter(|_| self.tokens.last().is_some_and(|last| last.is("([{,=→")));
        self.position += length.map_or(0, |length| length + 2);
        length.is_some()
    }

    /// Inside an expression `//` and `%` are operators, so they start comments only outside one.
    fn starts_foreign_comment(&self) -> bool {
        ["//", "% ", "%%", "```"].iter().any(|mark| self.rest().starts_with(mark))
            && self.tokens.last().is_none_or(|token| token.is("\n;"))
    }

    fn punctuation(&mut self, character: char) {
        #[rustfmt::skip]
        const PAIRS: [(&str, char); 16] = [
            ("**", '^'), (".^", '^'), (".*", '*'), ("./", '/'), ("==", '='), (":=", '='),
            ("->", '→'), ("=>", '→'), ("<=", '<'), (">=", '>'), ("...", '…'), ("..", '…'),
            ("&&", ','), ("!=", '≠'), ("<>", '≠'), ("|->", '→'),
        ];
        if let Some((_, mark)) = PAIRS.into_iter().find(|(pair, _)| self.eat(pair)) {
            return self.push(Kind::Mark(mark));
        }
        self.advance();
        let ends_line =
            character == '.' && ["\n", "\r", "$"].iter().any(|end| self.comes_next(end));
        match character {
            '\n' | '\r' => self.push(Kind::Mark('\n')),
            '$' => {
                self.take_while(|character| character == '$');
                if self.comes_next("$") {
                    self.push(Kind::Mark('\n'));
                }
            }
            // An alignment mark stands beside an operator, or else between two entries.
            '&' if ["=", "+", "-"].iter().any(|sign| self.comes_next(sign))
                && !self.is_in_matrix
                || self.tokens.last().is_none_or(|last| last.is("=,;\n")) => {}
            '&' => self.push(Kind::Mark(',')),
            '~' | '`' => {}
            '{' => {
                self.braces.push(Brace::Group);
                self.push(Kind::Mark('{'));
            }
            '}' if self.braces.pop() == Some(Brace::Font) => {}
            '%' if self.rest().starts_with("pi") || self.rest().starts_with("e^") => {}
            '.' if ends_line || self.rest().trim_start().is_empty() => {}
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
        } else if let Some((_, name)) = [('√', "sqrt"), ('∛', "cbrt"), ('∞', "inf"), ('ℝ', "R")]
            .iter()
            .find(|pair| pair.0 == character)
        {
            self.push(Kind::Word((*name).to_owned()));
        } else if !character.is_whitespace() {
            self.push(Kind::Mark(character));
        }
        Ok(())
    }

    /// Pushes `name` with the index that follows it: `x1`, `x_1`, `x_{1}`, `x[1]`, `r_outer`.
    pub(super) fn name(&mut self, mut name: String) {
        let is_function = Function::named(&name).is_some();
        if !is_function {
            name += &self.take_while(|character| character.is_ascii_digit());
        }
        if self.rest().starts_with("}_") && self.braces.pop_if(|b| *b == Brace::Font).is_some() {
            self.advance();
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
}
