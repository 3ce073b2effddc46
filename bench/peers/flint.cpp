// Usage: flint-peer JOB MODULUS BITS [EXTENSION], or flint-peer --version. Reads one problem a line: integers apart by
// spaces, or for the sparse jobs expressions in x0, x1, ... apart by `;`. The process is short-lived, so nothing is freed.
#include <gmp.h>

#include <flint/acb.h>
#include <flint/arb_fmpz_poly.h>
#include <flint/fmpz.h>
#include <flint/fmpz_factor.h>
#include <flint/fmpz_lll.h>
#include <flint/fmpz_mat.h>
#include <flint/fmpz_mod.h>
#include <flint/fmpz_mod_poly.h>
#include <flint/fmpz_mod_poly_factor.h>
#include <flint/fmpz_mpoly.h>
#include <flint/fmpz_mpoly_factor.h>
#include <flint/fmpz_mpoly_q.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>
#include <flint/fq_default.h>
#include <flint/fq_default_poly.h>
#include <flint/fq_default_poly_factor.h>
#include <flint/nmod_mpoly.h>
#include <flint/nmod_mpoly_factor.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>

#include <algorithm>
#include <sstream>

#include "stopwatch.h"

static Stopwatch stopwatch;
static slong precision;

static std::vector<fmpz> integers(const std::string &line) {
    std::vector<fmpz> values;
    std::istringstream words(line);
    for (std::string word; words >> word;) fmpz_set_str(&values.emplace_back(0), word.c_str(), 10);
    return values;
}

static fmpz_poly_struct polynomial(const fmpz *coefficients, size_t length) {
    fmpz_poly_struct f;
    fmpz_poly_init(&f);
    for (size_t i = length; i-- > 0;) fmpz_poly_set_coeff_fmpz(&f, i, coefficients + i);
    return f;
}

static void factor_over_integers(const fmpz_poly_t f) {
    fmpz_poly_factor_t factors;
    fmpz_poly_factor_init(factors);
    stopwatch.time([&] { return fmpz_poly_factor(factors, f), factors->num; });
}

static void factor_modulo_word(const fmpz_poly_t f, ulong p, bool roots_only) {
    nmod_poly_t image;
    nmod_poly_factor_t factors;
    nmod_poly_init(image, p);
    fmpz_poly_get_nmod_poly(image, f);
    nmod_poly_factor_init(factors);
    if (roots_only) return stopwatch.time([&] { return nmod_poly_roots(factors, image, 1), factors->num; });
    stopwatch.time([&] { return nmod_poly_factor(factors, image), factors->num; });
}

static void factor_modulo(const fmpz_poly_t f, const fmpz_mod_ctx_t field, bool roots_only) {
    fmpz_mod_poly_t image;
    fmpz_mod_poly_factor_t factors;
    fmpz_mod_poly_init(image, field);
    fmpz_mod_poly_set_fmpz_poly(image, f, field);
    fmpz_mod_poly_factor_init(factors, field);
    if (roots_only) return stopwatch.time([&] { return fmpz_mod_poly_roots(factors, image, 1, field), factors->num; });
    stopwatch.time([&] { return fmpz_mod_poly_factor(factors, image, field), factors->num; });
}

// Each coefficient is as many coordinates as the extension's degree.
static void factor_over_extension(const std::vector<fmpz> &coordinates, const fmpz_mod_ctx_t base, const char *extension) {
    const auto defining = integers(extension);
    const auto lifted = polynomial(defining.data(), defining.size());
    const size_t degree = defining.size() - 1;
    fmpz_mod_poly_t modulus;
    fmpz_mod_poly_init(modulus, base);
    fmpz_mod_poly_set_fmpz_poly(modulus, &lifted, base);
    fq_default_ctx_t field;
    fq_default_ctx_init_modulus(field, modulus, const_cast<fmpz_mod_ctx_struct *>(base), "a");
    fq_default_t element;
    fq_default_poly_t f;
    fq_default_poly_factor_t factors;
    fq_default_init(element, field);
    fq_default_poly_init(f, field);
    fq_default_poly_factor_init(factors, field);
    for (size_t i = 0; i < coordinates.size() / degree; i++) {
        const auto coefficient = polynomial(&coordinates[i * degree], degree);
        fq_default_set_fmpz_poly(element, &coefficient, field);
        fq_default_poly_set_coeff(f, i, element, field);
    }
    stopwatch.time([&] { return fq_default_poly_factor(factors, element, f, field), fq_default_poly_factor_length(factors, field); });
}

