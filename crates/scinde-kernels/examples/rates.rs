//! Times each kernel on each vector path: `cargo run --release -p scinde-kernels --example rates`.

use std::hint::black_box;
use std::time::Instant;

use scinde_kernels::{Path, Product, VectorModulus};

/// The best time of one call, in nanoseconds.
fn nanoseconds(mut call: impl FnMut()) -> f64 {
    let mut time = |calls: u32| {
        let start = Instant::now();
        (0..calls).for_each(|_| call());
        start.elapsed().as_secs_f64() * 1e9 / f64::from(calls)
    };
    let calls = (5e5 / time(2)) as u32 + 1;
    (0..5).map(|_| time(calls)).fold(f64::INFINITY, f64::min)
}

fn main() {
    // A word product and an exclusive or take four cycles, one after the other.
    let (mut link, factor) = (1u64, black_box(3));
    let cycle = nanoseconds(|| link = black_box((0..1000).fold(link, |x, _| x.wrapping_mul(x ^ factor)))) / 4000.0;
    println!("cycles at {:.2} GHz", 1.0 / cycle);
    for path in Path::available() {
        for p in [17, 65537, (1 << 40) + 15, (1 << 60) - 93] {
            let modulus = VectorModulus::new(path, p);
            let data: Vec<u64> = (0..1u64 << 20).map(|i| i.wrapping_mul(0x9e37_79b9_7f4a_7c15) % p).collect();
            let report = |kernel: String, call: &mut dyn FnMut()| {
                println!("{:8} p = {p:<19} {kernel:28} {:10.0}", path.name(), nanoseconds(call) / cycle);
            };
            for len in [128, 768, 8192] {
                let Some(plan) = modulus.plan(len, len) else { continue };
                let spectrum = modulus.forward(plan, &data[..len]);
                report(format!("forward {len} (model {})", plan.cost()), &mut || {
                    drop(modulus.forward(plan, &data[..len]))
                });
                report(format!("product and backward {len}"), &mut || {
                    drop(modulus.backward(Product::new(&spectrum, &spectrum), 0..len))
                });
            }
            let mut out = vec![0; 16 * 4000];
            for len in [12, 100] {
                report(format!("convolution {len}"), &mut || {
                    modulus.add_convolution(&mut out[..2 * len], &data[..len], &data[..len], 0)
                });
                report(format!("combination {len}"), &mut || {
                    modulus.combine(&mut out[..len], 2, [(3, &data), (5, &data[1..])])
                });
            }
            for (rows, inner, columns) in [(1, 12, 12), (1, 100, 100), (16, 250, 4000)] {
                let (a, b) = (&data[..rows * inner], &data[..inner * columns]);
                report(format!("matrix {rows} x {inner} x {columns}"), &mut || {
                    modulus.add_matrix_product(&mut out[..rows * columns], a, b, columns)
                });
            }
        }
    }
}
