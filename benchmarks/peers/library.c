// The model in model.h as a shared library, for deSolve and SciPy.
#include "model.h"

// A member's draws, then whether its intervention is on.
static double values[DRAWS + 1];

void sizes(int* out) {
    const int all[] = {STATES, OUTPUTS, DRAWS, KEPT, SPANS};
    for (int i = 0; i < 5 + SPANS + 1; ++i) {
        out[i] = i < 5 ? all[i] : edges[i - 5];
    }
}

void set_values(const double* given) {
    for (int i = 0; i <= DRAWS; ++i) {
        values[i] = given[i];
    }
}

void first_state(double* y) { start(values, y); }

// The signature is deSolve's.
void derivs(int* count, double* t, double* y, double* slopes, double* extra, int* counts) {
    (void)count;
    (void)extra;
    (void)counts;
    slope(values, values[DRAWS], *t, y, slopes);
}

void slopes_at(double t, const double* y, double* slopes) { slope(values, values[DRAWS], t, y, slopes); }

void observe_rows(const double* states, double* rows) {
    for (int day = 0; day <= edges[SPANS]; ++day) {
        observe(values, states + day * STATES, states + (day > 0 ? day - 1 : 0) * STATES, rows + day * OUTPUTS);
    }
}
