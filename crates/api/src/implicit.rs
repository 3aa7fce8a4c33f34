//! Equations in the coordinates as an input, such as those that we print.

use implicitize_algebra::{Monomial, Polynomial, Rational, RationalFunction, RationalMap};
use implicitize_model::tower::Variable;
use implicitize_model::{self as model, Format, Formula, Parameterization};
use implicitize_predicates as predicates;
use itertools::Itertools;

use crate::job::Job;
use crate::model::{Model, Reading};
use crate::{Error, Input, Result};

const AXES: [&str; 4] = ["x", "y", "z", "w"];
/// As many coordinates as a formula may have.
const MOST_COORDINATES: usize = 1000;

/// What the queries and pictures take.
pub(crate) enum Subject {
    Model(Model),
    Equations(Implicit),
}

impl Subject {
    pub(crate) fn read(input: Input, reading: Reading, job: &Job) -> Result<Self> {
        let is_formula = input.format().is_ok_and(|format| format == Format::Formula);
        let text =
            is_formula.then(|| input.text()).transpose().map_err(|error| input.blame(error))?;
        if !(reading.parameters.is_empty() && text.as_deref().is_some_and(is_printed_system)) {
            match reading.read(input.clone(), job) {
                Err(error) if error.cause() == Some(&model::Error::Implicit) => {}
                other => return other.map(Self::Model),
            }
        }
        if !(reading.parameters.is_empty() && reading.domain.is_empty() && reading.patch.is_none())
        {
            return Err(Error::bad_input(
                "an implicit equation has no parameters, domain or patches",
            ));
        }
        let equations = Implicit::parse(&text.unwrap_or_default(), reading.constants, job);
        equations.map(Self::Equations).map_err(|error| input.blame(error))
    }

    /// Whether an equation takes this name's value itself, so that the options of its object must not.
    pub(crate) fn sets(&self, name: &String) -> bool {
        matches!(self, Self::Equations(_)) && self.has_constant(name)
    }

    /// Whether the option `set` may give this name a value.
    pub(crate) fn has_constant(&self, name: &String) -> bool {
        match self {
            Self::Model(Model::Formula(formula)) => formula.constants().contains(name),
            Self::Model(_) => false,
            Self::Equations(implicit) => implicit.symbols.contains(name),
        }
    }
}

/// Polynomials in all of x, y and z, one a line, are a space curve's equations and not coordinates.
fn is_printed_system(text: &str) -> bool {
    let letters = text.replace("sqrt", "");
    text.trim().contains('\n')
        && ['x', 'y', 'z'].iter().all(|&axis| letters.contains(axis))
        && letters
            .chars()
            .all(|c| c.is_ascii_digit() || c.is_whitespace() || "xyz+-*/^().".contains(c))
}

/// Chebyshev's `T_q(c) + 1` without repeated factors and `c + 1`; its largest root is `cos(pi/q)`.
fn half_turn(cosine: &Polynomial, order: u32) -> Polynomial {
    let one = Polynomial::one(cosine.variables());
    let step = |(before, last): (Polynomial, Polynomial), _| {
        (last.clone(), (cosine * &last).scale(&2.into()) - before)
    };
    let roots = (&(0..order).fold((one.clone(), cosine.clone()), step).0 + &one).squarefree_part();
    roots.divide(&(cosine + &one)).unwrap_or(roots)
}

/// Polynomials that are zero on the object.
pub(crate) struct Implicit {
    symbols: Vec<String>,
    /// In the symbols and then the numbers.
    polynomials: Vec<Polynomial>,
    /// The irrational numbers, each the largest real root of its polynomial in them.
    numbers: Vec<Polynomial>,
    /// The symbols that the caller calls constants, which makes the others coordinates.
    declared: Vec<String>,
}

/// The same with the constants set, in the coordinates and then the constants that are left.
struct Arranged {
    variables: Vec<String>,
    constants: usize,
    polynomials: Vec<Polynomial>,
}

