/* Under a cap on memory that rises step by step, calls fail with MKB_ERR_MEMORY until they succeed. */
#include "workout.h"

#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

enum { N = 100000, M = 3 };

static struct rlimit limit;

/* Whether to try again, with a little more memory. */
static int ran_out(mkb_status status, int *failures) {
    CHECK(status >= 0 || (status == MKB_ERR_MEMORY && strcmp(mkb_last_error(), "out of memory") == 0));
    if (status >= 0) return 0;
    ++*failures;
    limit.rlim_cur += 384 << 10;
    CHECK(setrlimit(RLIMIT_AS, &limit) == 0);
    return 1;
}

int main(void) {
    problem p = generate(N, M, 1);
    mkb_handle *handle, *clone;
    int32_t lower, upper, free_lower, free_upper;
    int making = 0, bounding = 0, others = 0;
    unsigned long pages;
    FILE *sizes = fopen("/proc/self/statm", "r");

    /* Large blocks then get mappings of their own, and a refused one leaves room for small blocks. */
    mallopt(M_MMAP_THRESHOLD, 64 << 10);
    mallopt(M_TOP_PAD, 4 << 20);
    work_out_small(1);
    CHECK(sizes != NULL && fscanf(sizes, "%lu", &pages) == 1 && getrlimit(RLIMIT_AS, &limit) == 0);
    limit.rlim_cur = pages * (rlim_t)getpagesize();
    CHECK(setrlimit(RLIMIT_AS, &limit) == 0);

    while (ran_out(mkb_new(N, M, p.profits, p.weights, N, 1, p.capacities, &handle), &making)) CHECK(!handle);
    while (ran_out(mkb_lp_phase(handle, &lower, &upper), &bounding)) CHECK(lower == 0 && upper == INT32_MAX);
    while (ran_out(mkb_clone(handle, &clone), &others)) CHECK(!clone);
    CHECK(mkb_set_work_limit(clone, 30000000) == MKB_OK);
    while (ran_out(mkb_bounds(clone, NULL, NULL), &others)) continue;
    while (ran_out(mkb_solve(clone), &others)) continue;
    CHECK(making > 0 && bounding + others > 0);

    /* The failures did the handle no harm. */
    limit.rlim_cur = limit.rlim_max;
    CHECK(setrlimit(RLIMIT_AS, &limit) == 0);
    CHECK(mkb_lp_phase(open_generated(N, M, 1), &free_lower, &free_upper) == MKB_OK);
    CHECK(lower == free_lower && upper == free_upper);
    return 0;
}
