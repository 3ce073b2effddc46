//! Factors over a finite field, from those of the image at the anchor.
//!
//! First the factors are lifted along each axis by itself, where linear algebra shows which belong together. Those
//! unions are forced, so there are at least as many groups as true factors. Then sparse Hensel lifting recovers every
//! group but the largest, which the caller finds by division.
//!
//! The linear algebra is that of Belabas, van Hoeij, Klüners and Steel. With `n` axes and `r` factors at the anchor, it
//! takes about `n` bivariate liftings and kernels of `r` columns. Zippel's interpolation then takes O(n s) liftings,
//! where a coefficient in `t` has at most `s` terms.

use super::lifting::lift;
use super::series::{Series, binomials, contraction, expansion};
use super::zippel::{self, Stage};
use super::{Anchored, Window, unanchored};
use crate::context::{Rng, offshoot};
use crate::factor::multivariate::frame::Terms;
use crate::matrix::echelon::kernel;
use crate::matrix::transposed;
use crate::mpoly::balanced;
use crate::poly::dense::product;
use crate::poly::division;
use crate::ring::GaloisField;
use crate::sorting::Sort;
use crate::{Context, Result};

/// A product of factors of the image at the anchor.
struct Group<E> {
    /// The indices of the factors, rising.
    members: Vec<usize>,
    image: Vec<E>,
    /// Its exponents on the axes that are done, when its highest term is a power of `t`.
    windows: Vec<Window>,
    /// Its tensor in `t` and the first axis, unless it was united on a later axis.
    bivariate: Option<Vec<E>>,
}

impl<E: Clone> Group<E> {
    /// The same factors, with nothing known of any axis.
    fn bare(members: Vec<usize>, image: Vec<E>) -> Self {
        Self { members, image, windows: Vec::new(), bivariate: None }
    }

    /// Adds to what one axis has shown what the earlier ones did, of the groups that this one unites.
    fn after(mut self, earlier: &[Self]) -> Self {
        let parts: Vec<_> = earlier.iter().filter(|part| self.members.contains(&part.members[0])).collect();
        let window = |axis: usize| parts.iter().map(|part| part.windows[axis]).reduce(product_window);
        self.windows.splice(..0, (0..parts[0].windows.len()).filter_map(window));
        if let [only] = parts[..] {
            self.bivariate = self.bivariate.or_else(|| only.bivariate.clone());
        }
        self
    }
}

/// For each factor but one, the indices of the images that make it up, and its terms with the highest a power of `t`.
pub(crate) type Candidates<E> = (Vec<Vec<usize>>, Vec<Terms<E>>);

/// Lifts monic images whose product is that of `f` at the anchor. If it gives no factor, `f` is certainly irreducible.
pub(crate) fn candidates<F: GaloisField>(
    field: &F,
    f: Anchored<F>,
    anchor: &[F::Elem],
    images: Vec<Vec<F::Elem>>,
    rng: &mut Rng,
    cx: &Context,
) -> Result<Option<Candidates<F::Elem>>> {
    let group = |(index, image)| Group::bare(vec![index], image);
    let (mut groups, top): (Vec<_>, _) = (images.into_iter().enumerate().map(group).collect(), f.support.top());
    let window = |axis: usize| Window { low: -f.support.columns[axis][top], count: f.support.degrees[axis] + 1 };
    let mut done = 0;
    while done < anchor.len() && groups.len() > 1 {
        cx.report("recombining along each variable", done, anchor.len())?;
        // Threads take several axes at once. Once one unites groups, a later one counts only if it united the same.
        let cycles = 10 * f.values.len() + 500 * f.support.degrees[0] * window(done + 1).count * field.sum_cost();
        let axes = (done + 1..=anchor.len()).take(cx.shares(cycles)).map(|axis| (axis, offshoot(rng)));
        let found = cx.map(cycles, axes, |(axis, mut rng)| {
            let image = monic_bivariate(field, &f.dense(field, &[axis], cx)?, window(axis));
            let bare = groups.iter().map(|group| Group::bare(group.members.clone(), group.image.clone())).collect();
            image.map_or(Ok(None), |f| recombine(field, &f, (axis, window(axis)), bare, &mut rng, cx))
        })?;
        let before = groups.len();
        for found in found {
            let Some(found) = found else { return Ok(None) };
            if groups.len() < before && !found.iter().map(|g| &g.members).eq(groups.iter().map(|g| &g.members))
                || groups.len() == 1
            {
                break;
            }
            (groups, done) = (found.into_iter().map(|union| union.after(&groups)).collect(), done + 1);
        }
    }
    groups.order_by_key(|group| group.image.len());
    groups.pop();
    if groups.is_empty() {
        return Ok(Some(Candidates::default()));
    }
    let windows: Vec<Vec<_>> =
        (0..anchor.len()).map(|i| groups.iter().map(|group| group.windows[i]).collect()).collect();
    let whole: Vec<_> = (1..=anchor.len()).map(window).collect();
    let bivariates: Option<Vec<_>> = groups.iter_mut().map(|group| group.bivariate.take()).collect();
    let solve = |stage: Stage<F::Elem>, _: &mut Rng| match &bivariates {
        Some(known) if stage.axis == 1 => Ok(Some(known.clone())),
        _ => lift_stage(field, &stage, whole[stage.axis - 1], &windows[stage.axis - 1], cx),
    };
    let (members, images): (_, Vec<_>) = groups.into_iter().map(|group| (group.members, group.image)).unzip();
    let found = zippel::interpolate(field, &[f], &images, &windows, &solve, rng, cx)?;
    Ok(found.map(|found| (members, found.into_iter().map(|terms| unanchored(field, terms, anchor)).collect())))
}

