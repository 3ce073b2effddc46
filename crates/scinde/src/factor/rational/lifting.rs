//! The state of a recombination: lifted factors, and the step from groups of them to true factors.
//!
//! As in Zassenhaus's method, a group's product times the leading coefficient is tried as a divisor. Lifting starts
//! well below Mignotte's bound, and only groups whose factors are not yet in sight are lifted further. If `g`
//! candidates are all true, that costs their product and one division; each false one costs O(log g) divisions more.

use super::hensel::HenselTree;
use super::knapsack::{Bounds, Conditions, is_near_integer};
use super::{bounds, fractions};
use crate::poly::dense::{product, scaled};
use crate::poly::integral::{exact_quotient, primitive_part};
use crate::ring::{IntegersMod, WordField};
use crate::sorting::Sort;
use crate::{Context, Integer, Integers, Result, Ring, cutoff, margin};

/// Indices of modular factors.
pub(super) type Group = Vec<usize>;

/// A square-free primitive polynomial with two or more factors modulo a prime that divides neither of its ends.
pub(super) struct Lifting {
    f: Vec<Integer>,
    field: WordField,
    modular: Vec<Vec<u64>>,
    /// Divides the degree of every true factor.
    granularity: usize,
    tree: HenselTree,
    lifted: Vec<Vec<Integer>>,
    pub bounds: Bounds,
    /// The logarithms of the norm and of the leading coefficient.
    norm: f64,
    lead: f64,
}

/// True factors that were found, and the product of the others with its modular factors.
pub(super) struct Found {
    pub factors: Vec<Vec<Integer>>,
    pub rest: Option<(Vec<Integer>, Vec<Vec<u64>>)>,
}

impl Lifting {
    pub fn new(
        f: Vec<Integer>,
        field: WordField,
        modular: Vec<Vec<u64>>,
        granularity: usize,
        cx: &Context,
    ) -> Result<Self> {
        let (sizes, tree) = (bounds::sizes(&f), HenselTree::new(&f, &field, modular.clone(), cx)?);
        let (norm, lead) = (bounds::norm(&sizes), sizes[sizes.len() - 1]);
        Ok(Self { f, field, modular, granularity, tree, lifted: Vec::new(), bounds: Bounds::new(sizes), norm, lead })
    }

    /// The number of modular factors.
    pub fn len(&self) -> usize {
        self.modular.len()
    }

    pub fn degree(&self) -> usize {
        self.f.len() - 1
    }

    /// The logarithm of the modulus.
    pub fn precision(&self) -> f64 {
        self.tree.modulus().log2()
    }

    fn exponent_for(&self, bits: f64) -> usize {
        (bits / (self.field.modulus().value() as f64).log2()).ceil() as usize
    }

    /// Lifts to a modulus of at least `2^bits`.
    pub fn lift(&mut self, bits: f64, cx: &Context) -> Result<()> {
        let exponent = self.exponent_for(bits).max(self.tree.exponent());
        if exponent > self.tree.exponent() || self.lifted.is_empty() {
            self.tree.lift(exponent, cx)?;
            self.lifted = self.tree.factors();
            debug_assert!(self.agrees_at_one());
        }
        Ok(())
    }

    /// A cheap check of the lifting: the factors multiply to `f` at `x = 1`.
    fn agrees_at_one(&self) -> bool {
        let value = |g: &[Integer]| g.iter().fold(Integer::ZERO, |sum, c| sum + c).modulo(self.tree.modulus());
        let times = |product: Integer, g: &Vec<Integer>| (product * value(g)).modulo(self.tree.modulus());
        self.lifted.iter().fold(self.f[self.degree()].clone(), times) == value(&self.f)
    }

    pub fn conditions(&mut self) -> (Conditions<'_>, &mut Bounds) {
        (Conditions::new(&self.f, &self.lifted, self.tree.modulus()), &mut self.bounds)
    }

    /// The precision that usually shows a factor of this degree: it has its share of the bits of `f`.
    pub fn likely_precision(&self, degree: usize) -> f64 {
        let share = (self.norm - self.lead) * degree as f64 / self.degree() as f64;
        (self.lead + 1.1 * share + margin::SPARE_PRECISION).min(self.certain_precision(degree))
    }

    /// The precision that shows every factor of this degree, with its signs.
    fn certain_precision(&self, degree: usize) -> f64 {
        bounds::mignotte(self.norm, degree) + 3.0
    }

