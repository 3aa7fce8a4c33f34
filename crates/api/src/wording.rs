//! How messages mention options and commands, so that each front end can spell them its own way.

/// `message` with each "the option \`name\`" and "the command \`name\`" rewritten.
///
/// `option` gets the name of a field of [`Options`](crate::Options), and a value if one is suggested.
///
/// ```
/// let flag = |name: &str, _: Option<&str>| format!("--{}", name.replace('_', "-"));
/// let message = implicitize_api::respell("raise the option `max_memory`", flag, str::to_owned);
/// assert_eq!(message, "raise --max-memory");
/// ```
pub fn respell(
    message: &str,
    option: impl Fn(&str, Option<&str>) -> String,
    command: impl Fn(&str) -> String,
) -> String {
    let with_value = |text: &str| match text.split_once(' ') {
        Some((name, value)) => option(name, Some(value)),
        None => option(text, None),
    };
    replace(&replace(message, "the option `", with_value), "the command `", command)
}

fn replace(message: &str, opening: &str, spell: impl Fn(&str) -> String) -> String {
    let mut parts = message.split(opening);
    let start = parts.next().unwrap_or_default().to_owned();
    parts.fold(start, |text, part| match part.split_once('`') {
        Some((name, rest)) => text + &spell(name) + rest,
        None => text + opening + part,
    })
}

/// Such as "the option \`a\` and the option \`b\`".
pub(crate) fn options(names: &[&str]) -> String {
    let mut names: Vec<_> = names.iter().map(|name| format!("the option `{name}`")).collect();
    let last = names.pop().unwrap_or_default();
    if names.is_empty() { last } else { format!("{} and {last}", names.join(", ")) }
}

/// The note on a patch whose control points were rounded.
pub(crate) const ROUNDED: &str = "irrational arcs or rotations were rounded to 16 digits";
