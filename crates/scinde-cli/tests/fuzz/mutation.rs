//! Random damage to text and to bytes.

use std::ops::Range;

use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::Rng;

/// Numbers at the edges of the machine's types and of the limits.
const NUMBERS: &str = "0 0 1 1 -1 2 3 4 7 8 9 -2 12 63 64 65 255 256 2047 2048 2049 16384 65535 65536 1000000 \
    2147483647 2147483648 -2147483648 4294967295 4294967296 9223372036854775807 9223372036854775808 \
    -9223372036854775808 18446744073709551615 18446744073709551616 340282366920938463463374607431768211456";

const TOKENS: &str = "( ) [ ] { } + - * / ^ ** = := , ; : . ' \" # ! $ \\ _ | % & < > e E x y z a I xy x1 t_1 t_{ 0x 1e \
    1e- e999999999 .5 1/0 ^-1 ^0 ^{ ² ⁻ ⁰ ₁ · × − – ÷ θ é 𝑥 ٣ “ ” √ ∞ \u{a0} \u{202f} \u{200b} \u{301} \u{feff} \u{85} \
    \u{2028} \0 \t \n \r \r\n \\\n \\frac \\frac{ \\left( \\right) \\cdot \\theta \\, \\mathrm{ true inf ans f(x)= [] [[]] \
    sep=; NaN #N/A";

pub fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    *items.choose(rng).unwrap()
}

/// One of the words of a text, between which are single spaces.
pub fn word(rng: &mut Rng, words: &'static str) -> &'static str {
    pick(rng, &words.split(' ').collect::<Vec<_>>())
}

pub fn number(rng: &mut Rng) -> &'static str {
    word(rng, NUMBERS)
}

/// A short stretch, perhaps empty.
fn stretch(rng: &mut Rng, len: usize) -> Range<usize> {
    let start = rng.random_range(0..=len);
    start..len.min(start + pick(rng, &[0, 1, 1, 2, 3, 5, 8, 30]))
}

/// The text after a few changes, some of which bring in parts of the donor.
pub fn text(rng: &mut Rng, text: &str, donor: &str) -> String {
    let (mut text, donor): (Vec<char>, Vec<char>) = (text.chars().collect(), donor.chars().collect());
    for _ in 0..pick(rng, &[1, 1, 1, 2, 2, 3, 6]) {
        let mut place = stretch(rng, text.len());
        let replacement: Vec<char> = match rng.random_range(0..32) {
            0..4 => Vec::new(),
            4..12 => {
                place.end = place.end.min(place.start + rng.random_range(0..2));
                word(rng, TOKENS).chars().collect()
            }
            12..14 => vec![' '; rng.random_range(1..3)],
            14..18 => donor[stretch(rng, donor.len())].to_vec(),
            18..20 => text[place.clone()].repeat(pick(rng, &[2, 2, 2, 3, 3, 70, 300, 12_000])),
            20 => {
                let (open, close) = pick(rng, &[("(", ")"), ("[", "]"), ("-", ""), ("2^", ""), ("\\frac{1}{", "}")]);
                let (depth, whole) = (pick(rng, &[1, 2, 65, 9_999]), 0..text.len());
                place = if rng.random() { whole } else { place };
                open.repeat(depth)
                    .chars()
                    .chain(text[place.clone()].to_vec())
                    .chain(close.repeat(depth).chars())
                    .collect()
            }
            _ => {
                let start = place.start + text[place.start..].iter().take_while(|c| !c.is_ascii_digit()).count();
                place = start..start + text[start..].iter().take_while(|c| c.is_ascii_digit()).count();
                number(rng).chars().collect()
            }
        };
        text.splice(place, replacement);
    }
    text.into_iter().collect()
}

/// One of the samples, damaged.
pub fn sample(rng: &mut Rng, samples: &[&str]) -> String {
    let (original, donor) = (pick(rng, samples), pick(rng, samples));
    text(rng, original, donor)
}

pub fn bytes(rng: &mut Rng, bytes: &mut Vec<u8>) {
    let place = stretch(rng, bytes.len());
    match rng.random_range(0..3) {
        0 => bytes.truncate(place.start),
        _ => drop(bytes.splice(place, (0..rng.random_range(0..3)).map(|_| rng.random::<u8>()))),
    }
}
