//! What functions do differently modulo a number that is not prime.

use std::fmt::{self, Write};

use scinde::internal::notation::Style;
use scinde::{Context, Error, FiniteField, Integer, IntegersModulo, Poly, Rationals, Result, Ring};

use super::{Binary, elements};
use crate::value::{list, words};
use crate::{Answer, Argument, Call, Data, Domain, Form, Value};

/// More roots than this are given as residue classes, and more classes than this as conditions.
const MOST_LISTED: usize = 10_000;

pub(super) fn no_factors(ring: &IntegersModulo) -> Error {
    Error::domain(format!(
        "the modulus {} is not prime, so factors are not unique; `roots` works modulo any number, \
         and --field Q_p factors to any power of a prime p",
        ring.characteristic().brief()
    ))
}

fn residue(ring: &FiniteField, c: &scinde::FieldElement) -> Integer {
    ring.coordinates(c).swap_remove(0)
}

fn univariate(ring: &IntegersModulo, argument: Argument) -> Result<Poly<IntegersModulo>> {
    let (f, _) = argument.univariate(ring.carrier())?;
    Ok(Poly::new(ring.clone(), f.coefficients().iter().map(|c| residue(f.ring(), c))))
}

fn note_probable_primes(ring: &IntegersModulo, call: &Call) {
    if ring.has_probable_prime() {
        call.note("a factor of the modulus passes the Baillie-PSW test, but it is not proven prime");
    }
}

/// Combines all the arguments, which are in one variable.
pub(super) fn combine(ring: &IntegersModulo, call: &Call, operation: Binary<Poly<FiniteField>>) -> Result<Value> {
    let (all, x) = call.univariates(ring.carrier(), &mut call.arguments())?;
    let combined = all[1..].iter().try_fold(all[0].clone(), |known, f| operation(&known, f, call.cx))?;
    Ok(Value::univariate(combined, &x))
}

/// Runs the function over Q on the residues of its first `count` arguments, and reduces its result. That is right for one
/// whose result is a polynomial over Z in their coefficients, once their degrees are fixed.
pub(super) fn over_integers(ring: &IntegersModulo, call: &Call, count: usize) -> Result<Value> {
    let mut arguments = call.arguments.to_vec();
    for (argument, (value, _)) in call.arguments().zip(&mut arguments).take(count) {
        let f = argument.polynomial(ring.carrier())?;
        *value = f.map(&Rationals, |c| Ok(residue(f.ring(), c).into()))?.into();
    }
    for (index, (value, _)) in arguments.iter_mut().enumerate().skip(count) {
        *value = Value::variable(&call.argument(index).variable()?);
    }
    let lifted = (call.function.run)(&Call { domain: &Domain::Rationals, arguments: &arguments, ..*call })?;
    lifted.map_leaves(&|leaf| call.domain.algebraic(&leaf, call.cx))
}

/// The first `count` arguments as dense polynomials, if they are in one variable and no other is named.
fn in_one_variable(ring: &FiniteField, call: &Call, count: usize) -> Result<Option<Vec<Poly<FiniteField>>>> {
    let names = call.variables(ring, count)?;
    let argument = call.optional(count).map(Argument::variable).transpose()?;
    let mut given = argument.as_deref().into_iter().chain(call.setting("var"));
    if names.len() != 1 || given.any(|name| names.position(name).is_none()) {
        return Ok(None);
    }
    Ok(Some(call.univariates(ring, &mut call.arguments().take(count))?.0))
}

pub(super) fn resultant(ring: &IntegersModulo, call: &Call) -> Result<Value> {
    match in_one_variable(ring.carrier(), call, 2)? {
        Some(pair) => Ok(Value::element(ring.carrier(), pair[0].resultant(&pair[1], call.cx)?)),
        None => over_integers(ring, call, 2),
    }
}

pub(super) fn discriminant(ring: &IntegersModulo, call: &Call) -> Result<Value> {
    let leads_with_unit =
        |f: &Poly<FiniteField>| f.coefficients().last().is_some_and(|c| f.ring().inverse(c).is_some());
    match in_one_variable(ring.carrier(), call, 1)?.as_deref() {
        Some([f]) if leads_with_unit(f) => Ok(Value::element(ring.carrier(), f.discriminant(call.cx)?)),
        _ => over_integers(ring, call, 1),
    }
}

pub(super) fn period(ring: &IntegersModulo, call: &Call) -> Result<Value> {
    let period = univariate(ring, call.argument(0))?.period_mod(call.cx)?;
    note_probable_primes(ring, call);
    Ok(period.into())
}

