//! Independent parts of a job, such as primes or blocks, done by other processes.
//!
//! A *site* is a place in a job that has such parts, named by a hash of all that they depend on.
//! A worker runs the same job until it reaches the site, and then does any part that it is asked
//! for, so no plan has to travel. The caller takes the results in its own order, does a lost part
//! itself, and repeats a share of the others as an audit. Its answer is thus the one it would find alone.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use rayon::prelude::*;

use super::{Field, Image};
use crate::{Control, Fingerprint, Stop};

/// The caller repeats one part in this many, which finds a faulty worker at 3% of the work.
const AUDIT_PERIOD: usize = 32;
/// The first part audited: late enough to spare short jobs.
const FIRST_AUDIT: usize = 7;
/// Parts under way for each worker, so that none idles while a result travels.
const DEPTH: usize = 2;
/// Many small parts are dealt into this many hands, so that a task is worth its journey.
const HANDS: usize = 256;

/// The result of one part.
pub type Words = Vec<u32>;

/// Waits for a part; `None` if it is lost or the job is cancelled.
pub type Pending = Box<dyn FnOnce(&Control) -> Option<Words> + Send>;

/// Does the part with a given number; `None` if that fails.
pub type Solve<'a> = &'a mut dyn FnMut(u64) -> Option<Words>;

/// The caller's link to its workers.
pub trait Workers: Send + Sync {
    /// How many should help at a site that would take about this long alone; 0 for none.
    fn enlist(&self, estimate: Duration) -> usize;

    /// Sends a part out.
    fn start(&self, site: u128, part: u64) -> Pending;

    /// Reports that a result failed its audit.
    fn distrust(&self);
}

/// A process's share in a job.
#[derive(Clone)]
pub enum Role {
    /// It runs the job, and sends parts out.
    Caller(Arc<dyn Workers>),
    /// It runs the job up to this site, serves there, and then ends with [`Stop::Cancelled`].
    Worker(u128, Arc<dyn Fn(Solve<'_>) + Send + Sync>),
}

/// The caller's view of a site: the results of `parts`, in order.
pub(super) struct Site<'a> {
    control: &'a Control,
    workers: &'a dyn Workers,
    name: u128,
    parts: Box<dyn Iterator<Item = u64> + 'a>,
    under_way: VecDeque<(u64, Pending)>,
    received: usize,
}

impl<'a> Site<'a> {
    /// `None` if the parts are to be done here. A worker that was sent to this site stays in this call.
    pub(super) fn open(
        control: &'a Control,
        name: impl FnOnce() -> Fingerprint,
        parts: impl Iterator<Item = u64> + 'a,
        solve: Solve<'_>,
    ) -> Result<Option<Self>, Stop> {
        match control.role() {
            Some(Role::Caller(workers)) => {
                let (workers, name, under_way) = (&**workers, name().value(), VecDeque::new());
                Ok(Some(Self {
                    control,
                    workers,
                    name,
                    parts: Box::new(parts),
                    under_way,
                    received: 0,
                }))
            }
            Some(Role::Worker(site, serve)) if *site == name().value() => {
                serve(solve);
                Err(Stop::Cancelled)
            }
            _ => Ok(None),
        }
    }

    /// Sends the first parts out, and says whether any worker takes them.
    pub(super) fn enlist(&mut self, estimate: Duration) -> bool {
        (0..DEPTH * self.workers.enlist(estimate)).for_each(|_| self.send());
        !self.under_way.is_empty()
    }

    fn send(&mut self) {
        let part = self.parts.next();
        self.under_way.extend(part.map(|part| (part, self.workers.start(self.name, part))));
    }

    /// The next part's result; `None` if it fails its audit, so that the earlier ones may be wrong too.
    pub(super) fn next<E: From<Stop>>(
        &mut self,
        mut solve: impl FnMut(u64) -> Result<Words, E>,
    ) -> Result<Option<Words>, E> {
        let Some((part, pending)) = self.under_way.pop_front() else { return Ok(None) };
        let found = pending(self.control);
        self.control.checkpoint()?;
        self.send();
        self.received += 1;
        match found {
            None => solve(part).map(Some),
            Some(found) if self.received % AUDIT_PERIOD == FIRST_AUDIT && found != solve(part)? => {
                self.workers.distrust();
                Ok(None)
            }
            found => Ok(found),
        }
    }
}

/// Several results as one, each after its length.
fn joined(results: impl IntoIterator<Item = Words>) -> Words {
    results.into_iter().flat_map(|words| [words.len() as u32].into_iter().chain(words)).collect()
}

/// The inverse of [`joined`].
fn split(mut words: &[u32]) -> Option<Vec<&[u32]>> {
    let mut results = Vec::new();
    while let Some((&length, rest)) = words.split_first() {
        let result;
        (result, words) = rest.split_at_checked(length as usize)?;
        results.push(result);
    }
    Some(results)
}

/// An empty vector comes first, to tell an image of no vectors from no image.
pub(super) fn to_words(image: Option<&Image>) -> Words {
    let vector = |residues: &Vec<f64>| residues.iter().map(|&x| x as i32 as u32).collect();
    joined(
        image
            .into_iter()
            .flat_map(|image| [Vec::new()].into_iter().chain(image.iter().map(vector))),
    )
}

/// The inverse of [`to_words`]; `None` unless they are residues, in vectors of these lengths.
pub(super) fn from_words(words: &[u32], lengths: &[usize], field: Field) -> Option<Option<Image>> {
    let vectors = split(words)?;
    let Some((_, vectors)) = vectors.split_first() else { return Some(None) };
    let residue = |&word: &u32| {
        ((word as i32).unsigned_abs() < field.prime()).then_some(f64::from(word as i32))
    };
    let image: Image =
        vectors.iter().map(|vector| vector.iter().map(residue).collect()).collect::<Option<_>>()?;
    image.iter().map(Vec::len).eq(lengths.iter().copied()).then_some(Some(image))
}

/// `solve` for each number under `count`: on the job's workers if it has any, else on its threads.
///
/// `name` must tell this site from every other of the job, and `solve` be a pure function.
pub fn share(
    control: &Control,
    name: impl FnOnce() -> Fingerprint,
    estimate: Duration,
    count: usize,
    solve: impl Fn(usize) -> Result<Words, Stop> + Sync,
) -> Result<Vec<Words>, Stop> {
    let hands = count.min(HANDS);
    let cards = |hand: u64| (hand as usize..count).step_by(hands.max(1));
    let solve_hand = |hand| cards(hand).map(&solve).collect::<Result<Vec<_>, _>>().map(joined);
    let site = Site::open(control, name, 0..hands as u64, &mut |hand| solve_hand(hand).ok())?;
    'shared: {
        let Some(mut site) = site.and_then(|mut site| site.enlist(estimate).then_some(site)) else {
            break 'shared;
        };
        let mut results = vec![Vec::new(); count];
        for hand in 0..hands as u64 {
            control.report("waiting for workers", hand, Some(hands as u64))?;
            let words = site.next(solve_hand)?;
            let found = words.as_deref().and_then(split);
            let Some(found) = found.filter(|found| found.len() == cards(hand).len()) else {
                break 'shared;
            };
            cards(hand).zip(found).for_each(|(card, words)| results[card] = words.to_vec());
        }
        return Ok(results);
    }
    (0..count).into_par_iter().with_max_len(1).map(&solve).collect()
}
