// Stands in for the header that the benchmarks write for each model, so that their peers can be checked without a run.
#include <math.h>

enum { STATES = 2, OUTPUTS = 1, DRAWS = 1, KEPT = 16, SPANS = 1 };
static const int edges[] = {0, 365};

void start(const double* p, double* y);
void slope(const double* p, double on, double t, const double* y, double* dy);
void observe(const double* p, const double* y, const double* before, double* out);
