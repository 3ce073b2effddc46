//! Descartes' rule in doubles with an error bound, by subdivision in the Bernstein basis.
//!
//! Coefficients of one sign exclude a root, and rising or falling ones prove the function monotonic (Lane and
//! Riesenfeld). For degree `d`, the change of basis and each halving by de Casteljau's rule take O(d^2) operations.

use std::ops::Range;

use scinde_kernels::Path;
use scinde_kernels::floats::{bernstein_form, left_half};

/// The interval from -1 to 1 is cut into at most `2^DEPTH` cells.
pub(super) const DEPTH: i64 = 16;

/// What is known of the parts of an interval, as ranges of cells. The other parts hold no root.
#[derive(Default)]
pub(super) struct Verdicts {
    /// The function is strictly monotonic on each.
    pub(super) monotonic: Vec<Range<i64>>,
    /// These need more precision or a closer look.
    pub(super) undecided: Vec<Range<i64>>,
}

/// Subdivides `[-1, 1]` for a function that differs from the polynomial `g` by at most `error`, and whose derivative
/// differs from that of `g` by at most `error / 2`. The magnitudes of the coefficients sum to at most 1.
pub(super) fn subdivide(g: &[f64], error: f64) -> Verdicts {
    // Every step below takes averages, so errors add up and never grow.
    let rounding = g.len() as f64 * f64::EPSILON;
    let mut verdicts = Verdicts::default();
    let mut open = vec![(bernstein_form(Path::current(), g), 0..1 << DEPTH, error + 4.0 * rounding)];
    while let Some((mut b, cells, error)) = open.pop() {
        let (least, most) = extremes(b.iter().copied());
        if least > error || most < -error {
            continue;
        }
        let (least_step, most_step) = extremes(b.windows(2).map(|pair| pair[1] - pair[0]));
        let size = most.max(-least);
        if b.len() > 1 && (least_step > 3.1 * error || most_step < -3.1 * error) {
            verdicts.monotonic.push(cells);
        } else if cells.end - cells.start == 1 || size < 16.0 * b.len() as f64 * error {
            match verdicts.undecided.last_mut() {
                Some(last) if last.end == cells.start => last.end = cells.end,
                _ => verdicts.undecided.push(cells),
            }
        } else {
            let (middle, error) = ((cells.start + cells.end) / 2, error + rounding * size);
            let left = left_half(Path::current(), &mut b);
            open.extend([(b, middle..cells.end, error), (left, cells.start..middle, error)]);
        }
    }
    verdicts
}

fn extremes(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::MAX, f64::MIN), |(least, most), x| {
        (if x < least { x } else { least }, if x > most { x } else { most })
    })
}
