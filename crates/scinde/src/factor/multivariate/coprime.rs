//! A quick proof that two short polynomials have only a term in common.
//!
//! Put a point for all variables but one. If a leading coefficient survives, a common factor keeps its degree there, so
//! coprime images show that it lacks the variable. For `T` terms in `n` variables of degree `d`, it takes O(n T + n d^2)
//! operations modulo a word.

use rand::RngExt;
use scinde_kernels::Modulus;

use super::Decomposable;
use crate::{Context, MPoly, Result};

/// Euclid's algorithm would cost more than the general method on higher degrees.
const MOST_DEGREE: u64 = 100;

/// Whether the images show it. `lows` has the least exponents in each polynomial.
pub(super) fn is_evident<R: Decomposable>(pair: [&MPoly<R>; 2], lows: &[Vec<u64>; 2], cx: &Context) -> Result<bool> {
    let degrees = pair.map(MPoly::degrees);
    let spans = |variable: usize| [0, 1].map(|side| degrees[side][variable] - lows[side][variable]);
    if (0..lows[0].len()).flat_map(spans).any(|span| span > MOST_DEGREE) {
        return Ok(false);
    }
    let Some((modulus, values)) = R::word_images(pair) else { return Ok(false) };
    let (mut lens, mut exponents) = (Vec::new(), [Vec::new(), Vec::new()]);
    for variable in (0..lows[0].len()).filter(|&variable| spans(variable) != [0, 0]) {
        lens.push(spans(variable).map(|span| span as usize + 1));
        for side in 0..2 {
            exponents[side].extend(pair[side].column(variable).map(|e| (e - lows[side][variable]) as u8));
        }
    }
    cx.check()?;
    Ok(have_coprime_images(&modulus, values, &exponents, &lens, cx))
}

/// Each polynomial has a column of exponents for each variable, and they are below `lens`.
fn have_coprime_images(
    modulus: &Modulus,
    mut values: [Vec<u64>; 2],
    exponents: &[Vec<u8>; 2],
    lens: &[[usize; 2]],
    cx: &Context,
) -> bool {
    let counts = values.each_ref().map(Vec::len);
    let column = |side: usize, variable: usize| &exponents[side][variable * counts[side]..][..counts[side]];
    let (rng, mut table) = (&mut cx.rng(), [0; 256]);
    // Each variable is scaled by its coordinate, so that the point has every coordinate 1.
    for (variable, len) in lens.iter().enumerate() {
        let coordinate = rng.random_range(1..modulus.value());
        table[0] = 1;
        (1..len[0].max(len[1])).for_each(|e| table[e] = modulus.mul(table[e - 1], coordinate));
        for (side, values) in values.iter_mut().enumerate() {
            values.iter_mut().zip(column(side, variable)).for_each(|(c, &e)| *c = modulus.mul(*c, table[e as usize]));
        }
    }
    let mut images = [Vec::new(), Vec::new()];
    for (variable, len) in lens.iter().enumerate().filter(|(_, len)| len[0].min(len[1]) > 1) {
        let mut has_lone_term = false;
        for (side, image) in images.iter_mut().enumerate() {
            let terms = &mut table[..len[side]];
            terms.fill(0);
            image.clear();
            image.resize(len[side], 0);
            for (&c, &e) in values[side].iter().zip(column(side, variable)) {
                image[e as usize] = modulus.add(image[e as usize], c);
                terms[e as usize] += 1;
            }
            has_lone_term |= terms.contains(&1);
        }
        if images.iter().all(|image| image.last() == Some(&0)) || !are_coprime(modulus, &mut images) {
            return false;
        }
        // A common factor that lacks the variable divides each of its coefficients.
        if has_lone_term {
            return true;
        }
    }
    true
}

/// Euclid's algorithm without inversions.
fn are_coprime(modulus: &Modulus, [a, b]: &mut [Vec<u64>; 2]) -> bool {
    loop {
        while a.pop_if(|c| *c == 0).is_some() || b.pop_if(|c| *c == 0).is_some() {}
        if a.len() < b.len() {
            std::mem::swap(a, b);
        }
        let [ref rest @ .., lead] = b[..] else { return a.len() == 1 };
        if rest.is_empty() {
            return true;
        }
        let top = a.pop().expect("it is the longer");
        a.iter_mut().for_each(|c| *c = modulus.mul(*c, lead));
        a.iter_mut().rev().zip(rest.iter().rev()).for_each(|(c, &d)| *c = modulus.sub(*c, modulus.mul(top, d)));
    }
}
