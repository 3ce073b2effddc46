// What the two compiled peers share: each prints its computing time in seconds, then a count that checks its answers.
#include <chrono>
#include <cstdio>
#include <iostream>
#include <string>
#include <vector>

class Stopwatch {
    std::chrono::duration<double> total{};
    long count = 0;

  public:
    // Times `work`, which returns its part of the count.
    template <class Work> void time(Work work) {
        auto start = std::chrono::steady_clock::now();
        count += work();
        total += std::chrono::steady_clock::now() - start;
    }

    void print() const { std::printf("%.9f %ld\n", total.count(), count); }
};

inline std::vector<std::string> input_lines() {
    std::vector<std::string> lines;
    for (std::string line; std::getline(std::cin, line);) lines.push_back(line);
    return lines;
}
