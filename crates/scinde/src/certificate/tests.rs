//! The samples are files of version 1. They are never rewritten: every release must accept them as they are.

use rand::RngExt;
use rand::seq::IndexedRandom;
use serde_json::{Value, json};

use super::format::{Claim, Document, RootBox};
use super::{Prover, verify};
use crate::context::Rng;
use crate::testing::rng;
use crate::{CoefficientRing, Context, ErrorKind, FiniteField, Integer, MPoly, Poly, Rational, Rationals, Result};

macro_rules! samples {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("samples/", $name, ".json")))),*] };
}

const SAMPLES: [(&str, &str); 19] = samples![
    "factorization",
    "lattice",
    "polygon",
    "rabin",
    "extension",
    "specialization",
    "curve",
    "reducible",
    "constant",
    "pocklington",
    "morrison",
    "below-two",
    "divisor",
    "witness",
    "prime-factorization",
    "field-roots",
    "roots",
    "real-roots",
    "unproven"
];

fn sample(name: &str) -> Value {
    serde_json::from_str(SAMPLES.iter().find(|sample| sample.0 == name).unwrap().1).unwrap()
}

fn is_valid(file: &[u8]) -> bool {
    verify(file, &Context::new()).is_ok_and(|verdict| verdict.unproven.is_empty())
}

fn failure(file: &Value) -> crate::Error {
    verify(file.to_string().as_bytes(), &Context::new()).unwrap_err()
}

#[test]
fn stored_samples_hold_and_their_beginnings_do_not() {
    for (name, file) in SAMPLES {
        let verdict = verify(file.as_bytes(), &Context::new()).unwrap_or_else(|error| panic!("{name}: {error}"));
        assert_eq!(verdict.unproven.len(), if name == "unproven" { 2 } else { 0 }, "{name}");
        assert!((0..file.trim_end().len()).all(|len| !is_valid(&file.as_bytes()[..len])), "{name}");
    }
}

/// Whether the claim is true, by the library's own parser and algorithms.
fn is_true(document: &Document) -> Result<bool> {
    let (cx, input) = (&Context::new(), &document.input);
    let Some(definition) = &document.field else {
        return Ok(match &document.claim {
            Claim::Prime => input.parse::<Integer>()?.is_probable_prime(),
            Claim::NotPrime(_) => !input.parse::<Integer>()?.is_probable_prime(),
            Claim::PrimeFactorization { unit, factors } => {
                let product =
                    factors.iter().fold(unit.0.clone(), |n, p| n * p.factor.0.raised(p.multiplicity as usize));
                product == input.parse()?
                    && unit.0.abs().is_one()
                    && factors.iter().all(|p| p.factor.0.is_probable_prime())
            }
            Claim::Roots { roots, .. } => are_roots(input, roots, false)?,
            Claim::RealRoots { roots, .. } => are_roots(input, roots, true)?,
            claim => is_true_in(&Rationals, input, claim)?,
        });
    };
    let mut field = FiniteField::prime(definition.characteristic.0.clone())?;
    if let Some(extension) = &definition.extension {
        field = FiniteField::extension_with(&Poly::parse_with(field, &extension.modulus, cx)?, cx)?;
    }
    let Claim::FieldRoots(claimed) = &document.claim else { return is_true_in(&field, input, &document.claim) };
    let roots = Poly::parse_with(field.clone(), input, cx)?.roots_with(cx)?;
    let value = |text| MPoly::parse_with(field.clone(), text, cx).unwrap().to_constant().unwrap();
    let is_claimed = |(root, count): &(_, usize)| {
        claimed.iter().any(|c| value(&c.value) == *root && c.multiplicity == *count as u64)
    };
    Ok(roots.len() == claimed.len() && roots.iter().all(is_claimed))
}

