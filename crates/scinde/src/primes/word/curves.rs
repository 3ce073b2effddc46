//! Lenstra's elliptic curves modulo one word, in Montgomery's form on scalars.
//!
//! The curves, the chains and the pairs of the second stage are those of longer numbers. Here a product is three
//! instructions, and writing a program for it would cost more than running it. Two curves run side by side, which fills
//! the multiplier, where eight would be wasted on the small primes that most words have.

use std::hint::select_unpredictable;

use scinde_kernels::{Lazy, word_inverse};

use crate::Context;
use crate::primes::rho_and_curves::curves::Plan;

const LANES: usize = 2;

/// A residue in `0..n` for each curve.
type Residues = [u64; LANES];

/// Each first bound, the rounds that are run with it, and the most bits of a number for which it is the last.
const LEVELS: [(u64, u64, u32); 4] = [(31, 1, 42), (61, 1, 52), (105, 2, 58), (175, 0, 64)];

/// The second bound over the first.
const SECOND_BOUND: u64 = 30;

/// A word that resists so many rounds is likely to be a power, which curves split badly.
const ROUNDS: u64 = 100;

/// More than the baby steps, the giant steps, and the odd numbers below half the stride, of any level.
const STEPS: usize = 64;

#[derive(Clone, Copy, Default)]
struct Point {
    x: Residues,
    z: Residues,
}

/// Curves modulo an odd `n`, whose `(A + 2) / 4` is a fraction.
struct Curves {
    n: u64,
    inverse: u64,
    numerator: Residues,
    denominator: Residues,
}

impl Curves {
    #[inline(always)]
    fn difference(&self, a: u64, b: u64) -> u64 {
        select_unpredictable(a < b, a.wrapping_sub(b).wrapping_add(self.n), a.wrapping_sub(b))
    }

    #[inline(always)]
    fn sub(&self, a: Residues, b: Residues) -> Residues {
        std::array::from_fn(|lane| self.difference(a[lane], b[lane]))
    }

    #[inline(always)]
    fn add(&self, a: Residues, b: Residues) -> Residues {
        self.sub(a, b.map(|b| self.n - b))
    }

    /// `a b / 2^64`.
    #[inline(always)]
    fn mul(&self, a: Residues, b: Residues) -> Residues {
        std::array::from_fn(|lane| {
            let product = u128::from(a[lane]) * u128::from(b[lane]);
            let multiple = u128::from((product as u64).wrapping_mul(self.inverse)) * u128::from(self.n);
            self.difference((product >> 64) as u64, (multiple >> 64) as u64)
        })
    }

    /// Takes Suyama's curves of this round, and gives their points.
    fn choose(&mut self, round: u64) -> Point {
        let combination = |of_u: u64, of_v: u64| {
            std::array::from_fn(|lane| {
                let s = round * LANES as u64 + lane as u64 + 6;
                (of_u * (s * s - 5) + of_v * 4 * s) % self.n
            })
        };
        let (u, v) = (combination(1, 0), combination(0, 1));
        let cube = |a| self.mul(self.mul(a, a), a);
        let point = Point { x: cube(u), z: cube(v) };
        let numerator = self.mul(cube(self.sub(v, u)), combination(3, 1));
        self.denominator = self.mul(point.x, combination(0, 16));
        self.numerator = numerator;
        point
    }

    fn double(&self, p: Point) -> Point {
        let [sum, difference] = [self.add(p.x, p.z), self.sub(p.x, p.z)].map(|a| self.mul(a, a));
        let gap = self.sub(sum, difference);
        let scaled = self.mul(self.denominator, difference);
        Point { x: self.mul(sum, scaled), z: self.mul(gap, self.add(scaled, self.mul(self.numerator, gap))) }
    }

    /// `p + q`, given `p - q`.
    #[inline(always)]
    fn sum(&self, p: Point, q: Point, difference: Point) -> Point {
        let u = self.mul(self.sub(p.x, p.z), self.add(q.x, q.z));
        let v = self.mul(self.add(p.x, p.z), self.sub(q.x, q.z));
        let (plus, minus) = (self.add(u, v), self.sub(u, v));
        Point { x: self.mul(difference.z, self.mul(plus, plus)), z: self.mul(difference.x, self.mul(minus, minus)) }
    }