pub(super) fn roots(ring: &IntegersModulo, call: &Call) -> Result<Value> {
    if let Some((option, _)) = call.settings.iter().find(|(name, _)| *name != "certificate") {
        return Err(Error::domain(format!("--{option} does not apply to roots modulo a number")));
    }
    let found = univariate(ring, call.argument(0))?.roots_mod(call.cx)?;
    note_probable_primes(ring, call);
    let count = found.count();
    let class_count = found.conditions().iter().fold(1usize, |count, classes| count.saturating_mul(classes.len()));
    let listing = if count <= MOST_LISTED.into() {
        Listing::Roots(found.to_vec(call.cx)?)
    } else if class_count <= MOST_LISTED {
        Listing::Classes(found.classes(call.cx)?)
    } else {
        let says_something = |classes: &&Vec<Class>| !matches!(&classes[..], [(_, modulus)] if modulus.is_one());
        Listing::Conditions(found.conditions().iter().filter(says_something).cloned().collect())
    };
    Ok(Value::answer(Roots { ring: ring.clone(), count, listing }))
}

/// A residue and its modulus.
type Class = (Integer, Integer);

#[derive(Debug)]
enum Listing {
    Roots(Vec<Integer>),
    Classes(Vec<Class>),
    /// A root is in some class of every list.
    Conditions(Vec<Vec<Class>>),
}

#[derive(Debug)]
struct Roots {
    ring: IntegersModulo,
    count: Integer,
    listing: Listing,
}

fn written(n: &Integer, style: Style<'_>) -> String {
    Value::from(n.clone()).to_text(style)
}

fn write_classes(out: &mut dyn Write, style: Style<'_>, classes: &[Class], separator: &str) -> fmt::Result {
    for (index, (residue, modulus)) in classes.iter().enumerate() {
        if index > 0 {
            words(out, style, separator)?;
        }
        let [residue, modulus] = [residue, modulus].map(|n| written(n, style));
        write!(out, "{residue} {} {modulus}", if style.latex { "\\bmod" } else { "mod" })?;
    }
    Ok(())
}

impl Answer for Roots {
    fn write(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        match &self.listing {
            Listing::Roots(roots) if roots.is_empty() => words(out, style, "no roots"),
            Listing::Roots(roots) => out.write_str(&Vec::from_iter(roots.iter().map(|n| written(n, style))).join(", ")),
            Listing::Classes(classes) => {
                words(out, style, format_args!("{} roots: ", self.count))?;
                write_classes(out, style, classes, ", ")
            }
            Listing::Conditions(conditions) => {
                words(out, style, format_args!("{} roots: ", self.count))?;
                for (index, classes) in conditions.iter().enumerate() {
                    words(out, style, if index == 0 { "(" } else { ") and (" })?;
                    write_classes(out, style, classes, " or ")?;
                }
                words(out, style, ")")
            }
        }
    }

    fn write_inline(&self, out: &mut dyn Write, style: Style<'_>) -> fmt::Result {
        match &self.listing {
            Listing::Roots(roots) => out.write_str(&list(style, roots.iter().map(|n| written(n, style)))),
            Listing::Classes(_) | Listing::Conditions(_) => self.write(out, style),
        }
    }

    fn describe(&self, form: Form<'_>) -> Data {
        let root = |root: &Integer| match form {
            Form::Json(_) => form.row().field("value", root.clone()).into(),
            Form::Objects(_) => Data::from(root.clone()),
        };
        let class =
            |(residue, modulus): &Class| form.row().field("residue", residue.clone()).field("modulus", modulus.clone());
        let classes = |classes: &Vec<Class>| Data::from_iter(classes.iter().map(class));
        let [roots, classes, conditions] = match &self.listing {
            Listing::Roots(roots) => [roots.iter().map(root).collect(), Data::Nothing, Data::Nothing],
            Listing::Classes(all) => [Data::Nothing, classes(all), Data::Nothing],
            Listing::Conditions(all) => [Data::Nothing, Data::Nothing, all.iter().map(classes).collect()],
        };
        form.printed("ModularRoots", self)
            .in_objects(|record| record.field("modulus", self.ring.characteristic()))
            .field("count", self.count.clone())
            .field("roots", roots)
            .field("classes", classes)
            .field("conditions", conditions)
            .into()
    }

    fn value(&self, _: &Context) -> Result<Value> {
        let ring = self.ring.carrier();
        match &self.listing {
            Listing::Roots(roots) => Ok(elements(ring, roots.iter().map(|root| ring.element(root.clone())).collect())),
            Listing::Classes(_) | Listing::Conditions(_) => {
                Err(Error::domain(format!("there are {} roots, which are too many for a list", self.count.brief())))
            }
        }
    }

    fn bytes(&self) -> usize {
        let numbers = match &self.listing {
            Listing::Roots(roots) => roots.len(),
            Listing::Classes(classes) => 2 * classes.len(),
            Listing::Conditions(conditions) => 2 * conditions.iter().map(Vec::len).sum::<usize>(),
        };
        numbers * (size_of::<Integer>() + self.ring.characteristic().bits() / 8)
    }
}
