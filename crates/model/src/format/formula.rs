//! Whether a file's text is mathematics at all.
//!
//! Any words are a product of symbols, so the formula parser cannot be the judge of that.

/// How the names of functions and of Greek letters start.
const KNOWN: &str = "sin cos tan cot sec csc exp log abs sqrt cbrt sign asin acos atan arc alpha beta \
    gamma delta eps zeta eta theta kappa lambda rho sigma tau phi chi psi omega";
/// Words of up to this many letters are symbols or their products, as `t` and `uv` are.
const SYMBOL_LETTERS: usize = 2;

/// A formula has a definition or a power, or else has symbols and no line of prose. An empty text
/// is left for the parser to report.
pub(super) fn is_plausible(text: &str) -> bool {
    let lines = text.lines().map(|line| line.split('#').next().unwrap_or_default().trim());
    let mut lines =
        lines.filter(|line| !line.is_empty() && !line.starts_with("//") && !line.starts_with('%'));
    lines.clone().any(|line| line.contains(['=', '^', '²', '³']) || line.contains("**"))
        || lines.clone().next().is_none()
        || lines.clone().any(|line| line.contains(char::is_alphabetic)) && !lines.any(is_prose)
}

/// Two words in a row, or one on a line with no arithmetic.
fn is_prose(line: &str) -> bool {
    let spaced: Vec<bool> =
        line.split(' ').map(|word| is_word(word.trim_end_matches([',', '.', ':']))).collect();
    let has_arithmetic = line.contains(['+', '*', '(', '[', '\\']);
    spaced.windows(2).any(|pair| pair == [true; 2])
        || !has_arithmetic && line.split(|c: char| !c.is_alphabetic()).any(is_word)
}

fn is_word(text: &str) -> bool {
    let lower = text.to_lowercase();
    text.chars().all(char::is_alphabetic)
        && text.chars().count() > SYMBOL_LETTERS
        && !lower.chars().all(|letter| "stuvw".contains(letter))
        && !KNOWN.split(' ').any(|known| lower.starts_with(known))
}
