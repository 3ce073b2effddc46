//! Times RS(255, 223) over GF(256): `cargo run --release --example reed_solomon`.

use std::time::Instant;

use scinde::{Code, Context, FiniteField, Result};

const WORDS: usize = 2000;

fn main() -> Result<()> {
    let cx = Context::new().with_threads(1);
    let code = Code::reed_solomon(FiniteField::prime_power(2, 8)?, 255, 223, 1, &cx)?;
    let mut state = 1u64;
    let mut random = |bound: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % bound
    };
    let messages: Vec<Vec<u8>> = (0..WORDS).map(|_| (0..223).map(|_| random(256) as u8).collect()).collect();
    let sent = timed("encode", || messages.iter().map(|message| code.encode(message, &cx)).collect())?;
    for errors in [0, 8, 16] {
        let mut received = sent.clone();
        for word in &mut received {
            let mut positions = Vec::from_iter(0..word.len());
            (0..errors).for_each(|_| word[positions.swap_remove(random(positions.len()))] ^= 1 + random(255) as u8);
        }
        let decode = || received.iter().map(|word| code.decode(word, &[], &cx)).collect();
        assert!(timed(&format!("decode with {errors} errors"), decode)? == sent);
    }
    Ok(())
}

fn timed(name: &str, work: impl FnOnce() -> Result<Vec<Vec<u8>>>) -> Result<Vec<Vec<u8>>> {
    let start = Instant::now();
    let words = work()?;
    println!("{name:<22} {:6.1} µs a word", start.elapsed().as_secs_f64() * 1e6 / WORDS as f64);
    Ok(words)
}
