//! The second stage: whether the order of a point `Q` is one prime between two bounds, by baby and giant steps.
//!
//! If `g D ± j` kills `Q` modulo a prime, then `g D Q` and `j Q` have the same `x` there. So one product tests both.
//!
//! This is Montgomery's standard continuation, with paired primes. Up to a bound `B` it takes at most one product for
//! each prime, and O(D + B / D) for the steps.

use scinde_kernels::Operand::{Difference, Plain};

use super::Machine;
use super::montgomery::{FREE, Point, SCRATCH};
use crate::primes::primes_in;
use crate::{Context, Integer, Result};

/// The giant steps that are brought to one denominator together.
const BLOCK: usize = 256;

pub(in crate::primes) struct SecondStage {
    /// `D`, which is twice an odd number.
    pub stride: u16,
    /// The `j` below `D / 2` that are coprime to `D`.
    pub babies: Vec<u16>,
    /// For each `g` from 1, a bit for each baby that makes a prime with it.
    pub pairs: Vec<[u64; 4]>,
}

impl SecondStage {
    /// For the primes above `first`, which is at least 15, up to `last`.
    pub(super) fn new(first: u64, last: u64, cx: &Context) -> Result<Self> {
        // The baby steps take 1.5 D products, and the giant steps 10 last / D.
        let strides = [30, 90, 150, 210, 630, 1050, 2310].into_iter().filter(|&stride| stride <= 2 * first);
        let stride = strides.min_by_key(|&stride| 3 * stride + 20 * last / stride).unwrap_or(30);
        let is_coprime =
            |&j: &u16| [3, 5, 7, 11].iter().all(|&p| !j.is_multiple_of(p) || !stride.is_multiple_of(p.into()));
        let babies: Vec<u16> = (1..stride as u16 / 2).step_by(2).filter(is_coprime).collect();
        let mut indices = vec![0; stride as usize / 2];
        babies.iter().enumerate().for_each(|(index, &j)| indices[usize::from(j)] = index);
        let mut pairs = Vec::new();
        for p in primes_in(first + 1..last + 1) {
            while pairs.len() as u64 * stride + stride / 2 < p {
                cx.check()?;
                pairs.push([0; 4]);
            }
            let (giant, index) = (pairs.len(), indices[p.abs_diff(pairs.len() as u64 * stride) as usize]);
            pairs[giant - 1][index / 64] |= 1 << (index % 64);
        }
        Ok(Self { stride: stride as u16, babies, pairs })
    }

    fn block(&self) -> usize {
        self.pairs.len().clamp(3, BLOCK)
    }

    /// How many registers a machine needs for both stages.
    pub(super) fn registers(&self) -> usize {
        usize::from(FREE + 8 + self.stride / 2) + 3 * self.block() + self.babies.len()
    }

    pub(super) fn run(&self, machine: &mut Machine, q: Point) -> Result<Option<Integer>> {
        let (products, twice, step, odd) = (FREE, FREE + 4, FREE + 6, FREE + 8);
        let giants = odd + self.stride / 2;
        let abscissas = giants + 2 * self.block() as u16;
        let baby = |j: u16| if j == 1 { q } else { odd + j - 3 };
        let giant = |g: usize| if g == 1 { step } else { giants + 2 * (g % self.block()) as u16 };
        machine.double(twice, q);
        for j in (3..=self.stride / 2).step_by(2) {
            machine.add(baby(j), baby(j - 2), twice, baby(j.abs_diff(4)));
            machine.keep_up()?;
        }
        machine.double(step, baby(self.stride / 2));
        (0..4).for_each(|k| machine.square(products + k, Plain(step + 1)));
        let (mut points, mut turn): (Vec<Point>, _) = (self.babies.iter().map(|&j| baby(j)).collect(), 0);
        for (first, block) in (1..).step_by(BLOCK).zip(self.pairs.chunks(BLOCK)) {
            points.truncate(self.babies.len());
            for g in first..first + block.len() {
                match g {
                    1 => {}
                    2 => machine.double(giant(2), step),
                    _ => machine.add(giant(g), giant(g - 1), step, giant(g - 2)),
                }
                points.push(giant(g));
                machine.keep_up()?;
            }
            common_denominator(machine, &points, abscissas)?;
            for (x, pairs) in (abscissas + self.babies.len() as u16..).zip(block) {
                for (base, mut bits) in (abscissas..).step_by(64).zip(*pairs) {
                    while bits != 0 {
                        let (product, other) = (products + turn, base + bits.trailing_zeros() as u16);
                        machine.multiply(product, Plain(product), Difference(x, other));
                        (bits, turn) = (bits & (bits - 1), (turn + 1) % 4);
                    }
                }
                machine.keep_up()?;
            }
        }
        (1..4).for_each(|k| machine.multiply(products, Plain(products), Plain(products + k)));
        machine.proper_divisor(products)
    }
}

/// Writes each `X` times all the other `Z`, for two points or more, to the registers from `out` on.
fn common_denominator(machine: &mut Machine, points: &[Point], out: u16) -> Result<()> {
    let last = points.len() - 1;
    let (mut before, mut after) = (points[0] + 1, points[last] + 1);
    for (index, &point) in points.iter().enumerate().skip(1) {
        machine.multiply(out + index as u16, Plain(point), Plain(before));
        machine.multiply(SCRATCH[0], Plain(before), Plain(point + 1));
        before = SCRATCH[0];
        machine.keep_up()?;
    }
    for (index, &point) in points[..last].iter().enumerate().rev() {
        let x = out + index as u16;
        machine.multiply(x, Plain(if index == 0 { point } else { x }), Plain(after));
        machine.multiply(SCRATCH[1], Plain(after), Plain(point + 1));
        after = SCRATCH[1];
        machine.keep_up()?;
    }
    Ok(())
}
