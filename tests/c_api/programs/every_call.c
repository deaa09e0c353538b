/* For valgrind. Outputs go to uninitialised blocks of just the right size, and are then branched on. */
#include "workout.h"

enum { N = 37, M = 3 };

static void outputs_are_whole(mkb_handle *handle) {
    int32_t *items = malloc(N * sizeof *items);
    int64_t *row = malloc(N * sizeof *row);
    double *x = malloc(N * sizeof *x), *duals = malloc(M * sizeof *duals);
    CHECK(mkb_lp_relaxation(handle, NULL, duals, M, x, N) == MKB_OK && mkb_heuristic(handle) == MKB_OK);
    CHECK(mkb_weights(handle, M - 1, row, N) == MKB_OK);
    CHECK(mkb_implied_fixings(handle, items, N, NULL) == MKB_OK);
    for (int j = 0; j < N; j++) CHECK(row[j] > 0 && x[j] > -0.5 && items[j] >= MKB_UNFIXED);
    for (int i = 0; i < M; i++) CHECK(duals[i] >= 0);
    CHECK(mkb_restrict(handle, items, N, 0, N) == MKB_OK);
    CHECK(mkb_solution(handle, NULL, items, N) == MKB_OK && mkb_set_incumbent(handle, items, N) == MKB_OK);
    CHECK(mkb_solution(handle, NULL, items, N + 1) == MKB_ERR_ARGUMENT);
    free(items);
    free(row);
    free(x);
    free(duals);
}

static int32_t stop(const mkb_handle *handle, void *user) {
    (void)user;
    return mkb_range(handle, NULL, NULL) == MKB_OK;
}

int main(void) {
    mkb_handle *handle = open_generated(N, M, 5), *clone, *hard = open_generated(250, 30, 5);
    CHECK(mkb_clone(handle, &clone) == MKB_OK);
    mkb_free(handle);
    outputs_are_whole(clone);
    mkb_free(clone);

    CHECK(mkb_set_callback(hard, stop, NULL) == MKB_OK && mkb_solve(hard) == MKB_STOPPED);
    mkb_free(hard);

    for (uint64_t seed = 0; seed < 4; seed++) work_out_small(seed);
    work_out_large(60, 10, 2, 20000000);
    return 0;
}