fn is_true_in<R: CoefficientRing>(ring: &R, input: &str, claim: &Claim) -> Result<bool> {
    let parse = |text: &str| MPoly::parse_with(ring.clone(), text, &Context::new());
    let count = |text: &str| Result::Ok(parse(text)?.factor()?.factors().iter().map(|(_, count)| count).sum::<usize>());
    Ok(match claim {
        Claim::Constant => count(input)? == 0,
        Claim::Irreducible(_) => count(input)? == 1,
        Claim::Reducible { factor, cofactor } => {
            count(factor)? * count(cofactor)? > 0 && parse(&format!("({factor})*({cofactor})"))? == parse(input)?
        }
        Claim::Factorization { unit, factors } => {
            let powers: String = factors.iter().map(|g| format!("*({})^{}", g.factor, g.multiplicity)).collect();
            parse(&format!("({unit}){powers}"))? == parse(input)?
                && factors.iter().all(|g| count(&g.factor) == Ok(1))
                && parse(input)?.factor()?.factors().len() == factors.len()
        }
        _ => false,
    })
}

fn are_roots(input: &str, boxes: &[RootBox], only_real: bool) -> Result<bool> {
    // In the samples, I has no higher power.
    let part = |text: String| text.parse::<Poly<Rationals>>();
    let re = part(input.replace('I', "0"))?;
    let mut roots = re.gaussian_roots(&(part(input.replace('I', "1"))? - &re), 60, &Context::new())?;
    roots.retain(|root| root.is_real() || !only_real);
    let number = |text: &String| text.parse::<MPoly<Rationals>>().unwrap().to_constant().unwrap();
    let meets = |side: &[String; 2], [low, high]: [Rational; 2]| number(&side[0]) <= high && low <= number(&side[1]);
    let is_boxed = |root: &crate::Root| {
        let holding: Vec<_> = boxes.iter().filter(|b| meets(&b.re, root.re()) && meets(&b.im, root.im())).collect();
        holding.len() == 1 && holding[0].multiplicity == root.multiplicity() as u64
    };
    Ok(roots.len() == boxes.len() && roots.iter().all(is_boxed))
}

/// Changes one digit, sign, number, entry or key, somewhere below this value.
fn mutate(value: &mut Value, rng: &mut Rng) {
    let goes_deeper = rng.random_range(0..8) > 0;
    match value {
        Value::Object(items) if !items.is_empty() => {
            let key = items.keys().nth(rng.random_range(0..items.len())).unwrap().clone();
            if goes_deeper { mutate(&mut items[&key], rng) } else { drop(items.remove(&key)) }
        }
        Value::Array(items) if !items.is_empty() => {
            let [i, j] = [(); 2].map(|()| rng.random_range(0..items.len()));
            match rng.random_range(0..12) {
                0 => drop(items.remove(i)),
                1 => items.push(items[i].clone()),
                2 => items[j] = items[i].clone(),
                3 => items.swap(i, j),
                _ => mutate(&mut items[i], rng),
            }
        }
        Value::Number(n) => *value = (n.as_i64().unwrap() + rng.random_range(-2..=2)).into(),
        Value::String(text) => {
            let places: Vec<_> = text.match_indices(|c: char| c.is_ascii_digit() || "+-".contains(c)).collect();
            match places.choose(rng).map(|&(place, old)| (place, old == "+", old == "-")) {
                Some((place, true, _)) => text.replace_range(place..=place, "-"),
                Some((place, _, true)) => text.replace_range(place..=place, if place == 0 { "" } else { "+" }),
                Some((place, ..)) if goes_deeper => {
                    text.replace_range(place..=place, &rng.random_range(0..10).to_string())
                }
                _ => {
                    *text = ["0", "1", "-1", "x", "linear", "rabin", "sign_change", "prime"]
                        .choose(rng)
                        .unwrap()
                        .to_string()
                }
            }
        }
        _ => *value = Value::Null,
    }
}

