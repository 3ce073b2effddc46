//! The signatures that are kept for good. Lines are only ever added here.

use std::cmp::Ordering;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::{Range, RangeInclusive};
use std::str::FromStr;
use std::time::Duration;

use scinde::*;

/// Compiles only if, for each type and its bounds, the methods have these signatures.
macro_rules! kept {
    ($([$($bounds:tt)*] $type:ty { $($name:ident($($argument:ty),*) $(-> $result:ty)?;)* })*) => {$(
        const _: () = {
            #[allow(dead_code)]
            trait Kept {
                fn check();
            }

            impl<$($bounds)*> Kept for $type {
                fn check() {
                    $(let _: fn($($argument),*) $(-> $result)? = Self::$name;)*
                }
            }
        };
    )*};
}

kept! {
    [] Antiderivative {
        to_fraction(&Self, &Context) -> Result<Option<Fraction<Rationals>>>;
    }
    [] Bound {
        lower(&Self) -> Option<&Rational>;
        quantity(&Self) -> &'static str;
        rule(&Self) -> Option<&'static str>;
        upper(&Self) -> Option<&Rational>;
    }
    [] Canceller {
        cancel(&Self);
    }
    [] Certificate {
        complex_roots(&Poly<Rationals>, usize, &Context) -> Result<Self>;
        factorization(&MPoly<Rationals>, &Context) -> Result<Self>;
        integer_factorization(&IntegerFactorization, &Context) -> Result<Self>;
        irreducibility(&MPoly<Rationals>, &Context) -> Result<Self>;
        json(&Self) -> &str;
        primality(&Integer, &Context) -> Result<Self>;
        real_roots(&Poly<Rationals>, usize, &Context) -> Result<Self>;
        roots(&Poly<FiniteField>, &Context) -> Result<Self>;
        statement(&Self) -> &str;
        unproven(&Self) -> &[String];
        verify(&str, &Context) -> Result<Self>;
    }
    [] Code {
        all_cyclic(FiniteField, usize, &Context) -> Result<Vec<Self>>;
        bch(FiniteField, usize, usize, usize, &Context) -> Result<Self>;
        check_matrix(&Self, &Context) -> Result<Matrix<FiniteField>>;
        cyclic(usize, &Poly<FiniteField>, &Context) -> Result<Self>;
        decode(&Self, &[u8], &[usize], &Context) -> Result<Vec<u8>>;
        dimension(&Self) -> usize;
        dual(&Self, &Context) -> Result<Self>;
        encode(&Self, &[u8], &Context) -> Result<Vec<u8>>;
        extend(&Self, &Context) -> Result<Self>;
        field(&Self) -> &FiniteField;
        from_check_matrix(&Matrix<FiniteField>, &Context) -> Result<Self>;
        from_generator_matrix(&Matrix<FiniteField>, &Context) -> Result<Self>;
        generator_matrix(&Self, &Context) -> Result<Matrix<FiniteField>>;
        generator_polynomial(&Self) -> Option<&Poly<FiniteField>>;
        hamming(FiniteField, usize, &Context) -> Result<Self>;
        length(&Self) -> usize;
        minimum_distance(&Self, &Context) -> Result<RangeInclusive<usize>>;
        reed_solomon(FiniteField, usize, usize, usize, &Context) -> Result<Self>;
        shorten(&Self, usize, &Context) -> Result<Self>;
        syndrome(&Self, &[u8], &Context) -> Result<Vec<u8>>;
        systematic(&Self, &Context) -> Result<Self>;
    }
    [] Context {
        canceller(&Self) -> Canceller;
        limits(&Self) -> &Limits;
        new() -> Self;
        progress(&Self) -> Option<Progress>;
        with_limits(Self, Limits) -> Self;
        with_seed(Self, u64) -> Self;
        with_threads(Self, usize) -> Self;
        with_timeout(Self, Duration) -> Self;
    }
    [] Error {
        kind(&Self) -> ErrorKind;
        span(&Self) -> Option<Range<usize>>;
    }
    [R: CoefficientRing] Factorization<R> {
        display(&Self) -> Formatted<'_, Self>;
    }
    [R: Ring] Factorization<R> {
        factors(&Self) -> &[(Poly<R>, usize)];
        into_factors(Self) -> Vec<(Poly<R>, usize)>;
        ring(&Self) -> &R;
        unit(&Self) -> &R::Elem;
    }
    [] FiniteField {
        coordinates(&Self, &FieldElement) -> Vec<Integer>;
        conway_polynomial(&Self, usize, &Context) -> Result<Poly<Self>>;
        count_irreducible(&Self, usize, &Context) -> Result<Integer>;
        count_primitive(&Self, usize, &Context) -> Result<Integer>;
        defining_polynomial(&Self) -> Poly<Self>;
        degree(&Self) -> usize;
        discrete_log(&Self, &FieldElement, &FieldElement, &Context) -> Result<Integer>;
        element_order(&Self, &FieldElement, &Context) -> Result<Integer>;
        extension(&Poly<Self>) -> Result<Self>;
        extension_with(&Poly<Self>, &Context) -> Result<Self>;
        from_coordinates(&Self, Vec<u8>) -> FieldElement;
        from_symbols(&Self, &[u8]) -> Result<Vec<FieldElement>>;
        generator(&Self) -> FieldElement;
        is_proven(&Self) -> bool;
        least_irreducible(&Self, usize, &Context) -> Result<Poly<Self>>;
        least_primitive(&Self, usize, &Context) -> Result<Poly<Self>>;
        minimal_polynomial(&Self, &FieldElement, &Context) -> Result<Poly<Self>>;
        norm(&Self, &FieldElement, &Context) -> Result<FieldElement>;
        normal_basis(&Self, &Context) -> Result<Vec<FieldElement>>;
        nth_roots(&Self, &FieldElement, &Integer, &Context) -> Result<Vec<FieldElement>>;
        order(&Self) -> Integer;
        pow(&Self, &FieldElement, &Integer, &Context) -> Result<FieldElement>;
        prime(u8) -> Result<Self>;
        prime_field(&Self) -> Self;
        prime_power(u8, usize) -> Result<Self>;
        prime_power_with(u8, usize, &Context) -> Result<Self>;
        prime_with(u8, &Context) -> Result<Self>;
        primitive_element(&Self, &Context) -> Result<FieldElement>;
        random_irreducible(&Self, usize, &Context) -> Result<Poly<Self>>;
        random_primitive(&Self, usize, &Context) -> Result<Poly<Self>>;
        to_symbols(&Self, &[FieldElement]) -> Result<Vec<u8>>;
        to_element(&Self, &Integer) -> Result<FieldElement>;
        to_integer(&Self, &FieldElement) -> Integer;
        trace(&Self, &FieldElement, &Context) -> Result<FieldElement>;
    }
    [R: CoefficientField] Fraction<R> {
        add(&Self, &Self, &Context) -> Result<Self>;
        apart(&Self, &Context) -> Result<PartialFractions<R>>;
        denominator(&Self) -> &MPoly<R>;
        derivative(&Self, &str, &Context) -> Result<Self>;
        div(&Self, &Self, &Context) -> Result<Self>;
        factor(&Self, &Context) -> Result<FractionFactorization<R>>;
        inverse(&Self, &Context) -> Result<Self>;
        is_polynomial(&Self) -> bool;
        is_zero(&Self) -> bool;
        mul(&Self, &Self, &Context) -> Result<Self>;
        new(&MPoly<R>, &MPoly<R>, &Context) -> Result<Self>;
        numerator(&Self) -> &MPoly<R>;
        occurring_variables(&Self) -> Vec<&str>;
        parse_with(R, &str, &Context) -> Result<Self>;
        pow(&Self, &Integer, &Context) -> Result<Self>;
        sub(&Self, &Self, &Context) -> Result<Self>;
        substitute(&Self, &str, &Self, &Context) -> Result<Self>;
    }
    [] Fraction<Rationals> {
        antiderivative(&Self, &Context) -> Result<Antiderivative>;
        complex_apart(&Self, usize, &Context) -> Result<SplitFractions>;
        integral(&Self, &Endpoint, &Endpoint, usize, &Context) -> Result<Integral>;
        real_apart(&Self, usize, &Context) -> Result<SplitFractions>;
    }
    [R: CoefficientRing] FractionFactorization<R> {
        factors(&Self) -> &[(MPoly<R>, i64)];
        ring(&Self) -> &R;
        unit(&Self) -> &R::Elem;
    }
    [] Integer {
        abs(&Self) -> Self;
        bits(&Self) -> usize;
        carmichael(&Self, &Context) -> Result<Self>;
        chinese_remainder(&[(Self, Self)], &Context) -> Result<(Self, Self)>;
        digits(&Self, &Self, &Context) -> Result<Vec<Self>>;
        discrete_log(&Self, &Self, &Self, &Context) -> Result<Self>;
        div_rem(&Self, &Self) -> Result<(Self, Self)>;
        divisors(&Self, &Context) -> Result<Vec<Self>>;
        extended_gcd(&Self, &Self) -> [Self; 3];
        factor(&Self) -> Result<IntegerFactorization>;
        factor_by(&Self, IntegerFactorMethod, &Context) -> Result<IntegerFactorization>;
        factor_partially(&Self, Option<IntegerFactorMethod>, &Context) -> Result<IntegerFactorization>;
        factor_with(&Self, &Context) -> Result<IntegerFactorization>;
        fibonacci(&Self, &Context) -> Result<Self>;
        from_digits(&[Self], &Self, &Context) -> Result<Self>;
        from_limbs(bool, &[u64]) -> Self;
        gcd(&Self, &Self) -> Self;
        inverse_mod(&Self, &Self) -> Result<Self>;
        is_mersenne_exponent(&Self, &Context) -> Result<bool>;
        is_negative(&Self) -> bool;
        is_one(&Self) -> bool;
        is_probable_prime(&Self) -> bool;
        is_zero(&Self) -> bool;
        jacobi(&Self, &Self) -> Result<i8>;
        lcm(&Self, &Self) -> Self;
        limbs(&Self) -> &[u64];
        moebius(&Self, &Context) -> Result<i8>;
        multiplicative_order(&Self, &Self, &Context) -> Result<Self>;
        next_prime(&Self, &Context) -> Result<Self>;
        nth_roots_mod(&Self, &Self, &Self, &Context) -> Result<Vec<Self>>;
        perfect_power(&Self, &Context) -> Result<(Self, usize)>;
        pow(&Self, &Self, &Context) -> Result<Self>;
        pow_mod(&Self, &Self, &Self, &Context) -> Result<Self>;
        primality(&Self, &Context) -> Result<Primality>;
        primality_by(&Self, PrimalityMethod, &Context) -> Result<Primality>;
        primitive_root(&Self, &Context) -> Result<Self>;
        totient(&Self, &Context) -> Result<Self>;
        unit_group(&Self, &Context) -> Result<Vec<Self>>;
    }
    [] IntegerFactorization {
        factors(&Self) -> &[(Integer, usize, FactorStatus)];
        stopped_by(&Self) -> Option<&Error>;
        unit(&Self) -> &Integer;
    }
    [] Integral {
        antiderivative(&Self) -> &Antiderivative;
        bounds(&Self) -> [Rational; 2];
        decimal_bounds(&Self) -> [String; 2];
        exact(&Self) -> Option<&Rational>;
        has_digits(&Self) -> bool;
    }
    [] Intersection {
        coordinates(&Self) -> &[Root; 2];
        is_real(&Self) -> bool;
        multiplicity(&Self) -> usize;
    }
    [R: Ring] Irreducibility<R> {
        is_irreducible(&Self) -> bool;
    }
    [R: CoefficientRing] MFactorization<R> {
        display(&Self) -> Formatted<'_, Self>;
        factors(&Self) -> &[(MPoly<R>, usize)];
        into_factors(Self) -> Vec<(MPoly<R>, usize)>;
        ring(&Self) -> &R;
        unit(&Self) -> &R::Elem;
    }
    [R: CoefficientField] MPoly<R> {
        implicitize(&Fraction<R>, &Fraction<R>, &str, &Context) -> Result<Self>;
    }
    [R: CoefficientRing] MPoly<R> {
        add(&Self, &Self, &Context) -> Result<Self>;
        coefficients(&Self) -> &[R::Elem];
        coefficients_in(&Self, &str) -> Vec<(u64, Self)>;
        content(&Self) -> R::Elem;
        content_in(&Self, &str, &Context) -> Result<Self>;
        derivative(&Self, &str) -> Self;
        determinant(R, &[Vec<Self>], &Context) -> Result<Self>;
        discriminant(&Self, &str, &Context) -> Result<Self>;
        display(&Self) -> Formatted<'_, Self>;
        exact_quotient(&Self, &Self, &Context) -> Result<Option<Self>>;
        factor(&Self) -> Result<MFactorization<R>>;
        factor_by(&Self, FactorMethod, &Context) -> Result<MFactorization<R>>;
        factor_with(&Self, &Context) -> Result<MFactorization<R>>;
        from_poly(Poly<R>, &str) -> Self;
        gcd(&Self, &Self, &Context) -> Result<Self>;
        is_zero(&Self) -> bool;
        lcm(&Self, &Self, &Context) -> Result<Self>;
        mul(&Self, &Self, &Context) -> Result<Self>;
        occurring_variables(&Self) -> Vec<&str>;
        parse_with(R, &str, &Context) -> Result<Self>;
        pow(&Self, &Integer, &Context) -> Result<Self>;
        resultant(&Self, &Self, &str, &Context) -> Result<Self>;
        ring(&Self) -> &R;
        squarefree(&Self) -> Result<MFactorization<R>>;
        squarefree_with(&Self, &Context) -> Result<MFactorization<R>>;
        sub(&Self, &Self, &Context) -> Result<Self>;
        substitute(&Self, &str, &Self, &Context) -> Result<Self>;
        to_constant(&Self) -> Option<R::Elem>;
        to_poly(&Self, &Context) -> Result<Poly<R>>;
        total_degree(&Self) -> Option<u128>;
    }
    [] AbsoluteFactorization {
        display(&Self) -> Formatted<'_, Self>;
        factors(&Self) -> &[(MPoly<NumberField>, usize)];
        generator(&Self) -> &str;
        into_factors(Self) -> Vec<(MPoly<NumberField>, usize)>;
        unit(&Self) -> &Rational;
    }
    [] MPoly<Rationals> {
        absolute_factors(&Self, &Context) -> Result<AbsoluteFactorization>;
        solve(&Self, &Self, [&str; 2], usize, &Context) -> Result<Vec<Intersection>>;
    }
    [] Matrix<Integers> {
        closest_vector(&Self, &[Rational], &Context) -> Result<Vec<Integer>>;
        hermite_decomposition(&Self, &Context) -> Result<[Self; 2]>;
        hermite_form(&Self, &Context) -> Result<Self>;
        lll(&Self, &LllOptions, &Context) -> Result<ReducedBasis>;
        lll_gram(&Self, &LllOptions, &Context) -> Result<ReducedBasis>;
        shortest_vector(&Self, &Context) -> Result<Vec<Integer>>;
        smith_decomposition(&Self, &Context) -> Result<[Self; 3]>;
        smith_form(&Self, &Context) -> Result<Self>;
    }
    [R: CoefficientField] Matrix<R> {
        image(&Self, &Context) -> Result<Self>;
        inverse(&Self, &Context) -> Result<Self>;
        kernel(&Self, &Context) -> Result<Self>;
        rref(&Self, &Context) -> Result<Self>;
        solve(&Self, &[R::Elem], &Context) -> Result<SolutionSet<R>>;
    }
    [R: CoefficientRing] Matrix<R> {
        characteristic_polynomial(&Self, &Context) -> Result<Poly<R>>;
        determinant(&Self, &Context) -> Result<R::Elem>;
        mul(&Self, &Self, &Context) -> Result<Self>;
        pow(&Self, &Integer, &Context) -> Result<Self>;
        rank(&Self, &Context) -> Result<usize>;
    }
    [R: Ring] Matrix<R> {
        add(&Self, &Self, &Context) -> Result<Self>;
        column_count(&Self) -> usize;
        from_integers(R, Vec<Vec<u8>>) -> Result<Self>;
        get(&Self, usize, usize) -> Option<&R::Elem>;
        identity(R, usize, &Context) -> Result<Self>;
        new(R, Vec<Vec<R::Elem>>) -> Result<Self>;
        ring(&Self) -> &R;
        row_count(&Self) -> usize;
        sub(&Self, &Self, &Context) -> Result<Self>;
        transpose(&Self) -> Self;
    }
    [] Matrix<Rationals> {
        gram_schmidt(&Self, &Context) -> Result<Self>;
    }
    [R: Ring] PartialFractions<R> {
        polynomial(&Self) -> &Poly<R>;
        terms(&Self) -> &[PartialTerm<R>];
    }
    [R: Ring] PartialTerm<R> {
        factor(&Self) -> &Poly<R>;
        numerator(&Self) -> &Poly<R>;
        power(&Self) -> usize;
    }
    [] Poly<FiniteField> {
        berlekamp_matrix(&Self, &Context) -> Result<Matrix<FiniteField>>;
        distinct_degree_parts(&Self, &Context) -> Result<Vec<(Self, usize)>>;
        is_primitive(&Self, &Context) -> Result<bool>;
        period(&Self, &Context) -> Result<Integer>;
        roots(&Self) -> Result<Vec<(FieldElement, usize)>>;
        roots_with(&Self, &Context) -> Result<Vec<(FieldElement, usize)>>;
    }
    [] Poly<Integers> {
        chebyshev_t(usize, &Context) -> Result<Self>;
        chebyshev_u(usize, &Context) -> Result<Self>;
        cyclotomic(usize, &Context) -> Result<Self>;
        hensel_lift(&Self, &[Self], &Integer, usize, &Context) -> Result<Vec<Self>>;
        lift_root(&Self, &Integer, &Integer, usize, &Context) -> Result<Integer>;
        small_roots(&Self, &Integer, &Integer, &Rational, &Context) -> Result<Vec<Integer>>;
        swinnerton_dyer(usize, &Context) -> Result<Self>;
    }
    [] Poly<Rationals> {
        newton_polygon(&Self, &Integer, &Context) -> Result<Vec<(usize, i64)>>;
        p_adic_factors(&Self, &Integer, usize, &Context) -> Result<Factorization<Rationals>>;
        p_adic_roots(&Self, &Integer, usize, &Context) -> Result<Vec<(Rational, usize)>>;
    }
    [] Poly<Rationals> { splitting_field(&Self, &Context) -> Result<NumberField>; }
    [] NumberField { defining_polynomial(&Self, &Context) -> Result<Poly<Rationals>>; }
    [] IntegersModulo {
        from_factors(Vec<Integer>) -> Result<Self>;
        new(Integer) -> Result<Self>;
    }
    [] Poly<IntegersModulo> {
        extended_gcd_mod(&Self, &Self, &Context) -> Result<[Self; 3]>;
        period_mod(&Self, &Context) -> Result<Integer>;
        roots_mod(&Self, &Context) -> Result<ModularRoots>;
    }
    [] Matrix<IntegersModulo> {
        inverse_mod(&Self, &Context) -> Result<Self>;
        solve_mod(&Self, &[Integer], &Context) -> Result<SolutionSet<IntegersModulo>>;
    }
    [] ModularRoots {
        classes(&Self, &Context) -> Result<Vec<(Integer, Integer)>>;
        conditions(&Self) -> &[Vec<(Integer, Integer)>];
        count(&Self) -> Integer;
        to_vec(&Self, &Context) -> Result<Vec<Integer>>;
    }
    [R: CoefficientField] Poly<R> {
        berlekamp_massey(R, &[R::Elem], &Context) -> Result<Self>;
        chinese_remainder(&[(Self, Self)], &Context) -> Result<(Self, Self)>;
        extended_gcd(&Self, &Self, &Context) -> Result<[Self; 3]>;
        hermite_interpolate(R, &[(R::Elem, Vec<R::Elem>)], &Context) -> Result<Self>;
        interpolate(R, &[(R::Elem, R::Elem)], &Context) -> Result<Self>;
        inverse_dft(R, &[R::Elem], &R::Elem, &Context) -> Result<Self>;
        power_sums(&Self, usize, &Context) -> Result<Vec<R::Elem>>;
    }
    [R: CoefficientRing] Poly<R> {
        compose(&Self, &Self, &Context) -> Result<Self>;
        composed_product(&Self, &Self, &Context) -> Result<Self>;
        composed_sum(&Self, &Self, &Context) -> Result<Self>;
        content(&Self) -> R::Elem;
        derivative(&Self) -> Self;
        determinant(R, &[Vec<Self>], &Context) -> Result<Self>;
        dft(&Self, &R::Elem, usize, &Context) -> Result<Vec<R::Elem>>;
        discriminant(&Self, &Context) -> Result<R::Elem>;
        display(&Self) -> Formatted<'_, Self>;
        div_rem(&Self, &Self, &Context) -> Result<(Self, Self)>;
        evaluate(&Self, &R::Elem, &Context) -> Result<R::Elem>;
        evaluate_many(&Self, &[R::Elem], &Context) -> Result<Vec<R::Elem>>;
        factor(&Self) -> Result<Factorization<R>>;
        factor_by(&Self, FactorMethod, &Context) -> Result<Factorization<R>>;
        factor_with(&Self, &Context) -> Result<Factorization<R>>;
        gcd(&Self, &Self, &Context) -> Result<Self>;
        graeffe(&Self, &Context) -> Result<Self>;
        irreducibility(&Self) -> Result<Irreducibility<R>>;
        irreducibility_with(&Self, &Context) -> Result<Irreducibility<R>>;
        lcm(&Self, &Self, &Context) -> Result<Self>;
        parse_with(R, &str, &Context) -> Result<Self>;
        primitive_part(&Self) -> Self;
        pseudo_div_rem(&Self, &Self, &Context) -> Result<(Self, Self)>;
        resultant(&Self, &Self, &Context) -> Result<R::Elem>;
        shift(&Self, &R::Elem, &Context) -> Result<Self>;
        squarefree(&Self) -> Result<Factorization<R>>;
        squarefree_by(&Self, SquarefreeMethod, &Context) -> Result<Factorization<R>>;
        squarefree_with(&Self, &Context) -> Result<Factorization<R>>;
        subresultants(&Self, &Self, &Context) -> Result<Vec<Self>>;
        sylvester_matrix(&Self, &Self, &Context) -> Result<Matrix<R>>;
    }
    [R: Ring] Poly<R> {
        checked_add(&Self, &Self) -> Result<Self>;
        checked_mul(&Self, &Self) -> Result<Self>;
        checked_sub(&Self, &Self) -> Result<Self>;
        coefficients(&Self) -> &[R::Elem];
        degree(&Self) -> Option<usize>;
        from_integers(R, Vec<u8>) -> Self;
        into_coefficients(Self) -> Vec<R::Elem>;
        is_zero(&Self) -> bool;
        new(R, Vec<R::Elem>) -> Self;
        ring(&Self) -> &R;
    }
    [R: Ring<Elem: Into<Rational>>] Poly<R> {
        bounds(&Self, usize, &Context) -> Result<Vec<Bound>>;
        budan_fourier(&Self, &Endpoint, &Endpoint, &Context) -> Result<usize>;
        complex_roots(&Self, usize, &Context) -> Result<Vec<Root>>;
        count_real_roots(&Self, &Endpoint, &Endpoint, &Context) -> Result<usize>;
        gaussian_roots(&Self, &Self, usize, &Context) -> Result<Vec<Root>>;
        half_plane_counts(&Self, &Context) -> Result<[usize; 3]>;
        hurwitz_determinants(&Self, &Context) -> Result<Vec<Rational>>;
        is_stable(&Self, &Context) -> Result<bool>;
        mahler_measure(&Self, usize, &Context) -> Result<Bound>;
        real_roots(&Self, usize, &Context) -> Result<Vec<Root>>;
        real_roots_by(&Self, IsolationMethod, usize, &Context) -> Result<Vec<Root>>;
        sturm_sequence(&Self, &Context) -> Result<Vec<Poly<Rationals>>>;
    }
    [] Primality {
        divisor(&Self) -> Option<&Integer>;
        is_prime(&Self) -> bool;
        is_proven(&Self) -> bool;
        reason(&Self) -> String;
        witness(&Self) -> Option<&Integer>;
    }
    [] Rational {
        continued_fraction(&Self, &Context) -> Result<Vec<Integer>>;
        denominator(&Self) -> &Integer;
        inverse(&Self) -> Result<Self>;
        is_integer(&Self) -> bool;
        is_zero(&Self) -> bool;
        new(u8, u8) -> Result<Self>;
        numerator(&Self) -> &Integer;
        reconstruct(&Integer, &Integer, &Context) -> Result<Self>;
    }
    [] ReducedBasis {
        basis(&Self) -> &Matrix<Integers>;
        transform(&Self) -> Option<&Matrix<Integers>>;
    }
    [] Root {
        compare(&Self, &Self, &Context) -> Result<Ordering>;
        decimal_box(&Self) -> [[String; 2]; 2];
        exact(&Self) -> Option<&Rational>;
        im(&Self) -> [Rational; 2];
        is_real(&Self) -> bool;
        multiplicity(&Self) -> usize;
        re(&Self) -> [Rational; 2];
        refine(&mut Self, usize, &Context) -> Result<()>;
        to_f64(&Self) -> (f64, f64);
    }
    [R: Ring] SolutionSet<R> {
        kernel(&Self) -> &Matrix<R>;
        particular(&Self) -> &[R::Elem];
    }
    [] SplitFractions {
        is_exact(&Self) -> bool;
        polynomial(&Self) -> &Poly<Rationals>;
    }
    [] NumberField {
        new(&Poly<Rationals>) -> Result<Self>;
        new_with(&Poly<Rationals>, &Context) -> Result<Self>;
        generated_by(&[Algebraic], &Context) -> Result<Self>;
        degree(&Self) -> usize;
        is_embedded(&Self) -> bool;
        generators(&Self) -> Vec<NumberFieldElement>;
        coordinates(&Self, &NumberFieldElement) -> Vec<Rational>;
        locate(&Self, &Algebraic, &Context) -> Result<Option<NumberFieldElement>>;
        minimal_polynomial(&Self, &NumberFieldElement, &Context) -> Result<Poly<Rationals>>;
        trace(&Self, &NumberFieldElement, &Context) -> Result<Rational>;
        norm(&Self, &NumberFieldElement, &Context) -> Result<Rational>;
    }
    [] Algebraic {
        new(&NumberField, &NumberFieldElement) -> Result<Self>;
        parse_with(&str, &Context) -> Result<Self>;
        imaginary_unit() -> Self;
        root(&Poly<Rationals>, usize, &Context) -> Result<Self>;
        cos_pi(&Rational, &Context) -> Result<Self>;
        sin_pi(&Rational, &Context) -> Result<Self>;
        field(&Self) -> &NumberField;
        element(&Self) -> &NumberFieldElement;
        is_zero(&Self) -> bool;
        is_real(&Self, &Context) -> Result<bool>;
        to_rational(&Self) -> Option<Rational>;
        to_root(&Self, usize, &Context) -> Result<Root>;
        add(&Self, &Self, &Context) -> Result<Self>;
        sub(&Self, &Self, &Context) -> Result<Self>;
        mul(&Self, &Self, &Context) -> Result<Self>;
        div(&Self, &Self, &Context) -> Result<Self>;
        pow(&Self, &Rational, &Context) -> Result<Self>;
        sqrt(&Self, &Context) -> Result<Self>;
        conjugate(&Self, &Context) -> Result<Self>;
        parts(&Self, &Context) -> Result<[Self; 2]>;
        equals(&Self, &Self, &Context) -> Result<bool>;
        compare(&Self, &Self, &Context) -> Result<Ordering>;
        minimal_polynomial(&Self, &Context) -> Result<Poly<Integers>>;
    }
    [] Poly<NumberField> {
        embedded_roots(&Self, usize, &Context) -> Result<Vec<Root>>;
        embedded_real_roots(&Self, usize, &Context) -> Result<Vec<Root>>;
        real_factors(&Self, usize, &Context) -> Result<SplitFactorization>;
        complex_factors(&Self, usize, &Context) -> Result<SplitFactorization>;
    }
    [] MPoly<NumberField> { parse_algebraic(&str, &Context) -> Result<Self>; }
    [] Poly<Rationals> { closed_forms(&Self, &[Root], &Context) -> Result<Vec<Option<ClosedForm>>>; }
    [] Integral { closed_form(&Self, &Context) -> Result<Option<ClosedForm>>; }
    [] ClosedForm { to_algebraic(&Self, &Context) -> Result<Algebraic>; }
    [] SplitFactorization { unit(&Self) -> &Algebraic; is_exact(&Self) -> bool; }
}

