// Gillespie's direct method, and fixed steps with the standard library's distributions. Each keeps a member's daily infections.
// Usage: chance MODEL METHOD MEMBERS PEOPLE. It prints its loop's seconds, and the mean number of infections.
#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <string>

constexpr int DAYS = 365, STEPS_A_DAY = 4, OUTSIDE = -1;

struct Flow {
    int from, to;
};

// In both models the first flow is the infection of people, and flows from one compartment are neighbours.
struct Sir {
    using State = std::array<double, 3>;
    static constexpr std::array<Flow, 2> flows{{{0, 1}, {1, 2}}};
    static State start(double people) { return {people - 10, 10, 0}; }
    static std::array<double, 2> rates(const State& x, double perHead) { return {0.3 * x[0] * x[1] * perHead, 0.2 * x[1]}; }
};

struct Mosquitoes {
    using State = std::array<double, 7>;
    static constexpr std::array<Flow, 9> flows{{{0, 1}, {1, 2}, {2, 3}, {OUTSIDE, 4}, {4, 5}, {4, OUTSIDE}, {5, 6}, {5, OUTSIDE}, {6, OUTSIDE}}};
    static State start(double people) { return {people - 10, 0, 10, 0, 2 * people, 0, 0}; }
    static std::array<double, 9> rates(const State& x, double perHead) {
        return {0.15 * x[6] * x[0] * perHead, x[1] / 6,  x[2] / 5.5, 2 / (14 * perHead), 0.25 * x[4] * x[2] * perHead,
                x[4] / 14,                    x[5] / 10, x[5] / 14,  x[6] / 14};
    }
};

using Rows = std::array<double, DAYS + 1>;

template <class State>
static void move(State& x, Flow flow, double heads) {
    if (flow.from != OUTSIDE) x[flow.from] -= heads;
    if (flow.to != OUTSIDE) x[flow.to] += heads;
}

template <class Model>
static void exact(double people, std::mt19937_64& random, Rows& rows) {
    auto x = Model::start(people);
    const double perHead = 1 / people;
    for (double time = 0;;) {
        const auto rates = Model::rates(x, perHead);
        double total = 0;
        for (double rate : rates) total += rate;
        if (total <= 0 || (time += std::exponential_distribution<double>(total)(random)) >= DAYS) return;
        double left = std::uniform_real_distribution<double>(0, total)(random);
        std::size_t flow = 0;
        while (flow + 1 < rates.size() && (left -= rates[flow]) > 0) ++flow;
        move(x, Model::flows[flow], 1);
        rows[static_cast<int>(time) + 1] += flow == 0;
    }
}

template <class Model>
static void steps(double people, std::mt19937_64& random, Rows& rows) {
    auto x = Model::start(people);
    const double perHead = 1 / people;
    for (int step = 0; step < DAYS * STEPS_A_DAY; ++step) {
        const auto rates = Model::rates(x, perHead);
        auto left = x, room = x;
        for (std::size_t i = 0; i < rates.size(); ++i) {
            const Flow flow = Model::flows[i];
            const double mean = rates[i] / STEPS_A_DAY;
            if (mean <= 0) continue;
            double heads = 0;
            if (flow.from == OUTSIDE) {
                heads = static_cast<double>(std::poisson_distribution<long>(mean)(random));
            } else {
                std::binomial_distribution<long> leaving(static_cast<long>(left[flow.from]), std::min(1.0, mean / room[flow.from]));
                heads = static_cast<double>(leaving(random));
                left[flow.from] -= heads;
                room[flow.from] -= mean;
            }
            move(x, flow, heads);
            rows[step / STEPS_A_DAY + 1] += i == 0 ? heads : 0;
        }
    }
}

int main(int, char** arguments) {
    const bool isSir = std::string(arguments[1]) == "sir", isExact = std::string(arguments[2]) == "exact";
    const long members = std::atol(arguments[3]);
    const double people = std::atof(arguments[4]);
    const auto run = isSir ? (isExact ? exact<Sir> : steps<Sir>) : (isExact ? exact<Mosquitoes> : steps<Mosquitoes>);
    std::mt19937_64 random(1);
    double infections = 0;
    const auto begun = std::chrono::steady_clock::now();
    for (long member = 0; member < members; ++member) {
        Rows rows{};
        run(people, random, rows);
        for (double row : rows) infections += row;
    }
    const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - begun).count();
    std::printf("%.6f %.3f\n", seconds, infections / static_cast<double>(members));
}
