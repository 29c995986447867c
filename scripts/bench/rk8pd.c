/* GSL's rk8pd on the problems of problems.ts. Arguments: name, end, tolerance, then y and y'. Prints ms, then y. */
#include <gsl/gsl_odeiv2.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { STARS = 7, RUNS = 3, MOST_UNKNOWNS = 4 * STARS };

static int kepler(double x, const double y[], double out[], void *unused) {
  double square = y[0] * y[0] + y[1] * y[1], factor = -1 / (square * sqrt(square));
  out[0] = y[2], out[1] = y[3], out[2] = factor * y[0], out[3] = factor * y[1];
  return 0;
}

static int pleiades(double x, const double y[], double out[], void *unused) {
  double *a = out + 2 * STARS;
  for (int i = 0; i < 2 * STARS; i++) out[i] = y[2 * STARS + i], a[i] = 0;
  for (int i = 0; i < STARS; i++)
    for (int j = 0; j < i; j++) {
      double dx = y[j] - y[i], dy = y[STARS + j] - y[STARS + i];
      double square = dx * dx + dy * dy, factor = 1 / (square * sqrt(square));
      a[i] += (j + 1) * factor * dx, a[j] -= (i + 1) * factor * dx;
      a[STARS + i] += (j + 1) * factor * dy, a[STARS + j] -= (i + 1) * factor * dy;
    }
  return 0;
}

static int duffing(double x, const double y[], double out[], void *unused) {
  out[0] = y[1], out[1] = -y[0] - y[0] * y[0] * y[0] + 0.002 * cos(1.01 * x);
  return 0;
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1e3 + time.tv_nsec * 1e-6;
}

int main(int count, char **words) {
  int size = count - 4;
  double to = atof(words[2]), tolerance = atof(words[3]), y[MOST_UNKNOWNS], least = INFINITY;
  gsl_odeiv2_system system = {!strcmp(words[1], "Kepler") ? kepler : !strcmp(words[1], "Duffing") ? duffing : pleiades,
                              NULL, size, NULL};
  for (int run = 0; run < RUNS; run++) {
    for (int i = 0; i < size; i++) y[i] = atof(words[4 + i]);
    double x = 0, start = now();
    gsl_odeiv2_driver *driver = gsl_odeiv2_driver_alloc_y_new(&system, gsl_odeiv2_step_rk8pd, 1e-3, tolerance, tolerance);
    gsl_odeiv2_driver_apply(driver, &x, to, y);
    gsl_odeiv2_driver_free(driver);
    least = fmin(least, now() - start);
  }
  printf("%g", least);
  for (int i = 0; i < size / 2; i++) printf(" %.17g", y[i]);
  return 0;
}