/// A tensor in `t` and `y` as rows by the powers of `y`, over the coefficient of its highest term if that is not 0.
fn monic_bivariate<F: GaloisField>(field: &F, tensor: &[F::Elem], window: Window) -> Option<Series<F::Elem>> {
    let scale = field.inverse(&tensor[tensor.len() - window.count + window.low.unsigned_abs() as usize])?;
    let mut rows = transposed(tensor, window.count);
    field.combine(&mut rows, &scale, []);
    Some(Series { width: tensor.len() / window.count, rows })
}

/// Unites bare groups into the irreducible factors of a monic bivariate `f`, and notes their windows.
fn recombine<F: GaloisField>(
    field: &F,
    f: &Series<F::Elem>,
    (axis, window): (usize, Window),
    mut groups: Vec<Group<F::Elem>>,
    rng: &mut Rng,
    cx: &Context,
) -> Result<Option<Vec<Group<F::Elem>>>> {
    let narrowed =
        |g: &Series<F::Elem>| window.narrowed(|e| g.rows[e * g.width..][..g.width].iter().any(|c| !field.is_zero(c)));
    if narrowed(f) != window {
        return Ok(None);
    }
    let mut precision = window.count + 2;
    super::check_shape::<F>(&[4, precision, f.width], cx)?;
    let expand = |precision| expansion(field, window, precision, cx);
    let cycles = window.count.pow(2) * (10 + field.sum_cost());
    let (contraction, first) = cx.join(cycles, || contraction(field, window, cx), || expand(precision))?;
    let (mut lifted, mut first) = (Vec::new(), Some(first));
    while groups.len() > 1 {
        if lifted.is_empty() {
            super::check_shape::<F>(&[4, precision, f.width], cx)?;
            let expansion = first.take().map_or_else(|| expand(precision), Ok)?;
            let series = f.transformed(field, &expansion, window.count, cx)?;
            drop(expansion);
            let images: Vec<_> = groups.iter().map(|group| group.image.clone()).collect();
            let Some(found) = lift(field, series, &images, cx)? else { return Ok(None) };
            lifted = found;
        }
        // The truncated factors multiply to `f` modulo `z^count`, so exactly if their windows add up to that of `f`.
        let truncated =
            cx.map(cycles * f.width / 64, &lifted, |g| g.transformed(field, &contraction, window.count, cx))?;
        let windows: Vec<_> = truncated.iter().map(narrowed).collect();
        if windows.iter().copied().reduce(product_window) == Some(window) {
            for ((group, own), g) in groups.iter_mut().zip(windows).zip(truncated) {
                group.windows.push(own);
                if axis == 1 {
                    let rows = &g.rows[(own.low - window.low) as usize * g.width..][..own.count * g.width];
                    group.bivariate = Some(transposed(rows, g.width));
                }
            }
            break;
        }
        let basis = kernel(field, equations(field, &lifted, window, rng, cx)?, lifted.len(), cx)?;
        let mut unions: Vec<Vec<usize>> = Vec::new();
        for index in 0..groups.len() {
            match unions.iter_mut().find(|union| basis.iter().all(|vector| vector[union[0]] == vector[index])) {
                None => unions.push(vec![index]),
                Some(union) => union.push(index),
            }
        }
        lifted = if (2..groups.len()).contains(&unions.len()) {
            let cycles = 50 * precision * f.width * field.sum_cost();
            cx.map(cycles, &unions, |union| {
                let parts = union.iter().map(|&i| lifted[i].clone()).collect();
                Ok(balanced(parts, |g, h| g.mul(field, &h, cx))?.expect("a union has a part"))
            })?
        } else {
            precision += 3 * (precision - window.count);
            Vec::new()
        };
        let united = |union: Vec<usize>| {
            let mut members: Vec<_> = union.iter().flat_map(|&i| &groups[i].members).copied().collect();
            members.sort_unstable();
            Group::bare(members, product(field, &Vec::from_iter(union.iter().map(|&i| &groups[i].image))))
        };
        groups = unions.into_iter().map(united).collect();
    }
    Ok(Some(groups))
}

