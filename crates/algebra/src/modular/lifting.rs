//! The one loop over primes: from images modulo primes to a checked answer over the integers.
//!
//! A *guide* prime finds the shape of the answer, such as its support, and makes a plan of it. Further
//! primes, in batches, give the answer's image on that plan, until a lifted candidate passes the
//! problem's own check. A rejected candidate only means more primes. If the primes keep disagreeing
//! with the plan, or keep confirming a rejected candidate, the guide was unlucky, and the loop starts
//! afresh elsewhere among the primes.

use std::ops::Range;
use std::time::Instant;

use rand::RngExt;
use rayon::prelude::*;
use rug::Integer;

use super::Field;
use super::lifts::Lifts;
use super::sharing::{Site, Words, from_words, to_words};
use crate::{Control, Fingerprint, Stop};

/// Starts at random places that all fail show a fault in the problem's code, not bad luck.
const STARTS: u32 = 17;
/// Failures in a row that condemn a new plan. Each prime that it has served earns it one more.
const PATIENCE: usize = 4;
/// The first start lies this close under 2^23, which costs under a tenth of a bit a prime.
const TOP_RANGE: u32 = 1 << (Field::BITS - 4);
/// The first prime under [`Control::with_stress`]. It doubles at each start, and so reaches the usual size.
const TINY: u32 = 64;
/// Fewer multiplications than this for one prime do not pay for waking a thread.
const PARALLEL_WORK: f64 = 3e6;
/// Past this much memory for one prime, threads share one elimination.
const SHARED_BYTES: f64 = 2e8;
/// A long job takes dozens of primes, so at least this many times its guide.
const TYPICAL_PRIMES: u32 = 16;

/// The residues of one or more vectors modulo one prime.
pub type Image = Vec<Vec<f64>>;

/// A problem whose answer is made of integer vectors that can be found modulo primes.
///
/// [`plan`](Self::plan) and [`image`](Self::image) must depend only on their arguments: they take
/// their random choices from [`Control::random`] with the prime as the stream. They may then run in
/// any order, on any thread or machine.
pub trait Problem {
    /// What the guide prime learns, and the others rely on.
    type Plan;
    /// The checked result.
    type Answer;
    /// A failure that no other prime would cure.
    type Error: From<Stop>;

    /// A quick test of whether a prime can serve at all. The others are passed over, at no cost to the plan.
    fn admits(&self, _field: Field) -> bool {
        true
    }

    /// The plan, and the guide's own image on it; `None` if the prime is seen to be unlucky.
    fn plan(&self, field: Field) -> Result<Option<(Self::Plan, Image)>, Self::Error>;

    /// The image modulo one more prime, of the same lengths as the guide's; `None` if it does not fit the plan.
    fn image(&self, plan: &Self::Plan, field: Field) -> Result<Option<Image>, Self::Error>;

    /// The answer, if the candidate is right. This alone decides, so it must not trust the primes used.
    fn check(
        &self,
        plan: &Self::Plan,
        candidate: Candidate,
    ) -> Result<Option<Self::Answer>, Self::Error>;

    /// How many primes to take next, when `used` have served; see [`primes_at_once`].
    fn batch(&self, _plan: &Self::Plan, _used: usize) -> usize {
        1
    }
}

/// Vectors that agree with the images so far.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Candidate {
    /// Each has coprime entries, the last nonzero one positive, unless [`Lifting::with_exact_scale`] is set.
    pub vectors: Vec<Vec<Integer>>,
    /// The product of the primes is at least 2 to this power.
    pub bits: u32,
}

/// The batch that keeps the threads busy, for the multiplications and bytes that one prime takes.
pub fn primes_at_once(work: f64, bytes: f64, control: &Control) -> usize {
    if work < control.threshold(PARALLEL_WORK, 0.0) || bytes > SHARED_BYTES {
        return 1;
    }
    let fitting = (control.max_memory() as f64 / 2.0 / bytes) as usize;
    fitting.clamp(1, rayon::current_num_threads())
}

