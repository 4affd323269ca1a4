/* Times GSL on the benchmark's integrals. Each line: name, seconds, real part, imaginary part, status. */
#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <math.h>
#include <stdio.h>
#include <time.h>

enum { MAX_INTERVALS = 2000000 };
static const double TOLERANCE = 1e-12;
static gsl_integration_workspace *workspace;

static double lorentzian(double x, void *unused) { return 1 / (1 + x * x); }
static double chirp_re(double x, void *omega) { return cos(*(double *)omega * (x - 0.3) * (x - 0.3)); }
static double chirp_im(double x, void *omega) { return sin(*(double *)omega * (x - 0.3) * (x - 0.3)); }

/* QAWO takes linear phases only. Its table of moments depends on the frequency, so it counts as part of a solve. */
static int linear(double omega, double value[2]) {
  gsl_function f = {lorentzian, NULL};
  gsl_integration_qawo_table *table = gsl_integration_qawo_table_alloc(omega, 2, GSL_INTEG_COSINE, 10);
  double error;
  int status = gsl_integration_qawo(&f, -1, TOLERANCE / omega, 0, 1000, workspace, table, &value[0], &error);
  gsl_integration_qawo_table_set(table, omega, 2, GSL_INTEG_SINE);
  status |= gsl_integration_qawo(&f, -1, TOLERANCE / omega, 0, 1000, workspace, table, &value[1], &error);
  gsl_integration_qawo_table_free(table);
  return status;
}

static int stationary(double omega, double value[2]) {
  gsl_function parts[2] = {{chirp_re, &omega}, {chirp_im, &omega}};
  int status = 0;
  for (int k = 0; k < 2; k++) {
    double error;
    status |= gsl_integration_qag(&parts[k], -1, 1, TOLERANCE, 0, MAX_INTERVALS, GSL_INTEG_GAUSS61, workspace,
                                  &value[k], &error);
  }
  return status;
}

static void measure(const char *name, int (*integrate)(double, double[2]), double omega) {
  double value[2];
  int status = 0;
  long calls = 0;
  clock_t start = clock();
  for (; clock() - start < CLOCKS_PER_SEC / 2; calls++) {
    status = integrate(omega, value);
  }
  double seconds = (double)(clock() - start) / CLOCKS_PER_SEC / calls;
  printf("%s %.6e %.17e %.17e %d\n", name, seconds, value[0], value[1], status);
}

int main(void) {
  gsl_set_error_handler_off();
  workspace = gsl_integration_workspace_alloc(MAX_INTERVALS);
  measure("LINEAR", linear, 100);
  measure("STATIONARY_4", stationary, 1e4);
  measure("STATIONARY_6", stationary, 1e6);
  return 0;
}