    fn first_stage(&self, plan: &Plan, mut a: Point) -> Point {
        for chain in &plan.chains {
            let mut b = a;
            let mut difference = a;
            a = self.double(a);
            for keeps_second in chain.steps() {
                let sum = self.sum(a, b, difference);
                (b, difference) = if keeps_second { (b, a) } else { (a, b) };
                a = sum;
            }
        }
        a
    }

    /// Fills in `points[k] = points[k - 1] + step` after the first two.
    fn progression(&self, points: &mut [Point], step: Point) {
        for k in 2..points.len() {
            points[k] = self.sum(points[k - 1], step, points[k - 2]);
        }
    }

    /// The product of the differences of the abscissas that the plan pairs.
    fn second_stage(&self, plan: &Plan, q: Point) -> Residues {
        let stage = &plan.second_stage;
        let mut points = [Point::default(); 2 * STEPS];
        // The multiples -1, 1, 3, ... up to half the stride.
        let odd = &mut points[..usize::from(stage.stride / 4) + 2];
        odd[..2].fill(q);
        self.progression(odd, self.double(q));
        let step = self.double(odd[odd.len() - 1]);
        let babies = stage.babies.len();
        for (index, &j) in stage.babies.iter().enumerate() {
            points[index] = points[usize::from(j / 2) + 1];
        }
        let points = &mut points[..babies + stage.pairs.len()];
        points[babies] = step;
        points[babies + 1] = self.double(step);
        self.progression(&mut points[babies..], step);
        // Each X is multiplied by all the other Z.
        let last = points.len() - 1;
        let mut before = points[0].z;
        let mut after = points[last].z;
        for index in 1..=last {
            points[index].x = self.mul(points[index].x, before);
            points[last - index].x = self.mul(points[last - index].x, after);
            before = self.mul(before, points[index].z);
            after = self.mul(after, points[last - index].z);
        }
        // Two products take turns, so that neither waits for itself.
        let mut products = [step.z; 2];
        for (giant, &[mut pairs, ..]) in points[babies..].iter().zip(&stage.pairs) {
            while pairs != 0 {
                let baby = points[pairs.trailing_zeros() as usize];
                products = [products[1], self.mul(products[0], self.sub(giant.x, baby.x))];
                pairs &= pairs - 1;
            }
        }
        self.mul(products[0], products[1])
    }

    fn proper_divisor(&self, values: Residues) -> Option<u64> {
        let [first, second] = values;
        match gcd(self.mul(values, [second, first])[0], self.n) {
            1 => None,
            all if all == self.n => values.into_iter().map(|value| gcd(value, all)).find(|&d| 1 < d && d < all),
            divisor => Some(divisor),
        }
    }
}

/// Stein's gcd with an odd number.
fn gcd(mut a: u64, mut odd: u64) -> u64 {
    while a != 0 {
        a >>= a.trailing_zeros();
        (a, odd) = (a.abs_diff(odd), a.min(odd));
    }
    odd
}

/// A proper divisor of an odd composite, if the curves find one.
pub(in crate::primes) fn divisor(n: u64) -> Option<u64> {
    static PLANS: [Lazy<Plan>; LEVELS.len()] = [const { Lazy::new() }; LEVELS.len()];
    let mut curves = Curves { n, inverse: word_inverse(n), numerator: [0; LANES], denominator: [0; LANES] };
    let mut level = 0;
    let mut done = 0;
    (0..ROUNDS).find_map(|round| {
        let (_, rounds, last_bits) = LEVELS[level];
        if round == done + rounds && n.ilog2() >= last_bits {
            level += 1;
            done = round;
        }
        let bound = LEVELS[level].0;
        let plan = || Plan::with_bounds(bound, SECOND_BOUND * bound, &Context::new()).expect("nothing stops it");
        let plan = PLANS[level].get_or_init(plan);
        let start = curves.choose(round);
        let point = curves.first_stage(plan, start);
        curves.proper_divisor(point.z).or_else(|| curves.proper_divisor(curves.second_stage(plan, point)))
    })
}