/// The loop over primes, and its settings.
#[derive(Clone, Debug)]
pub struct Lifting<'a> {
    stage: &'static str,
    input: Fingerprint,
    control: &'a Control,
    exact: Option<Range<f64>>,
    order: u32,
    first: Vec<Field>,
    max_primes: usize,
}

impl<'a> Lifting<'a> {
    /// Reports progress as `stage`, and draws its primes from the seed and `input`.
    ///
    /// Each vector is found up to a factor, so each image of it may be scaled in its own way.
    pub fn new(stage: &'static str, input: Fingerprint, control: &'a Control) -> Self {
        let (first, max_primes) = (Vec::new(), usize::MAX);
        Self { stage, input, control, exact: None, order: 1, first, max_primes }
    }

    /// Takes the images for the residues of the vectors themselves, which then need the fewest primes.
    ///
    /// Candidates are offered once the primes have `bits.start` bits, and `bits.end` are certain to suffice.
    pub fn with_exact_scale(self, bits: Range<f64>) -> Self {
        Self { exact: Some(bits), ..self }
    }

    /// Uses only fields that hold the roots of unity of this order.
    pub fn with_roots_of_unity(self, order: u32) -> Self {
        Self { order, ..self }
    }

    /// Begins with these distinct primes, whose images the problem may already have.
    pub fn with_first_primes(self, first: Vec<Field>) -> Self {
        Self { first, ..self }
    }

    /// Gives up once this many primes have served one plan without an answer.
    pub fn with_max_primes(self, max_primes: usize) -> Self {
        Self { max_primes, ..self }
    }

    /// The answer, with each batch spread over the threads.
    ///
    /// `None` if [`with_max_primes`](Self::with_max_primes) ends the search, or if nothing passes the check at any start.
    pub fn run<P>(&self, problem: &P) -> Result<Option<P::Answer>, P::Error>
    where
        P: Problem<Plan: Sync, Error: Send> + Sync,
    {
        self.run_by(problem, |plan, fields| match fields {
            [field] => Ok(vec![problem.image(plan, *field)?]),
            _ => fields.par_iter().map(|&field| problem.image(plan, field)).collect(),
        })
    }

    /// [`run`](Self::run), with `images` to find the [`Problem::image`] of each prime of a batch, in order.
    pub fn run_by<P: Problem>(
        &self,
        problem: &P,
        mut images: impl FnMut(&P::Plan, &[Field]) -> Result<Vec<Option<Image>>, P::Error>,
    ) -> Result<Option<P::Answer>, P::Error> {
        'starts: for start in 0..STARTS {
            let began = Instant::now();
            let mut fields = self.primes(start).filter(|&field| problem.admits(field));
            let Some(guide) = fields.next() else { break };
            let Some((plan, image)) = problem.plan(guide)? else { continue };
            let mut lifts = Lifts::new(guide, &image);
            let mut estimate = Some(TYPICAL_PRIMES * began.elapsed());
            let mut site =
                self.site(problem, start, &image, |prime| words(&mut images, &plan, prime).ok())?;
            let lengths: Vec<usize> = image.iter().map(Vec::len).collect();
            drop(image);
            let (mut failures, mut rejected, mut repeats) = (0, None, 0);
            while failures < PATIENCE + lifts.used - 1 {
                self.control.report(self.stage, lifts.used as u64, None)?;
                self.control.reserve(lifts.bytes(), "the answer's coefficients")?;
                if let Some(candidate) = lifts.candidate(self.exact.as_ref()) {
                    let (digest, bits) = (Some(digest(&candidate)), f64::from(candidate.bits));
                    if let Some(answer) = problem.check(&plan, candidate)? {
                        return Ok(Some(answer));
                    }
                    (rejected, repeats) =
                        (digest, if rejected == digest { repeats + 1 } else { 0 });
                    if repeats == PATIENCE || self.exact.as_ref().is_some_and(|e| bits >= e.end) {
                        break;
                    }
                }
                if lifts.used >= self.max_primes {
                    return Ok(None);
                }
                let size = problem.batch(&plan, lifts.used).clamp(1, self.max_primes - lifts.used);
                let batch: Vec<Field> = fields.by_ref().take(size).collect();
                if batch.is_empty() {
                    let message = "the coefficients are too long for the supply of primes";
                    return Err(Stop::TooLarge(message.into()).into());
                }
                if let Some(estimate) = estimate.take() {
                    site.take_if(|site| !site.enlist(estimate));
                }
                let found = match &mut site {
                    None => images(&plan, &batch)?,
                    Some(site) => {
                        let mut found = Vec::new();
                        for &field in &batch {
                            let sent = site.next(|prime| words(&mut images, &plan, prime))?;
                            let image = sent.and_then(|sent| from_words(&sent, &lengths, field));
                            let Some(image) = image else { continue 'starts };
                            found.push(image);
                        }
                        found
                    }
                };
                for (&field, image) in batch.iter().zip(found) {
                    failures = if image.is_some() { 0 } else { failures + 1 };
                    image.inspect(|image| lifts.push(field, image));
                }
            }
        }
        Ok(None)
    }