impl Implicit {
    fn parse(text: &str, constants: &[String], job: &Job) -> Result<Self> {
        let formula = Formula::parse_equations(text, &[""; 0])?;
        job.note_all(formula.notes());
        let tower = formula.tower()?;
        let numbers = tower
            .used()
            .into_iter()
            .filter(|&variable| variable >= tower.symbols.len())
            .collect_vec();
        let order = (0..tower.symbols.len()).chain(numbers.iter().copied()).collect_vec();
        let only = |p: &Polynomial, kept: &[usize]| {
            p.map_monomials(kept.len(), |m| kept.iter().map(|&v| m[v]).collect())
        };
        let define = |(place, &variable): (usize, &usize)| {
            let number = Polynomial::variable(numbers.len(), place);
            match &tower.variables[variable] {
                Variable::Root(index, radicand) if tower.symbols_of(variable).is_empty() => {
                    Ok(number.pow(*index) * only(radicand.denominator(), &numbers)
                        - only(radicand.numerator(), &numbers))
                }
                Variable::Cosine(order) => Ok(half_turn(&number, *order)),
                _ => Err(Error::no_answer(format!(
                    "an implicit equation must be polynomial, with algebraic coefficients, and this one holds {}",
                    tower.name(variable)
                ))),
            }
        };
        let definitions = numbers.iter().enumerate().map(define).try_collect()?;
        let has_poles = |f: &RationalFunction| {
            (0..tower.symbols.len()).any(|v| f.denominator().degree_in(v) > 0)
        };
        if tower.coordinates.iter().any(has_poles) {
            job.note("denominators are cleared, so points where they are zero may count too");
        }
        let polynomials = tower.coordinates.iter().map(|f| only(f.numerator(), &order)).collect();
        Ok(Self {
            symbols: tower.symbols.clone(),
            polynomials,
            numbers: definitions,
            declared: constants.to_vec(),
        })
    }

    /// The coordinates, at least `dimension` where they are x, y, z or numbered.
    fn coordinates(&self, free: &[&String], dimension: usize) -> Vec<String> {
        let free = free.iter().copied().filter(|name| !self.declared.contains(name)).collect_vec();
        let has = |name: &str| free.iter().any(|known| *known == name);
        let axes =
            [AXES.map(str::to_owned), AXES.map(str::to_uppercase)].into_iter().find_map(|axes| {
                let count = axes[..3].iter().rposition(|axis| has(axis))? + 1;
                let count =
                    if count == 3 && has(&axes[3]) { 4 } else { count.max(dimension).clamp(2, 3) };
                Some(axes[..count].to_vec())
            });
        let numbered = || {
            let numbers =
                free.iter().filter_map(|name| name.strip_prefix('x')?.parse::<usize>().ok());
            let (first, last) =
                numbers.filter(|&number| number <= MOST_COORDINATES).minmax().into_option()?;
            Some((first.min(1)..=last).map(|number| format!("x{number}")).collect())
        };
        let known: Vec<String> = axes.or_else(numbered).unwrap_or_default();
        let others = free.into_iter().filter(|_| known.is_empty() || !self.declared.is_empty());
        known.iter().chain(others).unique().cloned().collect()
    }

