//! Measures the transform and the matrix product against the processor's peak rate of the multiply instructions that
//! they use: `cargo run --release -p scinde-kernels --example rates`.

use std::hint::black_box;
use std::time::Instant;

use scinde_kernels::{Buffer, Path, Product, VectorModulus};

/// The best time of one call, in nanoseconds, over many batches that are too short to be interrupted often.
fn nanoseconds(mut call: impl FnMut()) -> f64 {
    let mut time = |calls: u32| {
        let start = Instant::now();
        (0..calls).for_each(|_| call());
        start.elapsed().as_secs_f64() * 1e9 / f64::from(calls)
    };
    let once = time(1).min(time(1));
    let (calls, batches) = ((1e5 / once) as u32 + 1, (1e8 / once).clamp(10.0, 500.0) as u32);
    (0..batches).map(|_| time(calls)).fold(f64::INFINITY, f64::min)
}

/// Multiply instructions, and the least time that one of them takes.
#[derive(Clone, Copy)]
struct Peak {
    name: &'static str,
    nanoseconds: f64,
}

/// Times a loop of the instructions on registers alone. It has twelve independent chains, which is more than their
/// latency times their throughput, and is written in assembly so that it holds nothing else.
#[cfg(target_arch = "x86_64")]
macro_rules! peak {
    ($register:literal: $first:literal $(, $other:literal)*) => {{
        const ROUNDS: usize = 10_000;
        // SAFETY: the caller's path has the instructions. They touch no memory, and only registers that are clobbered.
        let run = || unsafe {
            std::arch::asm!(
                "vzeroall",
                "2:",
                ".irp i, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11",
                concat!($first, " ", $register, "\\i, ", $register, "14, ", $register, "15"),
                $(concat!($other, " ", $register, "\\i, ", $register, "14, ", $register, "15"),)*
                ".endr",
                "dec rcx",
                "jnz 2b",
                "vzeroupper",
                inout("rcx") ROUNDS => _,
                clobber_abi("sysv64"),
                options(nomem, nostack),
            )
        };
        let count = 12 * ROUNDS * [$first $(, $other)*].len();
        Peak { name: concat!($first $(, ", ", $other)*), nanoseconds: nanoseconds(run) / count as f64 }
    }};
}

/// The arithmetic of a kernel for a modulus.
struct Arithmetic {
    modulus: u64,
    peak: Peak,
    lanes: usize,
    /// The multiply instructions in one vector of butterflies, or of multiply-adds.
    multiplies: usize,
}

/// The arithmetic of the transforms, and that of the matrix products, as in `src/transform` and `src/sums`.
fn arithmetic(path: Path) -> Option<[Vec<Arithmetic>; 2]> {
    // The first is transformed modulo the 30-bit prime, and the second modulo one of 50 bits.
    let [tiny, small, medium, large] = [17, (1 << 19) + 21, (1 << 49) + 69, (1 << 59) + 131];
    let row = |modulus, peak, lanes, multiplies| Arithmetic { modulus, peak, lanes, multiplies };
    match path.name() {
        #[cfg(target_arch = "x86_64")]
        "avx512" => {
            let (halves, fused) = (peak!("zmm": "vpmulld", "vpmuludq"), peak!("zmm": "vpmadd52luq", "vpmadd52huq"));
            Some([
                vec![row(tiny, halves, 16, 4), row(small, fused, 8, 3)],
                vec![row(small, fused, 8, 1), row(medium, fused, 8, 2), row(large, fused, 8, 7)],
            ])
        }
        #[cfg(target_arch = "x86_64")]
        "avx2" => {
            let (halves, fused) = (peak!("ymm": "vpmulld", "vpmuludq"), peak!("ymm": "vfmadd231pd"));
            Some([
                vec![row(tiny, halves, 8, 4), row(small, fused, 4, 4)],
                vec![row(small, fused, 4, 1), row(medium, fused, 4, 2), row(large, fused, 4, 6)],
            ])
        }
        _ => None,
    }
}

impl Arithmetic {
    fn residues(&self, len: usize) -> Buffer {
        let mut residues = Buffer::new(len);
        residues.iter_mut().zip(1u64..).for_each(|(x, i)| *x = i.wrapping_mul(0x9e37_79b9_7f4a_7c15) % self.modulus);
        residues
    }

    /// The fraction of the peak, and the time, of a call that needs so many butterflies or multiply-adds.
    fn cell(&self, operations: usize, call: impl FnMut()) -> String {
        let (least, time) =
            ((operations * self.multiplies / self.lanes) as f64 * self.peak.nanoseconds, nanoseconds(call));
        format!(" {:.0}% in {:.1} µs |", 100.0 * least / time, time / 1000.0)
    }

    fn print(&self, path: Path, kernel: &str, cells: [String; 3]) {
        let Self { peak, multiplies, .. } = self;
        let (path, rate) = (path.name(), 1.0 / peak.nanoseconds);
        println!("| {path} | {kernel} | {multiplies} of {} | {rate:.1} |{}", peak.name, cells.concat());
    }

    fn transforms(&self, path: Path) {
        let (modulus, data) = (VectorModulus::new(path, self.modulus), self.residues(LENGTHS[2]));
        let plan = |len| modulus.plan(len, 1).expect("the length is supported");
        let bits = plan(LENGTHS[2]).basis().moduli().map(|q| (q.value() as f64).log2()).sum::<f64>();
        let butterflies = |len: usize| len / 2 * len.ilog2() as usize;
        let forward = |len| {
            let plan = plan(len);
            self.cell(butterflies(len), || drop(black_box(modulus.forward(plan, &data[..len]))))
        };
        self.print(path, &format!("forward, {bits:.0} bits"), LENGTHS.map(forward));
        // Each pointwise product counts as a butterfly. The scaling and the reduction to residues count for nothing.
        let backward = |len| {
            let spectrum = modulus.forward(plan(len), &data[..len]);
            let call = || drop(black_box(modulus.backward(Product::new(&spectrum, &spectrum), 0..len)));
            self.cell(butterflies(len) + len, call)
        };
        self.print(path, &format!("product and backward, {bits:.0} bits"), LENGTHS.map(backward));
    }

    fn matrix_products(&self, path: Path) {
        let modulus = VectorModulus::new(path, self.modulus);
        let product = |side: usize| {
            let [mut out, a, b] = [(); 3].map(|()| self.residues(side * side));
            self.cell(side.pow(3), || modulus.add_matrix_product(black_box(&mut out), &a, &b, side))
        };
        self.print(path, &format!("matrix product, {} bits", self.modulus.ilog2() + 1), SIDES.map(product));
    }
}

/// Sizes whose data fit in a first-level cache of 32 KiB, fit in a second-level one of 1 MiB, and fit in neither.
const LENGTHS: [usize; 3] = [1 << 10, 1 << 14, 1 << 20];
const SIDES: [usize; 3] = [32, 160, 600];

fn main() {
    println!("Transforms have the lengths {LENGTHS:?}, and square matrices the sides {SIDES:?}.\n");
    println!("| path | kernel | multiplies | peak per ns | small | medium | large |\n|---|---|---|--:|--:|--:|--:|");
    for path in Path::available().into_iter().rev() {
        let Some([transforms, products]) = arithmetic(path) else { continue };
        transforms.iter().for_each(|arithmetic| arithmetic.transforms(path));
        products.iter().for_each(|arithmetic| arithmetic.matrix_products(path));
    }
}
