// Reads a number of nodes and then edges, and prints the seconds that CHOLMOD takes
// to order and factor their Laplacian, grounded at node 0.
#include <cholmod.h>
#include <stdio.h>
#include <time.h>

static double now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec + t.tv_nsec / 1e9;
}

// Entries in one place add up.
static void add(cholmod_triplet *t, int row, int column, double value, cholmod_common *common) {
  if (t->nnz == t->nzmax) cholmod_reallocate_triplet(2 * t->nzmax, t, common);
  ((int *)t->i)[t->nnz] = row;
  ((int *)t->j)[t->nnz] = column;
  ((double *)t->x)[t->nnz++] = value;
}

int main(void) {
  cholmod_common common;
  int nodes, u, v;
  if (!cholmod_start(&common) || scanf("%d", &nodes) != 1) return 1;
  cholmod_triplet *entries = cholmod_allocate_triplet(nodes, nodes, nodes, 1, CHOLMOD_REAL, &common);
  add(entries, 0, 0, 1, &common);
  while (scanf("%d %d", &u, &v) == 2) {
    add(entries, u, u, 1, &common);
    add(entries, v, v, 1, &common);
    add(entries, u, v, -1, &common);
  }
  cholmod_sparse *laplacian = cholmod_triplet_to_sparse(entries, 0, &common);
  common.nmethods = 1;
  common.method[0].ordering = CHOLMOD_AMD;
  double began = now();
  cholmod_factorize(laplacian, cholmod_analyze(laplacian, &common), &common);
  printf("%g", now() - began);
  return common.status != CHOLMOD_OK;
}
