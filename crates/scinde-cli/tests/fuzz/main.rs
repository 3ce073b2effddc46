//! A seeded mutation fuzzer for everything that Scinde reads. docs/testing.md says how to run it for longer.

#![allow(clippy::disallowed_types, reason = "no forked copy of this process goes on to use a lock")]

mod calculator;
mod certificates;
mod files;
mod mutation;

use std::io::{Seek, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus as Rng;
use scinde::{Context, Limits};

const TIMEOUT: Duration = Duration::from_millis(30);
const MAX_DEGREE: usize = 1 << 11;
const MAX_BITS: u64 = 1 << 14;
const MAX_BYTES: u64 = 1 << 20;

/// For how many seconds a case may go on, in a debug build on a busy machine, before it counts as ignoring its time-out.
const PATIENCE: u64 = 20;

/// How far one case may raise the peak of the address space. A new thread's heap alone reserves 128 MiB.
const MAX_GROWTH: u64 = 1 << 29;

/// An input as it is shown, and the check of it, which panics on a finding.
struct Case {
    shown: String,
    check: Box<dyn FnOnce()>,
}

/// A name, a source of cases, and how many of them a quick run takes.
type Target = (&'static str, fn(&mut Rng) -> Case, usize);

const TARGETS: [Target; 6] = [
    ("expressions", calculator::expression, 400),
    ("calls", calculator::call, 400),
    ("lists", calculator::list, 400),
    ("tables", calculator::table, 400),
    ("certificates", certificates::damaged, 400),
    ("files", files::file, 50),
];

fn context() -> Context {
    let mut limits = Limits::default();
    (limits.degree, limits.coefficient_bits, limits.expansion_bytes) = (MAX_DEGREE, MAX_BITS, MAX_BYTES);
    Context::new().with_threads(1).with_timeout(TIMEOUT).with_limits(limits)
}

fn setting(name: &str) -> Option<u64> {
    env::var(name).ok().map(|text| text.parse().unwrap_or_else(|_| panic!("{name} must be a whole number")))
}

/// In bytes, where the system tells.
fn peak_address_space() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    Some(1024 * status.split("VmPeak:").nth(1)?.split_whitespace().next()?.parse::<u64>().ok()?)
}

/// What is wrong, if anything.
fn fault(check: impl FnOnce()) -> Option<&'static str> {
    let before = peak_address_space();
    if catch_unwind(AssertUnwindSafe(check)).is_err() {
        return Some("this fails");
    }
    let is_greedy = peak_address_space().zip(before).is_some_and(|(after, before)| after - before > MAX_GROWTH);
    is_greedy.then_some("this takes far more memory than the limits allow")
}

/// The file that holds the case being run, so that an abort or a stack overflow leaves its cause behind.
fn latest() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("fuzz-latest.txt")
}

/// Runs the cases, counting each as it starts, and returns the number of findings.
fn fuzz(started: &AtomicUsize) -> usize {
    let (seed, seconds) = (setting("FUZZ_SEED").unwrap_or(0), setting("FUZZ_SECONDS"));
    let wanted = env::var("FUZZ_TARGETS").ok();
    let is_wanted = |name| wanted.as_ref().is_none_or(|wanted| wanted.split(',').any(|each| each == name));
    let targets: Vec<Target> = TARGETS.into_iter().filter(|&(name, ..)| is_wanted(name)).collect();
    assert!(!targets.is_empty(), "the targets are {:?}", TARGETS.map(|(name, ..)| name));
    let (mut latest, mut findings) = (fs::File::create(latest()).unwrap(), 0);
    for &(name, generate, quick_count) in &targets {
        let (rng, start, mut count) = (&mut Rng::seed_from_u64(seed), Instant::now(), 0);
        let share = seconds.map(|seconds| Duration::from_secs(seconds) / targets.len() as u32);
        while share.map_or(count < quick_count, |share| start.elapsed() < share) {
            let Case { shown, check } = generate(rng);
            latest.rewind().and_then(|()| latest.write_all(shown.as_bytes())).unwrap();
            latest.set_len(shown.len() as u64).unwrap();
            started.fetch_add(1, Relaxed);
            if let Some(complaint) = fault(check) {
                println!("{complaint}: {shown}");
                findings += 1;
            }
            count += 1;
        }
        println!("{name}: {count} cases");
    }
    findings
}

#[test]
fn no_input_breaks_a_reader() {
    static STARTED: AtomicUsize = AtomicUsize::new(0);
    const TICK: Duration = Duration::from_millis(50);
    // It has the stack of any thread that a user of the library starts.
    let worker = thread::spawn(|| fuzz(&STARTED));
    let patience = Duration::from_secs(setting("FUZZ_PATIENCE").unwrap_or(PATIENCE));
    // Adding up ticks forgives the time for which the whole process was suspended.
    let (mut seen, mut waited) = (0, Duration::ZERO);
    while !worker.is_finished() {
        thread::sleep(TICK);
        let started = STARTED.load(Relaxed);
        (seen, waited) = (started, if started == seen { waited + TICK } else { Duration::ZERO });
        assert!(waited < patience, "this ignores its time-out: {}", fs::read_to_string(latest()).unwrap());
    }
    assert_eq!(worker.join().unwrap(), 0, "there are findings");
}
