//! What the characters of typeset mathematics stand for.

/// The Greek alphabet from U+03B1, in which final sigma has a place of its own.
const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa",
    "lambda", "mu", "nu", "xi", "omicron", "pi", "rho", "sigma", "sigma", "tau", "upsilon", "phi",
    "chi", "psi", "omega",
];

pub(super) fn is_greek_name(word: &str) -> bool {
    GREEK.iter().any(|name| name.eq_ignore_ascii_case(word))
}

/// The name of a Greek letter, capitalised for a capital.
pub(super) fn greek_name(letter: char) -> Option<String> {
    match letter {
        'α'..='ω' => Some(GREEK[letter as usize - 'α' as usize].to_owned()),
        'Α'..='Ω' => {
            let (initial, rest) = GREEK[letter as usize - 'Α' as usize].split_at(1);
            Some(initial.to_ascii_uppercase() + rest)
        }
        _ => None,
    }
}

/// The plain character behind a typographic variant.
pub(super) fn plain(character: char) -> char {
    let shifted = |from: char, to: char| {
        char::from_u32(character as u32 - from as u32 + to as u32).unwrap_or(character)
    };
    match character {
        '−' | '–' | '—' | '‐' | '‑' => '-',
        '·' | '×' | '⋅' | '∗' | '∙' | '•' | '\u{2062}' => '*',
        '÷' | '⁄' | '∕' => '/',
        'ˆ' => '^',
        '⟨' | '〈' => '(',
        '⟩' | '〉' => ')',
        '≤' | '⩽' => '<',
        '≥' | '⩾' => '>',
        '↦' | '⟼' => '→',
        'º' | '˚' => '°',
        '∧' => ';',
        '≔' => '=',
        'ϕ' | '𝜙' => 'φ',
        'ϑ' => 'θ',
        'ϵ' => 'ε',
        'µ' => 'μ',
        'ℯ' | 'ⅇ' => 'e',
        'ℎ' => 'h',
        '\u{200b}' | '\u{2061}' | '\u{feff}' => ' ',
        '₀'..='₉' => shifted('₀', '0'),
        '！'..='～' => shifted('！', '!'),
        '𝐴'..='𝑍' => shifted('𝐴', 'A'),
        '𝑎'..='𝑧' => shifted('𝑎', 'a'),
        '𝛼'..='𝜔' => shifted('𝛼', 'α'),
        other => other,
    }
}

/// The digit or sign that a superscript shows.
pub(super) fn superscript(character: char) -> Option<char> {
    let mut pairs = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺".chars().zip("0123456789-+".chars());
    pairs.find_map(|(raised, plain)| (raised == character).then_some(plain))
}

/// The fraction that one character shows.
pub(super) fn vulgar_fraction(character: char) -> Option<(u8, u8)> {
    let values = [(1, 2), (1, 3), (2, 3), (1, 4), (3, 4), (1, 5), (1, 6), (1, 8)];
    "½⅓⅔¼¾⅕⅙⅛".chars().zip(values).find_map(|(shown, value)| (shown == character).then_some(value))
}