    /// Whether a true factor can have the degree of this group.
    pub fn has_possible_degree(&self, group: &Group) -> bool {
        self.group_degree(group).is_multiple_of(self.granularity)
    }

    fn group_degree(&self, group: &Group) -> usize {
        group.iter().map(|&i| self.modular[i].len() - 1).sum()
    }

    /// Finds which of these disjoint groups give true factors. The caller knows that no part of a group does, so those
    /// are irreducible. A group that covers all that is left needs no work.
    pub fn try_groups(&mut self, mut groups: Vec<Group>, cx: &Context) -> Result<Found> {
        groups.order_by_key(|group| self.group_degree(group));
        let covers_all = groups.iter().map(Vec::len).sum::<usize>() == self.len();
        let last = if covers_all { groups.pop() } else { None };
        let count = groups.len();
        let mut search = Search { rest: self.f.clone(), factors: Vec::new(), left: vec![true; self.len()] };
        let lifted_product = |ring: &IntegersMod, group: &Group| {
            product(ring, &group.iter().map(|&i| &self.lifted[i]).collect::<Vec<_>>())
        };
        let ring = IntegersMod::new(self.tree.modulus().clone());
        // A group whose constant term is not yet in sight waits for more precision.
        let constant =
            |group: &Group| group.iter().fold(ring.one(), |product, &i| ring.mul(&product, &self.lifted[i][0]));
        let (ready, mut waiting): (Vec<_>, Vec<_>) =
            groups.into_iter().partition(|group| can_divide(&self.f, &ring, &constant(group)));
        let products = ready.iter().map(|group| lifted_product(&ring, group)).collect();
        waiting.extend(search.divide(&ring, ready, products, cx)?);

        // From here on only whole groups are lifted, on a much smaller tree.
        let mut precision = self.precision();
        let (mut tree, mut slots) = (None::<HenselTree>, Vec::new());
        while let Some(degree) = waiting.iter().map(|group| self.group_degree(group)).max() {
            let enough = self.certain_precision(degree).min(self.norm + margin::SPARE_PRECISION);
            if precision >= enough {
                break;
            }
            let tree = match &mut tree {
                Some(tree) => tree,
                None => {
                    slots.clone_from(&waiting);
                    tree.insert(self.coarse_tree(&search, &slots, cx)?)
                }
            };
            let target = self.likely_precision(degree).max(1.5 * precision).min(enough);
            tree.lift(self.exponent_for(target).max(tree.exponent() + 1), cx)?;
            precision = tree.modulus().log2();
            let lifted = tree.factors();
            let (groups, products) =
                slots.iter().cloned().zip(lifted.iter().cloned()).filter(|(group, _)| waiting.contains(group)).unzip();
            waiting = search.divide(&IntegersMod::new(tree.modulus().clone()), groups, products, cx)?;

            // More precision brings more conditions, which may show a group to be false.
            let mut conditions = Conditions::new(&self.f, &lifted, tree.modulus());
            for _ in 0..if waiting.is_empty() { 0 } else { cutoff::refuting_conditions() } {
                let Some(condition) = conditions.next(&mut self.bounds, margin::LEAST_ACCURACY, cx)? else { break };
                let (fractions, tolerance) = condition.words();
                for (group, _) in slots.iter().zip(fractions).filter(|&(_, sum)| !is_near_integer(sum, tolerance)) {
                    waiting.retain(|other| other != group);
                }
            }
        }
        let Search { rest, mut factors, left } = search;
        if last.is_some() && factors.len() == count {
            factors.push(rest);
            return Ok(Found { factors, rest: None });
        }
        Ok(self.found(Search { rest, factors, left }))
    }

    /// The factors that show as fractions, if there are any and they promise to do so far below the precision `needed`.
    pub fn try_fractions(&mut self, needed: f64, cx: &Context) -> Result<Option<Found>> {
        // Among many true factors, one of the highest degree is likely to stay irreducible.
        let degree = self.modular.iter().map(|g| g.len() - 1).max().unwrap_or(0);
        let share = 1.05 * self.norm * degree as f64 / self.degree() as f64;
        let precision = 2.0 * share + (4 * degree + 2 * fractions::SPARE_BITS) as f64;
        let cycles = (self.len() * self.len() / 2) as f64 * cutoff::reconstruction_cost(precision);
        let pays = degree <= cutoff::fraction_degree()
            && precision * cutoff::fraction_share() <= needed
            && cycles <= cutoff::lifting_cost(self.degree(), needed as usize / 64);
        if !pays {
            return Ok(None);
        }
        self.lift(precision, cx)?;
        let ring = IntegersMod::new(self.tree.modulus().clone());
        let mut search = Search { rest: self.f.clone(), factors: Vec::new(), left: vec![true; self.len()] };
        search.remove(fractions::candidates(&self.lifted, &ring, degree, cx)?, cx)?;
        Ok((!search.factors.is_empty()).then(|| self.found(search)))
    }

