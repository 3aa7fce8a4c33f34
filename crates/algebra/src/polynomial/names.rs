//! Variables' names as other languages can read them.

use std::collections::HashSet;

use itertools::Itertools;

use super::Syntax;

/// The letters that LaTeX has a command for; the other capitals look like Latin ones.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi \
    rho sigma tau upsilon phi chi psi omega varepsilon vartheta varpi varrho varsigma varphi \
    Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega";
const LIKE_LATIN: &str = "omicron=o Alpha=A Beta=B Epsilon=E Zeta=Z Eta=H Iota=I Kappa=K Mu=M \
    Nu=N Omicron=O Rho=P Tau=T Chi=X";
/// The functions that LaTeX has a command for.
const OPERATORS: &str =
    "sin cos tan cot sec csc sinh cosh tanh coth arcsin arccos arctan exp log ln";

const PYTHON: &str = "False None True and as assert async await break class continue def del elif \
    else except finally for from global if import in is lambda nonlocal not or pass raise return \
    try while with yield";

/// What `reservedNameList()` gives in version 4.3, and the names that are defined at its start.
const SINGULAR: &str = "ASSUME Current ERROR Float GCD IN LIB NF QQ RETURN Standard TRACE Top ZZ alias align and \
    apply attrib bareiss basering betti bigint bigintmat bracket branchTo break breakpoint char \
    char_series charstr chinrem cleardenom close coef coeffs continue contract convhull \
    create_ring cring crossprod datetime dbprint def defined deg degBound degree delete \
    denominator det diff dim div division dump echo eliminate else envelope eval example execute \
    exit export exportto extgcd facstd factmodd factorize farey fetch fglm fglmquot find finduni \
    for forif fprintf freemodule fres frwalk gcd gen getdump groebner help highcorner hilb \
    hilbRing homog hres ideal if imap impart importfrom indepSet insert int interpolation \
    interred intersect intmat intvec jacob janet jet kbase keepring kernel kill killattrib \
    koszul kres laguerre lead leadcoef leadexp leadmonom lift liftstd link list listvar load \
    lres ludecomp luinverse lusolve map matrix max maxideal memory min minbase minor minpoly \
    minres mod module modulo monitor monomial mpresmat mres mstd mult multBound multiplicity \
    nameof names nc_algebra ncalgebra ncols newline newstruct noether not npars nres nrows \
    number numerator nvars open oppose opposite option or ord ordstr package pagewidth par \
    par2varRing parameter pardeg parstr pause poly polyBucket preimage prime primefactors print \
    printf printlevel proc prune pyobject qhweight qrds qring qslimgb quit quot quote quotient \
    quotient1 quotient2 quotient3 quotient4 quotient5 quotientList random rank read reduce \
    regularity repart res reservedName reservedNameList resolution restart resultant return \
    rightstd ring ring_list ringlist rtimer rvar sba setring short simplex simplify size slimgb \
    smatrix sortvec sprintf sqrfree sres status std stdfglm stdhilb string subst system syz \
    tensor test timer trace transpose twostd type typeof univariate uressolve vandermonde var \
    variables varstr vdim vector verbose voice waitall waitfirst wedge weight weightKB while \
    whileif write";

/// Keywords and reserved words, apart from the families in [`is_shader_type`].
const GLSL: &str = "active asm atomic_uint attribute bool break buffer case cast centroid class \
    coherent common const continue default discard do double else enum extern external false \
    filter fixed flat float for goto half highp if in inline inout input int interface invariant \
    layout long lowp mediump namespace noinline noperspective out output partition patch precise \
    precision public readonly resource restrict return sample shared short sizeof smooth static \
    struct subroutine superp switch template this true typedef uint uniform union unsigned using \
    varying void volatile while writeonly";

fn is_among(words: &str, name: &str) -> bool {
    words.split(' ').contains(&name)
}

/// Such as `vec3`, `dmat2x4` and `usampler2D`.
fn is_shader_type(name: &str) -> bool {
    let stems = [Some(name), name.strip_prefix(['b', 'd', 'f', 'h', 'i', 'u'])];
    let families = ["vec", "mat", "sampler", "image", "texture"];
    stems.into_iter().flatten().cartesian_product(families).any(|(stem, family)| {
        stem.strip_prefix(family).is_some_and(|rest| rest.starts_with(|c: char| !c.is_lowercase()))
    })
}