#[test]
fn no_mutation_makes_a_false_claim_valid() {
    let (rng, mut accepted, mut refused) = (&mut rng(8), 0, 0);
    for (name, _) in SAMPLES {
        let original = sample(name);
        for _ in 0..500 {
            let mut file = original.clone();
            for _ in 0..rng.random_range(1..=2) {
                let key = ["input", "claim", "claim", "claim", "field", "primes"].choose(rng).unwrap();
                file.get_mut(key).into_iter().for_each(|part| mutate(part, rng));
            }
            if file == original {
                continue;
            }
            if is_valid(file.to_string().as_bytes()) {
                assert_eq!(is_true(&serde_json::from_value(file.clone()).unwrap()), Ok(true), "{file}");
                accepted += 1;
            } else {
                refused += 1;
            }
        }
    }
    assert!(accepted > 100 && refused > 4000, "{accepted} and {refused}");
}

fn irreducible(input: &str, proof: Value) -> Value {
    json!({ "version": 1, "input": input, "claim": { "irreducible": proof } })
}

fn over(p: &str, mut file: Value) -> Value {
    file["field"] = json!({ "characteristic": p });
    file
}

/// Each passes every test but one.
#[test]
fn forgeries_fail_at_the_step_that_they_break() {
    let pattern = |p: &str, factors: Value| json!({ "degrees": [{ "pattern": { "prime": p, "factors": factors } }] });
    let at = |y: &str| json!({ "specialization": { "variable": "x", "point": { "y": y }, "proof": "linear" } });
    let curve = json!({ "curve": { "substitution": { "x": ["0", "1"], "y": ["1", "1"] }, "proof": "linear" } });
    let lattice = |factors: Value, combinations: Value| {
        let conditions = json!([{ "coefficient": 0, "log2_radius": 0 }]);
        json!({ "lattice": { "prime": "101", "exponent": 1, "factors": factors, "conditions": conditions, "combinations": combinations } })
    };
    let split = json!([["1", "1"], ["100", "1"]]);
    // A Carmichael number, to which every coprime base has the right order.
    let carmichael = |links: Value| {
        let n = "1296198694153288947529";
        json!({ "version": 1, "input": n, "claim": "prime", "primes": [{ "prime": n, "proof": { "pocklington": links } }] })
    };
    let mut reducible_modulus = sample("extension");
    reducible_modulus["field"]["extension"]["modulus"] = "a^2 + 1".into();
    let (mut missing, mut repeated, mut hidden) = (sample("roots"), sample("real-roots"), sample("real-roots"));
    missing["claim"]["roots"]["roots"].as_array_mut().unwrap().pop();
    repeated["claim"]["real_roots"]["others"][0] = repeated["claim"]["real_roots"]["others"][1].clone();
    let real = hidden["claim"]["real_roots"]["roots"].as_array_mut().unwrap().pop().unwrap();
    hidden["claim"]["real_roots"]["others"].as_array_mut().unwrap().push(real);
    for (file, cause) in [
        (irreducible("x^2 - 1", pattern("3", json!([["2", "0", "1"]]))), "Rabin's test"),
        (irreducible("x^2 + 3*x + 2", pattern("4", json!([["2", "3", "1"]]))), "4 is not prime"),
        (irreducible("3*x^2 + 3*x + x + 1", pattern("3", json!([["1", "0", "1"]]))), "leading coefficient"),
        (irreducible("x^2 - 4", json!({ "degrees": [{ "polygon": { "prime": "2", "shift": 0 } }] })), "leave room"),
        (irreducible("x^4 + x^2 + 1", json!({ "cyclotomic": 12 })), "cyclotomic"),
        (irreducible("x^2 - 1", lattice(split.clone(), json!([["1"], ["2"], ["3"]]))), "leave room"),
        (irreducible("x^2 - 1", lattice(split, json!([["1"], ["50"]]))), "errors reach"),
        (irreducible("x^2 + 2*x + 1", lattice(json!([["1", "1"], ["1", "1"]]), json!([]))), "agree"),
        (irreducible("x*y + y", at("1")), "common factor"),
        (irreducible("x^2*y + x*y + x + 1", at("0")), "lowers the degree"),
        (over("2", irreducible("x^2 + x*y", curve)), "cancel"),
        (over("15", irreducible("x + 1", "linear".into())), "15 is not prime"),
        (over("2", irreducible("x^5 + x + 1", "rabin".into())), "does not divide"),
        (over("2", irreducible("x^6 + x^5 + x^4 + x^3 + x^2 + x + 1", "rabin".into())), "lower degree"),
        (over("618970019642690137449562111", irreducible("x", "linear".into())), "not among the primes"),
        (json!({ "version": 1, "input": "3825123056546413051", "claim": "prime" }), "not prime"),
        (carmichael(json!([])), "too little"),
        (carmichael(json!([{ "prime": "2", "base": "7" }, { "prime": "3", "base": "7" }])), "lacks"),
        (over("5", json!({ "version": 1, "input": "x^2 + 1", "claim": { "field_roots": [] } })), "missing"),
        (reducible_modulus, "field: modulus"),
        (missing, "do not add up"),
        (repeated, "two boxes meet"),
        (hidden, "wrong list"),
    ] {
        assert!(failure(&file).to_string().contains(cause), "{file}: {}", failure(&file));
    }
}

