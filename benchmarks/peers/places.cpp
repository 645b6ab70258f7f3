// Boost.odeint's dopri5 with dense output, on the built-in model places, as loops over towns and links.
// Usage: places TOWNS MEMBERS RTOL ROWS. It prints its loop's seconds, and writes the first members' weekly cases to ROWS.
#include <algorithm>
#include <boost/numeric/odeint.hpp>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <vector>

namespace odeint = boost::numeric::odeint;
using State = std::vector<double>;

constexpr int WEEKS = 52, KEPT = 8;
enum { S, E, I, R, S_V, E_V, I_V, COMPARTMENTS };

struct Towns {
    std::size_t count = 0;
    std::vector<double> people, seeds, perHead, shares, betas;
    std::vector<int> ends, sources;
};

// For each town: its people, its first cases, and the shares of each town's time that are spent in it. Then the draws.
static Towns read(const char* path) {
    Towns towns;
    std::ifstream file(path);
    file >> towns.count;
    for (std::size_t town = 0; town < towns.count; ++town) {
        int links = 0;
        file >> towns.people.emplace_back() >> towns.seeds.emplace_back() >> links;
        for (int link = 0; link < links; ++link) {
            file >> towns.sources.emplace_back() >> towns.shares.emplace_back();
        }
        towns.ends.push_back(static_cast<int>(towns.sources.size()));
        towns.perHead.push_back(1 / towns.people.back());
    }
    for (double beta = 0; file >> beta;) {
        towns.betas.push_back(beta);
    }
    return towns;
}

static void slope(const Towns& towns, double beta, const double* __restrict y, double* __restrict dy, double* __restrict present) {
    const std::size_t n = towns.count;
    int link = 0;
    for (std::size_t town = 0; town < n; ++town) {
        double sum = 0;
        for (; link < towns.ends[town]; ++link) {
            sum += towns.shares[link] * y[I * n + towns.sources[link]];
        }
        present[town] = sum * towns.perHead[town];
    }
    double onsets = 0, bites = 0;
#pragma GCC ivdep
    for (std::size_t i = 0; i < n; ++i) {
        const double bite = beta * y[I_V * n + i] * y[S * n + i], onset = y[E * n + i] / 6, recovery = y[I * n + i] / 5.5;
        const double uptake = 0.25 * y[S_V * n + i] * present[i], maturation = y[E_V * n + i] / 10;
        dy[S * n + i] = -bite;
        dy[E * n + i] = bite - onset;
        dy[I * n + i] = onset - recovery;
        dy[R * n + i] = recovery;
        dy[S_V * n + i] = (1 - y[S_V * n + i]) / 14 - uptake;
        dy[E_V * n + i] = uptake - maturation - y[E_V * n + i] / 14;
        dy[I_V * n + i] = maturation - y[I_V * n + i] / 14;
        onsets += onset;
        bites += bite;
    }
    dy[COMPARTMENTS * n] = onsets;
    dy[COMPARTMENTS * n + 1] = bites;
}

int main(int, char** arguments) {
    const Towns towns = read(arguments[1]);
    const long members = std::atol(arguments[2]);
    const double rtol = std::atof(arguments[3]);
    const std::size_t n = towns.count;
    State y(COMPARTMENTS * n + 2), row(y.size()), present(n), rows((KEPT + 1) * WEEKS);
    auto stepper = odeint::make_dense_output(rtol * 1e-3, rtol, odeint::runge_kutta_dopri5<State>());
    const auto begun = std::chrono::steady_clock::now();
    for (long member = 0; member < members; ++member) {
        const double beta = towns.betas[member % towns.betas.size()];
        const auto model = [&](const State& state, State& slopes, double) {
            slope(towns, beta, state.data(), slopes.data(), present.data());
        };
        std::fill(y.begin(), y.end(), 0);
        for (std::size_t i = 0; i < n; ++i) {
            y[S * n + i] = towns.people[i] - towns.seeds[i];
            y[I * n + i] = towns.seeds[i];
            y[S_V * n + i] = 1;
        }
        stepper.initialize(y, 0, 0.05);
        double before = 0;
        for (int week = 1; week <= WEEKS; ++week) {
            while (stepper.current_time() < 7 * week) {
                stepper.do_step(model);
            }
            stepper.calc_state(7 * week, row);
            rows[std::min<long>(member, KEPT) * WEEKS + week - 1] = 0.1 * (row[COMPARTMENTS * n] - before);
            before = row[COMPARTMENTS * n];
        }
    }
    std::printf("%.9f\n", std::chrono::duration<double>(std::chrono::steady_clock::now() - begun).count());
    std::ofstream(arguments[4], std::ios::binary).write(reinterpret_cast<char*>(rows.data()), KEPT * WEEKS * sizeof(double));
}