impl Syntax {
    /// A variable's name as this language can read it.
    pub fn name(self, name: &str) -> String {
        if let Some((function, argument)) =
            name.strip_suffix(')').and_then(|call| call.split_once('('))
        {
            return self.call(function, argument);
        }
        match self {
            Self::Latex => latex_name(name),
            Self::Mathematica if name == "pi" => "Pi".into(),
            Self::Glsl if name == "pi" => "radians(180.0)".into(),
            // An underscore makes a pattern there, and a dollar sign is an ordinary letter.
            Self::Mathematica if name.contains('_') => name.replace('_', "$"),
            Self::Mathematica if may_be_built_in(name) => format!("{name}$"),
            Self::Python if is_among(PYTHON, name) => format!("{name}_"),
            Self::Singular if is_among(SINGULAR, name) => format!("{name}_"),
            Self::Glsl if name.starts_with("gl_") || name.starts_with("GL_") => format!("v{name}"),
            Self::Glsl if is_among(GLSL, name) || is_shader_type(name) => format!("{name}_"),
            _ => name.into(),
        }
    }

    /// The [`name`](Self::name) of each variable, with a mark added wherever two would be the same.
    pub fn names(self, names: &[impl AsRef<str>]) -> Vec<String> {
        let mut spelt = names.iter().map(|name| self.name(name.as_ref())).collect_vec();
        // Names that needed no change have the first claim.
        let (kept, changed): (Vec<usize>, Vec<usize>) =
            (0..names.len()).partition(|&i| spelt[i] == names[i].as_ref());
        let mut taken: HashSet<String> = kept.iter().map(|&i| spelt[i].clone()).collect();
        for i in changed {
            while !taken.insert(spelt[i].clone()) {
                spelt[i] = match self {
                    Self::Latex => format!("{{{}'}}", spelt[i]),
                    _ => format!("{}1", spelt[i]),
                };
            }
        }
        spelt
    }

    /// A variable named by a function of constants, such as `tan(3*a/2)`.
    fn call(self, function: &str, argument: &str) -> String {
        if self == Self::Singular {
            let words = [("/", "_over_"), ("+", "_plus_"), ("-", "_minus_"), ("^", "_to_")];
            let spelt = words
                .iter()
                .fold(argument.to_owned(), |text, (sign, word)| text.replace(sign, word));
            let parts = spelt.split(|c: char| !c.is_alphanumeric()).filter(|part| !part.is_empty());
            return format!("{function}_{}", parts.format("_"));
        }
        let respell = |piece: &str| {
            let (word, sign) = piece.split_at(piece.trim_end_matches(['*', '/']).len());
            match self {
                _ if word.starts_with(|c: char| c.is_ascii_digit()) => {
                    self.number(word.into()) + sign
                }
                _ => self.name(word) + sign,
            }
        };
        let argument: String = argument.split_inclusive(['*', '/']).map(respell).collect();
        match (self, function.split_at_checked(1)) {
            (Self::Latex, _) => {
                let argument = argument.replace('*', " ");
                match function {
                    "sqrt" => format!("\\sqrt{{{argument}}}"),
                    _ if is_among(OPERATORS, function) => format!("\\{function}({argument})"),
                    _ => format!("\\operatorname{{{function}}}({argument})"),
                }
            }
            (Self::Mathematica, Some((initial, rest))) => {
                format!("{}{rest}[{argument}]", initial.to_uppercase())
            }
            _ => format!("{function}({argument})"),
        }
    }
}

/// Mathematica's own names are seven capitals, and words that start with one.
fn may_be_built_in(name: &str) -> bool {
    let is_word = name.chars().nth(1).is_some_and(char::is_alphabetic);
    is_among("C D E I K N O", name) || (is_word && name.starts_with(char::is_uppercase))
}

fn latex_letter(word: &str) -> Option<String> {
    let latin = LIKE_LATIN.split(' ').find_map(|pair| pair.strip_prefix(word)?.strip_prefix('='));
    is_among(GREEK, word).then(|| format!("\\{word}")).or(latin.map(String::from))
}

fn latex_name(name: &str) -> String {
    let split = name.find(|c: char| c == '_' || c.is_ascii_digit()).unwrap_or(name.len());
    let (stem, index) = name.split_at(split);
    let stem = latex_letter(stem).unwrap_or_else(|| match stem.chars().count() {
        0 | 1 => stem.into(),
        _ => format!("\\mathit{{{stem}}}"),
    });
    let parts = index.split('_').filter(|part| !part.is_empty());
    match parts.map(|part| latex_letter(part).unwrap_or_else(|| part.into())).join(",") {
        index if index.is_empty() => stem,
        index => format!("{stem}_{{{index}}}"),
    }
}