#[test]
#[allow(clippy::type_complexity)]
fn parameters_keep_their_signatures() {
    type Element = FunctionFieldElement;
    type Formula = Result<(ClosedForm, Conditions)>;
    let _: fn(&Rationals, [&'static str; 1], &Context) -> Result<FunctionField> = FunctionField::new;
    let _: fn(&FunctionField, &Fraction<FiniteField>) -> Result<Element> = FunctionField::embed;
    let _: fn(&FunctionField, &Element) -> Result<Fraction<NumberField>> = FunctionField::to_fraction;
    let _: fn(&FunctionField, &Element, &str) -> Result<Poly<FunctionField>> = FunctionField::polynomial;
    let _: fn(&FunctionField) -> Result<()> = FunctionField::check;
    let _: fn(&FunctionField) -> Conditions = Conditions::new;
    let _: fn(&Conditions) -> Result<Vec<Element>> = Conditions::nonzero;
    let _: fn(&Conditions) -> &[Element] = Conditions::positive;
    let _: fn(&mut Conditions, &[Element]) = Conditions::keep_defined;
    let _: fn(&mut Conditions, &Element) -> Result<()> = Conditions::keep_nonzero;
    let _: [fn(&mut Conditions, &Matrix<FunctionField>) -> Result<()>; 2] =
        [Conditions::keep_rank, Conditions::keep_pivots];
    let _: [fn(&Fraction<Rationals>, &str, &Context) -> Formula; 2] = [Fraction::apart_in, Fraction::antiderivative_in];
}

/// Compiles only if the types have these traits.
macro_rules! implement {
    ($([$($bounds:tt)*] $($type:ty),*;)*) => {$(
        const _: () = {
            const fn check<T: Clone + Debug + Send + Sync + 'static + $($bounds)*>() {}
            $(check::<$type>();)*
        };
    )*};
}

implement! {
    [Eq + Hash + Display + FromStr]
        Integer, Rational, Poly<Rationals>, MPoly<Rationals>, Fraction<Rationals>,
        FactorMethod, SquarefreeMethod, IntegerFactorMethod, PrimalityMethod, IsolationMethod;
    [Eq + Hash + Display] FiniteField, Poly<FiniteField>, MPoly<Integers>, Fraction<FiniteField>, Matrix<FiniteField>;
    [Eq + Hash + Display] IntegersModulo, Poly<IntegersModulo>, MPoly<IntegersModulo>, Matrix<IntegersModulo>;
    [Eq] ModularRoots;
    [Ord + Hash] Integer, Rational, FieldElement, Endpoint;
    [Copy + Eq + Hash] Integers, Rationals, ErrorKind, FactorStatus;
    [Eq + Display]
        Factorization<FiniteField>, MFactorization<FiniteField>, IntegerFactorization, Primality, Reason,
        PartialFractions<FiniteField>;
    [Eq] Irreducibility<FiniteField>, SolutionSet<FiniteField>, ReducedBasis, Bound, Certificate, Progress;
    [Eq + Default] Limits, LllOptions;
    [Display] Root, Code, Antiderivative, Integral, SplitFractions;
    [Eq + Hash] NumberField, NumberFieldElement, Poly<NumberField>;
    [Display] Algebraic, ClosedForm, SplitFactorization;
    [Eq + std::error::Error] Error;
    [Eq] FunctionField, Poly<FunctionField>, Matrix<FunctionField>;
    [Ord + Hash + Display] FunctionFieldElement;
    [] Conditions;
    [] Context, Canceller, Intersection;
}