#[test]
fn a_short_file_cannot_ask_for_endless_work() {
    let changed = |path: &str, value: Value| {
        let mut file = sample("lattice");
        *file.pointer_mut(&format!("/claim/irreducible/lattice/{path}")).unwrap() = value;
        file
    };
    let factors = json!([{ "factor": "x + 3", "multiplicity": 1u64 << 40, "proof": "linear" }]);
    let sparse = json!({ "factorization": { "unit": "1", "factors": factors } });
    for file in [
        changed("exponent", u32::MAX.into()),
        changed("conditions/0/log2_radius", i32::MIN.into()),
        irreducible("x^18446744073709551615 + 2", json!({ "cyclotomic": 3 })),
        irreducible("x^100000 + 2", json!({ "degrees": [{ "polygon": { "prime": "2", "shift": i32::MAX } }] })),
        over("2305843009213693951", irreducible("x^1000000 + x + 1", "rabin".into())),
        json!({ "version": 1, "input": "x^1099511627776", "claim": sparse }),
    ] {
        let limits = crate::Limits { expansion_bytes: 1 << 24, ..Default::default() };
        let verdict = verify(file.to_string().as_bytes(), &Context::new().with_limits(limits));
        assert_eq!(verdict.unwrap_err().kind(), ErrorKind::Limit, "{file}");
    }
}

#[test]
fn random_products_are_certified() {
    let (rng, cx) = (&mut rng(9), &Context::new());
    // Even polynomials, and these sums of roots, tend to need the lattice.
    for round in 0..40 {
        let [a, b, c] = [(); 3].map(|()| rng.random_range(1..40));
        let text = format!(
            "(({c}*x + {round})^4 - 2*{}*({c}*x + {round})^2 + ({})^2)*({a}*x^6 - {b}*x^2 + {c}^2)",
            a + b,
            a - b
        );
        let input = &text.parse::<MPoly<Rationals>>().unwrap();
        let prover = Prover { input, generator: "a", cx };
        assert_eq!(prover.factorization(input.factor().unwrap().factors()).unwrap().unproven(), [""; 0], "{text}");
    }
}

#[test]
fn repeated_roots_over_the_gaussian_numbers_are_certified() {
    let (cx, g) = (&Context::new(), "(x^21 + 3*x^17 - x^6 + (x - 2)^12)");
    let [re, im] = [format!("{g}*(x^2 - 1)"), format!("{g}*2*x")].map(|part| part.parse::<Poly<Rationals>>().unwrap());
    let input = &format!("{g}*(x + I)^2").parse::<MPoly<Rationals>>().unwrap();
    let certificate = Prover { input, generator: "a", cx }.roots(&re.gaussian_roots(&im, 5, cx).unwrap(), false);
    assert!(is_valid(certificate.unwrap().json().as_bytes()));
}

#[test]
fn the_search_finds_no_proof_of_a_false_claim() {
    let prover = Prover { input: &"x^4 + 4".parse::<MPoly<Rationals>>().unwrap(), generator: "a", cx: &Context::new() };
    assert_eq!(prover.irreducible().unwrap().unproven(), ["x^4 + 4 is irreducible"]);
}
