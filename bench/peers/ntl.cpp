// Usage: ntl-peer MODULUS (0 for Z), or ntl-peer --version. Factors one `[c0 c1 ...]` a line.
#include <NTL/GF2XFactoring.h>
#include <NTL/ZZXFactoring.h>
#include <NTL/ZZ_pXFactoring.h>
#include <NTL/lzz_pXFactoring.h>
#include <NTL/version.h>

#include "stopwatch.h"

static long count_factors(const NTL::ZZX &f) {
    NTL::ZZ unit;
    NTL::vec_pair_ZZX_long factors;
    NTL::factor(unit, factors, f);
    return factors.length();
}

template <class Modular> static long count_factors(const Modular &f) { return NTL::CanZass(f).length(); }

template <class Polynomial> static int factor_lines() {
    Stopwatch stopwatch;
    for (const std::string &line : input_lines()) {
        const auto f = NTL::conv<Polynomial>(line.c_str());
        stopwatch.time([&] { return count_factors(f); });
    }
    stopwatch.print();
    return 0;
}

int main(int argc, char **argv) {
    if (argc != 2) return 2;
    if (std::string(argv[1]) == "--version") return std::puts(NTL_VERSION) < 0;
    const auto modulus = NTL::conv<NTL::ZZ>(argv[1]);
    if (NTL::IsZero(modulus)) return factor_lines<NTL::ZZX>();
    if (modulus == 2) return factor_lines<NTL::GF2X>();
    if (modulus >= NTL_SP_BOUND) {
        NTL::ZZ_pPush field(modulus);
        return factor_lines<NTL::ZZ_pX>();
    }
    NTL::zz_pPush field(NTL::to_long(modulus));
    return factor_lines<NTL::zz_pX>();
}
