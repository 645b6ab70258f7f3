// Boost.odeint's dopri5 with dense output, on the model in model.h. It keeps no bands and stores nothing.
// Usage: boost DRAWS MEMBERS RTOL METHOD ROWS. It prints its loop's seconds, and writes the first members' outputs to ROWS.
#include <array>
#include <boost/numeric/odeint.hpp>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <vector>

#include "model.h"

namespace odeint = boost::numeric::odeint;
using State = std::array<double, STATES>;

static void solve(const double* draws, double rtol, double* rows) {
    State y, before, row;
    start(draws, y.data());
    before = y;
    observe(draws, y.data(), before.data(), rows);
    auto stepper = odeint::make_dense_output(rtol * 1e-3, rtol, odeint::runge_kutta_dopri5<State>());
    double length = 0.05;
    for (int span = 0, day = 1; span < SPANS; ++span) {
        const auto model = [=](const State& state, State& slopes, double t) { slope(draws, span % 2, t, state.data(), slopes.data()); };
        for (stepper.initialize(y, edges[span], length); day <= edges[span + 1]; ++day) {
            while (stepper.current_time() < day) {
                stepper.do_step(model);
            }
            stepper.calc_state(day, row);
            observe(draws, row.data(), before.data(), rows + day * OUTPUTS);
            before = row;
        }
        y = row;
        length = stepper.current_time_step();
    }
}

int main(int, char** arguments) {
    const long members = std::atol(arguments[2]), perMember = (edges[SPANS] + 1) * OUTPUTS;
    std::vector<double> draws(members * DRAWS), rows((KEPT + 1) * perMember);
    std::ifstream(arguments[1], std::ios::binary).read(reinterpret_cast<char*>(draws.data()), draws.size() * sizeof(double));
    const double rtol = std::atof(arguments[3]);
    const auto begun = std::chrono::steady_clock::now();
    for (long member = 0; member < members; ++member) {
        solve(&draws[member * DRAWS], rtol, &rows[std::min<long>(member, KEPT) * perMember]);
    }
    std::printf("%.9f\n", std::chrono::duration<double>(std::chrono::steady_clock::now() - begun).count());
    std::ofstream(arguments[5], std::ios::binary).write(reinterpret_cast<char*>(rows.data()), KEPT * perMember * sizeof(double));
}