    fn arranged(&self, dimension: usize, job: &Job) -> Result<Arranged> {
        let mut polynomials = self.polynomials.iter().map(Polynomial::to_rational).collect_vec();
        let (mut free, width) =
            (self.symbols.iter().collect_vec(), self.symbols.len() + self.numbers.len());
        let mut set =
            |place: usize, value: &Rational, polynomials: &mut Vec<Polynomial<Rational>>| {
                polynomials.iter_mut().for_each(|p| *p = p.substitute(place, value));
                free.retain(|name| **name != self.symbols[place]);
            };
        let values = &job.options.set;
        for (name, value) in values {
            if let Some(place) = self.symbols.iter().position(|symbol| symbol == name) {
                set(place, value, &mut polynomials);
            }
        }
        let coordinates = self.coordinates(
            &self
                .symbols
                .iter()
                .filter(|s| values.iter().all(|(name, _)| name != *s))
                .collect_vec(),
            dimension,
        );
        // An equation such as `r = 2` beside the others sets its constant.
        for place in self.symbols.iter().positions(|name| !coordinates.contains(name)) {
            let [one, symbol] = [Monomial::one(width), Monomial::variable(width, place)];
            let defines = |p: &&Polynomial<Rational>| {
                p.degree() == 1 && p.support().all(|m| *m == one || *m == symbol)
            };
            if let Some(value) = polynomials
                .iter()
                .find(defines)
                .map(|p| -p.coefficient(&one) / p.coefficient(&symbol))
            {
                set(place, &value, &mut polynomials);
            }
        }
        let variables = coordinates.iter().chain(free).unique().cloned().collect_vec();
        let places = self
            .symbols
            .iter()
            .map(|name| variables.iter().position(|known| known == name).unwrap_or(0));
        let count = variables.len() + self.numbers.len();
        let places = places.chain(variables.len()..count).collect_vec();
        let moved = |monomial: &Monomial| {
            let mut moved = Monomial::one(count);
            places.iter().zip(monomial.iter()).for_each(|(&place, power)| moved[place] += power);
            moved
        };
        polynomials.retain(|p| !p.is_zero());
        if polynomials.is_empty() || polynomials.iter().any(Polynomial::is_constant) {
            return Err(Error::bad_input(format!(
                "the equation holds {}",
                if polynomials.is_empty() { "everywhere" } else { "nowhere" }
            )));
        } else if coordinates.len() < 2 {
            return Err(model::Error::Implicit.into());
        }
        let reduced = |polynomial: &Polynomial<Rational>| {
            let whole = polynomial.map_monomials(count, moved).normalized();
            let part = whole.squarefree_part().normalized();
            if part.degree() < whole.degree() {
                job.note("a repeated factor of the equation counts once");
            }
            part
        };
        let polynomials = polynomials.iter().map(reduced).collect();
        if !coordinates.iter().all(|name| AXES[..3].contains(&name.as_str())) {
            job.note(format!("the coordinates are {}", coordinates.join(", ")));
        }
        Ok(Arranged { constants: variables.len() - coordinates.len(), variables, polynomials })
    }

    pub(crate) fn is_single(&self) -> bool {
        self.polynomials.len() == 1
    }

    /// The object, in space if `dimension` is 3 and the equation leaves that open.
    pub(crate) fn object(
        &self,
        dimension: usize,
        options: &predicates::Options,
        job: &Job,
    ) -> Result<predicates::Object> {
        let found = self.arranged(dimension, job)?;
        Ok(predicates::Object::from_equations(
            &found.polynomials,
            &self.numbers,
            &found.variables,
            found.constants,
            options,
        )?)
    }

    /// A surface as the graph of a polynomial over the other two coordinates, if it is one.
    pub(crate) fn graph(
        &self,
        options: &predicates::Options,
        job: &Job,
    ) -> Result<Option<predicates::Object>> {
        let Arranged { variables, constants, polynomials } = self.arranged(3, job)?;
        let ([polynomial], 3, 0) =
            (&polynomials[..], variables.len(), constants + self.numbers.len())
        else {
            return Ok(None);
        };
        let over = |axis: usize| {
            let [rest, slope] = <[_; 2]>::try_from(polynomial.coefficients_in(axis))
                .ok()
                .filter(|parts| parts[1].is_constant())?;
            let without = |p: &Polynomial| {
                p.map_monomials(2, |m| (0..3).filter(|&i| i != axis).map(|i| m[i]).collect())
            };
            let mut coordinates =
                vec![RationalFunction::variable(2, 0), RationalFunction::variable(2, 1)];
            coordinates.insert(axis, RationalFunction::new(-without(&rest), without(&slope))?);
            let parameters =
                variables.iter().filter(|name| **name != variables[axis]).collect_vec();
            Some(Parameterization::new(&variables, &parameters, RationalMap::new(2, coordinates)))
        };
        Ok((0..3)
            .rev()
            .find_map(over)
            .map(|graph| predicates::Object::new(&graph, options))
            .transpose()?)
    }
}
