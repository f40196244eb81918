// S2-SAV on the paper's Problem 5 as one would first write it: float64, on one core.
// Usage: plain COUNT STEPS. Prints the seconds taken, then the first particle's x and v.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static const double h = 0.01, eps = 0.1, c0 = 1;

static void rotate(double *s, double t) {
  double angle = t / eps * sqrt(s[0] * s[0] + s[1] * s[1]), c = cos(angle), n = sin(angle), vx = s[3];
  s[3] = c * vx + n * s[4];
  s[4] = c * s[4] - n * vx;
}

static void kick(double *s) {
  double mx = s[0] + h / 2 * s[3], my = s[1] + h / 2 * s[4], inverse = 1 / sqrt(mx * mx + my * my);
  double U = 0.01 * inverse, f = h * U * inverse * inverse / sqrt(U + c0), gx = f * mx, gy = f * my;
  double middle = (s[6] - (s[3] * gx + s[4] * gy) / 4) / (1 + (gx * gx + gy * gy) / 8);
  s[3] += gx * middle;
  s[4] += gy * middle;
  s[6] = 2 * middle - s[6];
  s[0] = mx + h / 2 * s[3];
  s[1] = my + h / 2 * s[4];
  s[2] += h * s[5];
}

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  int count = atoi(argv[1]), steps = atoi(argv[2]);
  double(*state)[7] = malloc(count * sizeof *state);
  for (int i = 0; i < count; i++) {
    double x = 0.7 + 0.1 * i / count, start[7] = {x, 1, 0.1, 0.9, 0.5, 0.4, sqrt(0.01 / hypot(x, 1) + c0)};
    for (int k = 0; k < 7; k++) state[i][k] = start[k];
  }
  struct timespec from, to;
  clock_gettime(CLOCK_MONOTONIC, &from);
  // With the particles in the inner loop their arithmetic overlaps, which is much the faster order.
  for (int step = 0; step < steps; step++) {
    for (int i = 0; i < count; i++) {
      rotate(state[i], step == 0 ? h / 2 : h);
      kick(state[i]);
    }
  }
  for (int i = 0; i < count; i++) rotate(state[i], h / 2);
  clock_gettime(CLOCK_MONOTONIC, &to);
  printf("%.9f", to.tv_sec - from.tv_sec + (to.tv_nsec - from.tv_nsec) * 1e-9);
  for (int k = 0; k < 6; k++) printf(" %.17g", state[0][k]);
  printf("\n");
}
