/* Times GSL's rk8pd on y'' + lambda^2 (1 - t^2 cos 3t) y = 0. Each line: lambda, seconds, y(1). */
#include <gsl/gsl_odeiv2.h>
#include <math.h>
#include <stdio.h>
#include <time.h>

/* The state is y and y'/lambda, so that one tolerance suits both entries. */
static int slope(double t, const double state[], double out[], void *parameter) {
  double lambda = *(double *)parameter;
  out[0] = lambda * state[1];
  out[1] = lambda * (t * t * cos(3 * t) - 1) * state[0];
  return 0;
}

static double solve(double lambda) {
  gsl_odeiv2_system system = {slope, NULL, 2, &lambda};
  gsl_odeiv2_driver *driver = gsl_odeiv2_driver_alloc_y_new(&system, gsl_odeiv2_step_rk8pd, 1e-6, 1e-12, 1e-12);
  double t = -1, state[2] = {0, 1};
  gsl_odeiv2_driver_apply(driver, &t, 1, state);
  gsl_odeiv2_driver_free(driver);
  return state[0];
}

int main(void) {
  const double lambdas[] = {10, 1e2, 1e3, 1e5};
  for (int k = 0; k < 4; k++) {
    clock_t start = clock();
    int count = 0;
    double value;
    do {
      value = solve(lambdas[k]);
      count++;
    } while (clock() - start < CLOCKS_PER_SEC / 4);
    printf("%g %g %.17g\n", lambdas[k], (double)(clock() - start) / CLOCKS_PER_SEC / count, value);
  }
  return 0;
}