fn product_window(a: Window, b: Window) -> Window {
    Window { low: a.low + b.low, count: a.count + b.count - 1 }
}

/// A matrix with a column for each lifted factor `g` of `f`, which holds the terms of `y^-low f g' / g` from `z^count` on,
/// at random values of `t`.
///
/// The logarithmic derivative of a true factor is the sum of some of these, and has no such terms. With enough
/// precision nothing else is in the kernel, in any characteristic (Belabas, van Hoeij, Klüners and Steel). The field has
/// 8 elements or more for each power of `t`, so each value is likely to shrink a kernel that is still too large.
fn equations<F: GaloisField>(
    field: &F,
    lifted: &[Series<F::Elem>],
    window: Window,
    rng: &mut Rng,
    cx: &Context,
) -> Result<Vec<F::Elem>> {
    let precision = lifted[0].rows.len() / lifted[0].width;
    let lead = binomials(field, -window.low, precision);
    let mul = |a: &[F::Elem], b: &[F::Elem]| field.convolution(a, b, 0..precision);
    let at = |point: F::Elem| {
        cx.check()?;
        let series: Vec<_> = lifted.iter().map(|g| g.value_and_slope(field, &point)).collect();
        let mut before = vec![lead.clone()];
        series[..series.len() - 1].iter().enumerate().for_each(|(i, [value, _])| before.push(mul(&before[i], value)));
        let (mut after, mut columns) = (vec![field.one()], Vec::new());
        for (before, [value, slope]) in before.iter().zip(&series).rev() {
            columns.push(field.convolution(&mul(before, slope), &after, window.count..precision));
            after = mul(&after, value);
        }
        columns.reverse();
        Ok(transposed(&columns.concat(), precision - window.count))
    };
    let points = (0..lifted.len() + lifted.len() / 4 + 4).map(|_| field.random(rng));
    let cycles = lifted.len().pow(2) * precision * 200 * field.sum_cost();
    Ok(cx.map(cycles, points, at)?.concat())
}

/// Lifts the unknown factors along the axis at each point of a stage.
fn lift_stage<F: GaloisField>(
    field: &F,
    stage: &Stage<F::Elem>,
    whole: Window,
    windows: &[Window],
    cx: &Context,
) -> Result<Option<Vec<Vec<F::Elem>>>> {
    let precision = windows.iter().map(|window| window.count).max().unwrap_or(1);
    let expansion = expansion(field, whole, precision, cx)?;
    let contractions = windows.iter().map(|&window| contraction(field, window, cx)).collect::<Result<Vec<_>>>()?;
    let at =
        |tensor: &[F::Elem], point: usize| tensor[point..].iter().step_by(stage.count).cloned().collect::<Vec<_>>();
    let cycles = stage.inputs[0].len() * field.sum_cost() * 64;
    let points = cx.map(cycles, 0..stage.count, |point| {
        let Some(f) = monic_bivariate(field, &at(&stage.inputs[0], point), whole) else { return Ok(None) };
        let f = f.transformed(field, &expansion, whole.count, cx)?;
        let mut images: Vec<_> = stage.unknowns.iter().map(|unknown| at(unknown, point)).collect();
        if images.iter().any(|image| image[image.len() - 1] != field.one()) {
            return Ok(None);
        }
        let (last, remainder) = division::div_rem(field, &f.rows[..f.width], &product(field, &images));
        images.push(last);
        let lifted = if remainder.is_empty() { lift(field, f, &images, cx)? } else { None };
        let tensor = |(g, (window, contraction)): (Series<_>, (&Window, &Vec<_>))| {
            Ok(transposed(&g.transformed(field, contraction, window.count, cx)?.rows, g.width))
        };
        let tensors = |lifted: Vec<_>| lifted.into_iter().zip(windows.iter().zip(&contractions)).map(tensor).collect();
        lifted.map(tensors).transpose()
    })?;
    let Some(points) = points.into_iter().collect::<Option<Vec<Vec<_>>>>() else { return Ok(None) };
    let tensor = |index: usize| {
        let images: Vec<_> = points.iter().flat_map(|tensors| &tensors[index]).cloned().collect();
        transposed(&images, images.len() / stage.count)
    };
    Ok(Some((0..windows.len()).map(tensor).collect()))
}
