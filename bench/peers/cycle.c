// Cyclic passes of least absolute deviations, with no evaluation of f. usage: cycle FOLDER ROWS COLUMNS STEP CYCLES
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double *load(const char *folder, const char *name, size_t count) {
  char path[4096];
  snprintf(path, sizeof path, "%s/%s", folder, name);
  FILE *file = fopen(path, "rb");
  double *values = malloc(count * sizeof(double));
  if (!file || fread(values, sizeof(double), count, file) != count) exit(1);
  return values;
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(int argc, char **argv) {
  if (argc != 6) return 2;
  size_t rows = atol(argv[2]), columns = atol(argv[3]);
  double step = atof(argv[4]);
  const double *restrict A = load(argv[1], "values", rows * columns), *restrict b = load(argv[1], "targets", rows);
  double *restrict x = calloc(columns, sizeof(double));
  printf("{\"seconds\": [");
  for (int cycle = 0; cycle < atoi(argv[5]); cycle++) {
    double started = now();
    for (size_t i = 0; i < rows; i++) {
      const double *a = A + i * columns;
      double residual = -b[i];
      for (size_t j = 0; j < columns; j++) residual += a[j] * x[j];
      double move = step * ((residual > 0) - (residual < 0));
      for (size_t j = 0; j < columns; j++) x[j] -= move * a[j];
    }
    printf("%s%.9f", cycle ? ", " : "", now() - started);
  }
  printf("], \"x\": [");
  for (size_t j = 0; j < columns; j++) printf("%s%.17g", j ? ", " : "", x[j]);
  printf("]}\n");
}
