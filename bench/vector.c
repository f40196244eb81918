// The same step in float32, vectorised across particles and shared between all cores by OpenMP.
// Usage: vector COUNT STEPS. Prints the seconds taken, then the first particle's x and v.
#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

#define BLOCK 256
static const float h = 0.01f, eps = 0.1f, c0 = 1;

typedef struct { float x[BLOCK], y[BLOCK], z[BLOCK], vx[BLOCK], vy[BLOCK], vz[BLOCK], r[BLOCK]; } Block;

// The tangent of the half angle is its series, which is enough for the angles of this problem.
static inline void rotate(Block *b, int i, float time) {
  float a = time / (2 * eps) * sqrtf(b->x[i] * b->x[i] + b->y[i] * b->y[i]), s = a * a;
  float t = a * (1 + s * (1.0f / 3 + s * (2.0f / 15))), f = 2 * t / (1 + t * t);
  float ux = b->vx[i] + t * b->vy[i], uy = b->vy[i] - t * b->vx[i];
  b->vx[i] += f * uy;
  b->vy[i] -= f * ux;
}

static void push(Block *b, int steps) {
  for (int step = 0; step < steps; step++) {
    float lead = step == 0 ? h / 2 : h;
#pragma omp simd
    for (int i = 0; i < BLOCK; i++) {
      rotate(b, i, lead);
      float mx = b->x[i] + h / 2 * b->vx[i], my = b->y[i] + h / 2 * b->vy[i], inverse = 1 / sqrtf(mx * mx + my * my);
      float U = 0.01f * inverse, f = h * U * inverse * inverse / sqrtf(U + c0), gx = f * mx, gy = f * my;
      float middle = (b->r[i] - (b->vx[i] * gx + b->vy[i] * gy) / 4) / (1 + (gx * gx + gy * gy) / 8);
      b->vx[i] += gx * middle;
      b->vy[i] += gy * middle;
      b->r[i] = 2 * middle - b->r[i];
      b->x[i] = mx + h / 2 * b->vx[i];
      b->y[i] = my + h / 2 * b->vy[i];
      b->z[i] += h * b->vz[i];
    }
  }
  for (int i = 0; i < BLOCK; i++) rotate(b, i, h / 2);
}

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  int blocks = atoi(argv[1]) / BLOCK, steps = atoi(argv[2]);
  Block *all = malloc(blocks * sizeof *all);
  for (int j = 0; j < blocks * BLOCK; j++) {
    Block *b = all + j / BLOCK;
    int i = j % BLOCK;
    b->x[i] = 0.7f + 0.1f * j / (blocks * BLOCK), b->y[i] = 1, b->z[i] = 0.1f;
    b->vx[i] = 0.9f, b->vy[i] = 0.5f, b->vz[i] = 0.4f, b->r[i] = sqrtf(0.01f / hypotf(b->x[i], 1) + c0);
  }
  double from = omp_get_wtime();
#pragma omp parallel for schedule(dynamic)
  for (int j = 0; j < blocks; j++) push(all + j, steps);
  printf("%.9f %.9g %.9g %.9g", omp_get_wtime() - from, all->x[0], all->y[0], all->z[0]);
  printf(" %.9g %.9g %.9g\n", all->vx[0], all->vy[0], all->vz[0]);
}