    /// The place where other processes may find the images after the `guide`'s. A fresh start is made
    /// without them, since they may have caused it.
    fn site<'s>(
        &'s self,
        problem: &'s impl Problem,
        start: u32,
        guide: &Image,
        mut solve: impl FnMut(u64) -> Option<Words>,
    ) -> Result<Option<Site<'s>>, Stop> {
        if start > 0 || self.control.role().is_none() {
            return Ok(None);
        }
        let later = self.primes(0).filter(|&field| problem.admits(field)).skip(1);
        let parts = later.map(|field| field.prime().into());
        Site::open(self.control, || self.input.with(&to_words(Some(guide))), parts, &mut solve)
    }

    pub(super) fn control(&self) -> &Control {
        self.control
    }

    /// The guide of each start, for a search modulo one prime that lifts its findings by separate runs.
    pub fn guides(self, admits: impl Fn(Field) -> bool) -> impl Iterator<Item = Field> {
        (0..STARTS).map_while(move |start| self.primes(start).find(|&field| admits(field)))
    }

    /// Distinct primes k `order` + 1, going round all those of 23 bits from a random place.
    fn primes(&self, start: u32) -> impl Iterator<Item = Field> {
        let (low, high) = (1 << (Field::BITS - 1), 1 << Field::BITS);
        let reach = if start == 0 { TOP_RANGE } else { low };
        let place = high - self.control.random_for(self.input.with(&start)).random_range(1..=reach);
        let [tiny, low, place, high] = [TINY << start, low, place, high].map(|n| n / self.order);
        let multiples: Box<dyn Iterator<Item = u32>> = match self.control.is_stressed() {
            true => Box::new(tiny..high),
            false => Box::new((low + 1..place).rev().chain((place.max(low + 1)..high).rev())),
        };
        let first = if start == 0 { &self.first[..] } else { &[] };
        let rest = multiples.filter_map(|k| Field::new(k * self.order + 1));
        first.iter().copied().chain(rest.filter(|field| !first.contains(field)))
    }
}

/// The image modulo one prime, as it travels.
fn words<Plan, E>(
    images: &mut impl FnMut(&Plan, &[Field]) -> Result<Vec<Option<Image>>, E>,
    plan: &Plan,
    prime: u64,
) -> Result<Words, E> {
    let fields = Vec::from_iter(u32::try_from(prime).ok().and_then(Field::new));
    Ok(to_words(images(plan, &fields)?.pop().flatten().as_ref()))
}

/// Tells a repeated candidate from a new one, without keeping a copy.
fn digest(candidate: &Candidate) -> u64 {
    let words = candidate.vectors.iter().flatten().map(Integer::to_u64_wrapping);
    words.fold(0, |sum, word| sum.wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(word))
}