static void dense_job(const std::string &job, const std::vector<fmpz> &values, const fmpz_t p, const char *extension) {
    const auto f = polynomial(values.data(), values.size());
    if (job == "real") {
        arb_ptr roots = _arb_vec_init(f.length);
        return stopwatch.time([&] { return arb_fmpz_poly_real_roots(roots, &f, 0, precision); });
    }
    if (job == "complex") {
        acb_ptr roots = _acb_vec_init(f.length);
        return stopwatch.time([&] { return arb_fmpz_poly_complex_roots(roots, &f, 0, precision), f.length - 1; });
    }
    if (fmpz_is_zero(p)) return factor_over_integers(&f);
    if (!extension && fmpz_abs_fits_ui(p)) return factor_modulo_word(&f, fmpz_get_ui(p), job == "zeros");
    fmpz_mod_ctx_t field;
    fmpz_mod_ctx_init(field, p);
    extension ? factor_over_extension(values, field, extension) : factor_modulo(&f, field, job == "zeros");
}

// The first value is the number of rows.
static void matrix_job(const std::string &job, const std::vector<fmpz> &values) {
    const slong rows = fmpz_get_si(&values[0]), columns = (values.size() - 1) / rows;
    fmpz_mat_t matrix;
    fmpz_mat_init(matrix, rows, columns);
    for (slong i = 0; i < rows * columns; i++) fmpz_set(fmpz_mat_entry(matrix, i / columns, i % columns), &values[i + 1]);
    fmpz determinant = 0;
    fmpz_lll_t parameters;
    fmpz_lll_context_init(parameters, 0.99, 0.51, Z_BASIS, APPROX);
    if (job == "lll") return stopwatch.time([&] { return fmpz_lll(matrix, nullptr, parameters), rows; });
    if (job != "det") {
        fmpz_mat_t form;
        fmpz trace = 0;
        fmpz_mat_init(form, rows, columns);
        return stopwatch.time([&] {
            job == "hermite_form" ? fmpz_mat_hnf(form, matrix) : fmpz_mat_snf(form, matrix);
            return fmpz_mat_trace(&trace, form), fmpz_fdiv_ui(&trace, 1000003);
        });
    }
    stopwatch.time([&] { return fmpz_mat_det(&determinant, matrix), fmpz_fdiv_ui(&determinant, 1000003); });
}

static void sparse_job(const std::string &job, const std::string &line, ulong p) {
    std::vector<std::string> names;
    for (size_t at = line.find('x'); at != line.npos; at = line.find('x', at + 1))
        while (names.size() <= size_t(std::atoi(&line[at + 1]))) names.push_back("x" + std::to_string(names.size()));
    std::vector<const char *> variables;
    for (const auto &name : names) variables.push_back(name.c_str());
    std::istringstream parts(line);
    if (p != 0) {
        nmod_mpoly_ctx_t ring;
        nmod_mpoly_struct operands[3], *f = operands, *g = operands + 1, *result = operands + 2;
        nmod_mpoly_factor_t factors;
        nmod_mpoly_ctx_init(ring, names.size(), ORD_LEX, p);
        nmod_mpoly_factor_init(factors, ring);
        for (auto &operand : operands) {
            std::string part;
            nmod_mpoly_init(&operand, ring);
            if (std::getline(parts, part, ';')) nmod_mpoly_set_str_pretty(&operand, part.c_str(), variables.data(), ring);
        }
        return stopwatch.time([&] {
            if (job == "sparse") return nmod_mpoly_factor(factors, f, ring), factors->num;
            job == "gcd" ? nmod_mpoly_gcd(result, f, g, ring) : nmod_mpoly_resultant(result, f, g, 0, ring);
            return result->length;
        });
    }
    fmpz_mpoly_ctx_t ring;
    fmpz_mpoly_struct operands[3], *f = operands, *g = operands + 1, *result = operands + 2;
    fmpz_mpoly_factor_t factors;
    fmpz_mpoly_ctx_init(ring, names.size(), ORD_LEX);
    fmpz_mpoly_factor_init(factors, ring);
    for (auto &operand : operands) {
        std::string part;
        fmpz_mpoly_init(&operand, ring);
        if (std::getline(parts, part, ';')) fmpz_mpoly_set_str_pretty(&operand, part.c_str(), variables.data(), ring);
    }
    stopwatch.time([&] {
        if (job == "sparse") return fmpz_mpoly_factor(factors, f, ring), factors->num;
        job == "gcd" ? fmpz_mpoly_gcd(result, f, g, ring) : fmpz_mpoly_resultant(result, f, g, 0, ring);
        return result->length;
    });
}