    fn found(&self, Search { rest, factors, left }: Search) -> Found {
        let modular = self.modular.iter().zip(left).filter(|(_, left)| *left).map(|(g, _)| g.clone());
        Found { factors, rest: (rest.len() > 1).then(|| (rest, modular.collect())) }
    }

    /// A tree for what is left of `f`, whose leaves are the groups and then everything else.
    fn coarse_tree(&self, search: &Search, groups: &[Group], cx: &Context) -> Result<HenselTree> {
        let mut others = search.left.clone();
        groups.iter().flatten().for_each(|&i| others[i] = false);
        let others: Group = (0..self.len()).filter(|&i| others[i]).collect();
        let leaf = |group: &Group| product(&self.field, &group.iter().map(|&i| &self.modular[i]).collect::<Vec<_>>());
        HenselTree::new(&search.rest, &self.field, groups.iter().chain([&others]).map(leaf).collect(), cx)
    }
}

/// Trial divisions, and what they have left.
struct Search {
    rest: Vec<Integer>,
    factors: Vec<Vec<Integer>>,
    /// Whether each modular factor still divides `rest`.
    left: Vec<bool>,
}

/// Whether a monic factor with this constant term can be a true factor of `f`, seen in full at this precision.
pub(super) fn can_divide(f: &[Integer], ring: &IntegersMod, constant: &Integer) -> bool {
    let lead = &f[f.len() - 1];
    let constant = ring.symmetric(&ring.element(constant * lead));
    !constant.is_zero() && (&f[0] * lead).modulo(&constant).is_zero()
}

/// The true factor of `f` with this monic image, if there is one and the precision shows it. Times the leading
/// coefficient of `f`, it has integer coefficients.
pub(super) fn integral_candidate(f: &[Integer], ring: &IntegersMod, monic: Vec<Integer>) -> Vec<Integer> {
    let multiple = scaled(ring, monic, &ring.element(f[f.len() - 1].clone()));
    primitive_part(multiple.iter().map(|c| ring.symmetric(c)).collect())
}

impl Search {
    /// Divides out the groups whose monic products show true factors, and returns the others.
    fn divide(
        &mut self,
        ring: &IntegersMod,
        groups: Vec<Group>,
        products: Vec<Vec<Integer>>,
        cx: &Context,
    ) -> Result<Vec<Group>> {
        let (mut candidates, mut failed) = (Vec::new(), Vec::new());
        for (group, monic) in groups.into_iter().zip(products) {
            cx.check()?;
            if can_divide(&self.rest, ring, &monic[0]) {
                candidates.push((group, integral_candidate(&self.rest, ring, monic)));
            } else {
                failed.push(group);
            }
        }
        failed.extend(self.remove(candidates, cx)?);
        Ok(failed)
    }

    /// Divides out the candidates that are true factors, and returns the groups of the others.
    fn remove(&mut self, candidates: Vec<(Group, Vec<Integer>)>, cx: &Context) -> Result<Vec<Group>> {
        // Nearly always they all divide, and one division shows it.
        let (mut batches, mut failed) = (vec![candidates], Vec::new());
        while let Some(mut batch) = batches.pop().filter(|batch| !batch.is_empty()) {
            let divisor = product(&Integers, &batch.iter().map(|(_, g)| g).collect::<Vec<_>>());
            if let Some(quotient) = exact_quotient(&self.rest, &divisor, cx)? {
                self.rest = quotient;
                for (group, factor) in batch {
                    group.iter().for_each(|&i| self.left[i] = false);
                    self.factors.push(factor);
                }
            } else if batch.len() == 1 {
                failed.extend(batch.into_iter().map(|(group, _)| group));
            } else {
                let half = batch.split_off(batch.len() / 2);
                batches.extend([half, batch]);
            }
        }
        Ok(failed)
    }
}
