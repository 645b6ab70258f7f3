// heyoka's Taylor method in batch mode, with daily rows, on the model in model.h. It takes the arguments of boost.cpp, where
// METHOD is the lanes of a batch. The model must have no intervention.
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <heyoka/expression.hpp>
#include <heyoka/kw.hpp>
#include <heyoka/math.hpp>
#include <heyoka/taylor.hpp>
#include <vector>

#include "model.h"

namespace symbolic {
using real = heyoka::expression;
#include "slope.h"
}  // namespace symbolic

static std::vector<std::pair<heyoka::expression, heyoka::expression>> equations() {
    std::vector<heyoka::expression> draws, state, slopes(STATES);
    for (unsigned i = 0; i < DRAWS; ++i) {
        draws.push_back(heyoka::par[i]);
    }
    for (int i = 0; i < STATES; ++i) {
        state.emplace_back("y" + std::to_string(i));
    }
    symbolic::slope(draws.data(), 0, heyoka::time, state.data(), slopes.data());
    std::vector<std::pair<heyoka::expression, heyoka::expression>> system;
    for (int i = 0; i < STATES; ++i) {
        system.emplace_back(state[i], slopes[i]);
    }
    return system;
}

// A batch's numbers lie lane by lane, within state, within day.
static void observe_lane(const std::vector<double>& states, long lanes, long lane, const double* draws, double* rows) {
    double row[STATES], before[STATES];
    for (int day = 0; day <= edges[SPANS]; ++day) {
        for (int i = 0; i < STATES; ++i) {
            row[i] = states[(day * STATES + i) * lanes + lane];
            before[i] = states[(std::max(day - 1, 0) * STATES + i) * lanes + lane];
        }
        observe(draws, row, before, rows + day * OUTPUTS);
    }
}

int main(int, char** arguments) {
    const long members = std::atol(arguments[2]), lanes = std::atol(arguments[4]), perMember = (edges[SPANS] + 1) * OUTPUTS;
    std::vector<double> draws((members + lanes) * DRAWS, 0.1), rows((KEPT + 1) * perMember), days;
    std::ifstream(arguments[1], std::ios::binary).read(reinterpret_cast<char*>(draws.data()), members * DRAWS * sizeof(double));
    for (int day = 0; day <= edges[SPANS]; ++day) {
        days.insert(days.end(), lanes, day);
    }
    heyoka::taylor_adaptive_batch<double> solver(equations(), std::vector<double>(STATES * lanes), static_cast<unsigned>(lanes),
                                                 heyoka::kw::tol = std::atof(arguments[3]), heyoka::kw::fast_math = true);
    const auto begun = std::chrono::steady_clock::now();
    for (long first = 0; first < members; first += lanes) {
        for (long lane = 0; lane < lanes; ++lane) {
            const double* drawn = &draws[(first + lane) * DRAWS];
            double state[STATES];
            start(drawn, state);
            for (int i = 0; i < STATES; ++i) {
                solver.get_state_data()[i * lanes + lane] = state[i];
            }
            for (size_t i = 0; i < solver.get_pars().size() / lanes; ++i) {
                solver.get_pars_data()[i * lanes + lane] = drawn[i];
            }
        }
        solver.set_time(0.0);
        const auto states = std::get<1>(solver.propagate_grid(days));
        for (long member = first; member < first + lanes; ++member) {
            observe_lane(states, lanes, member - first, &draws[member * DRAWS], &rows[std::min<long>(member, KEPT) * perMember]);
        }
    }
    std::printf("%.9f\n", std::chrono::duration<double>(std::chrono::steady_clock::now() - begun).count());
    std::ofstream(arguments[5], std::ios::binary).write(reinterpret_cast<char*>(rows.data()), KEPT * perMember * sizeof(double));
}
