// The standard job in Boost.odeint: dopri5 with dense output, the same tolerances and rows, and the same measures.
// It keeps no bands and stores nothing, so it does less than we do.
#include <algorithm>
#include <array>
#include <boost/numeric/odeint.hpp>
#include <cstdio>
#include <cstdlib>
#include <random>

namespace odeint = boost::numeric::odeint;

enum Compartment { S, E, Ia, Is, J, R, V1, V2, V3, Compartments };
using State = std::array<double, Compartments>;

struct Isolation {
    double alpha1, rho, mu2;

    void operator()(const State& y, State& dy, double) const {
        constexpr double alpha2 = 0.25, beta1 = 0.4, beta2 = 0.5, mu1 = 0.00493, sigma1 = 0.53, sigma2 = 0.095238;
        constexpr double gammaA = 0.14286, gammaS = 0.071428, gamma = 0.196429, omega = 0.8;
        const double infection = (alpha1 * beta1 * y[V3] + alpha2 * y[Is]) * y[S];
        const double uptake = alpha1 * beta2 * y[Is] * y[V1];
        dy[S] = mu1 - infection - mu1 * y[S];
        dy[E] = omega * infection - (sigma1 + mu1) * y[E];
        dy[Ia] = (1 - omega) * infection - (gammaA + mu1) * y[Ia];
        dy[Is] = sigma1 * y[E] - (gammaS + rho + mu1) * y[Is];
        dy[J] = rho * y[Is] - (gamma + mu1) * y[J];
        dy[R] = gamma * y[J] + gammaS * y[Is] + gammaA * y[Ia] - mu1 * y[R];
        dy[V1] = mu2 - uptake - mu2 * y[V1];
        dy[V2] = uptake - (sigma2 + mu2) * y[V2];
        dy[V3] = sigma2 * y[V2] - mu2 * y[V3];
    }
};

int main(int, char** arguments) {
    const long members = std::atol(arguments[1]);
    std::mt19937_64 random(0);
    std::uniform_real_distribution<double> alpha1(0.3, 0.7), rho(0, 0.4), mu2(0.02, 0.07);
    double peaks = 0, lefts = 0;
    for (long member = 0; member < members; ++member) {
        const Isolation model{alpha1(random), rho(random), mu2(random)};
        State y{0.6, 0.4, 0, 0, 0, 0, 0.4, 0.4, 0.2};
        double peak = 0, left = 0;
        auto stepper = odeint::make_dense_output(1e-9, 1e-6, odeint::runge_kutta_dopri5<State>());
        odeint::integrate_const(stepper, model, y, 0.0, 365.0, 1.0, [&](const State& row, double) {
            peak = std::max(peak, row[Is]);
            left = row[S];
        });
        peaks += peak;
        lefts += left;
    }
    std::printf("%.9g %.9g\n", peaks / members, lefts / members);
}