// A sum or a product of quotients `(f)/(g)`, joined in a balanced tree.
static void fraction_job(const std::string &line) {
    std::vector<std::string> names;
    for (size_t at = line.find('x'); at != line.npos; at = line.find('x', at + 1))
        while (names.size() <= size_t(std::atoi(&line[at + 1]))) names.push_back("x" + std::to_string(names.size()));
    std::vector<const char *> variables;
    for (const auto &name : names) variables.push_back(name.c_str());
    fmpz_mpoly_ctx_t ring;
    fmpz_mpoly_ctx_init(ring, names.size(), ORD_LEX);
    const auto join = line.find("))*((") == line.npos ? fmpz_mpoly_q_add : fmpz_mpoly_q_mul;
    std::vector<fmpz_mpoly_q_struct> all;
    for (size_t at = 0; at < line.size(); at = line.find("))", at) + 3) {
        const size_t bar = line.find(")/(", at), end = line.find("))", at);
        fmpz_mpoly_q_struct &f = all.emplace_back();
        fmpz_mpoly_q_init(&f, ring);
        fmpz_mpoly_set_str_pretty(&f.num, line.substr(at + 2, bar - at - 2).c_str(), variables.data(), ring);
        fmpz_mpoly_set_str_pretty(&f.den, line.substr(bar + 3, end - bar - 3).c_str(), variables.data(), ring);
    }
    stopwatch.time([&] {
        for (auto &f : all) fmpz_mpoly_q_canonicalise(&f, ring);
        for (size_t step = 1; step < all.size(); step *= 2)
            for (size_t i = 0; i + step < all.size(); i += 2 * step) join(&all[i], &all[i], &all[i + step], ring);
        return 0;
    });
    nmod_t prime;
    nmod_init(&prime, 1000003);
    std::vector<ulong> point;
    for (ulong k = 0; k < names.size(); k++) point.push_back(nmod_pow_ui(k + 2, 11, prime));
    const auto value = [&](const fmpz_mpoly_t f) { return fmpz_mpoly_evaluate_all_nmod(f, point.data(), ring, prime); };
    const ulong residue = nmod_div(value(&all[0].num), value(&all[0].den), prime);
    stopwatch.time([&] { return residue; });
}

int main(int argc, char **argv) {
    if (argc < 4) return std::puts(FLINT_VERSION) < 0;
    const std::string job = argv[1];
    const fmpz modulus = integers(argv[2]).at(0);
    precision = std::stol(argv[3]);
    for (const std::string &line : input_lines()) {
        if (job == "sparse" || job == "gcd" || job == "resultant") {
            sparse_job(job, line, fmpz_get_ui(&modulus));
        } else if (job == "det" || job == "lll" || job == "hermite_form" || job == "smith_form") {
            matrix_job(job, integers(line));
        } else if (job == "fractions") {
            fraction_job(line);
        } else if (job == "integer") {
            const fmpz n = integers(line).at(0);
            fmpz_factor_t factors;
            fmpz_factor_init(factors);
            stopwatch.time([&] { return fmpz_factor(factors, &n), factors->num; });
        } else {
            dense_job(job, integers(line), &modulus, argc > 4 ? argv[4] : nullptr);
        }
    }
    stopwatch.print();
}
