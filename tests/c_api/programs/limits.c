/* Each stated limit is served, and one more is refused, under a cap on memory and on processor time. */
#include "workout.h"

#include <sys/resource.h>

static void cap(int resource, rlim_t most) {
    struct rlimit limit;
    CHECK(getrlimit(resource, &limit) == 0);
    limit.rlim_cur = most;
    CHECK(setrlimit(resource, &limit) == 0);
}

/* The arrays are one entry long: a size must be refused before they are read. */
static void refuses_size(int32_t n, int32_t m, const char *words) {
    const int32_t one = 1;
    CHECK(mkb_new_i32(n, m, &one, &one, n, 1, &one, NULL) == MKB_ERR_TOO_LARGE);
    CHECK(strstr(mkb_last_error(), words) != NULL);
}

/* Any 100 items fit and no 101 do, so every optimum has 100. */
static void serves_size(int32_t n, int32_t m) {
    int32_t *numbers = malloc((size_t)n * m * sizeof *numbers), capacities[1000], lower, upper;
    uint64_t seed = 1;
    mkb_handle *handle;
    CHECK(numbers != NULL);
    for (size_t index = 0; index < (size_t)n * m; index++) numbers[index] = 1000 + (int32_t)draw(&seed, 8);
    for (int32_t i = 0; i < m; i++) capacities[i] = 100700;
    CHECK(mkb_new_i32(n, m, numbers, numbers, n, 1, capacities, &handle) == MKB_OK);
    free(numbers);
    CHECK(mkb_set_work_limit(handle, 500000000) == MKB_OK);
    CHECK(mkb_bounds(handle, &lower, &upper) >= 0 && lower <= 100 && 100 <= upper && upper <= n);
    mkb_free(handle);
}

static void totals_end_below_two_to_the_63(void) {
    const int64_t half = INT64_C(1) << 62, capacity = INT64_MAX;
    const int64_t under[] = {half, half - 1}, over[] = {half, half}, mixed[] = {half, -half};
    mkb_handle *handle;
    int32_t lower, upper;
    int64_t value;
    CHECK(mkb_new(2, 1, under, under, 2, 1, &capacity, &handle) == MKB_OK);
    CHECK(mkb_bounds(handle, &lower, &upper) == MKB_OK && lower == 2 && upper == 2);
    CHECK(mkb_solve(handle) == MKB_OK && mkb_solution(handle, &value, NULL, 0) == MKB_OK &&
          value == INT64_MAX);
    CHECK(mkb_set_cutoff(handle, INT64_MAX, 1) == MKB_OK && mkb_solve(handle) == MKB_NO_SOLUTION);
    mkb_free(handle);
    CHECK(mkb_new(2, 1, over, under, 2, 1, &capacity, NULL) == MKB_ERR_TOO_LARGE);
    CHECK(mkb_new(2, 1, mixed, under, 2, 1, &capacity, NULL) == MKB_ERR_TOO_LARGE);
    CHECK(strstr(mkb_last_error(), "profits") != NULL);
    CHECK(mkb_new(2, 1, under, over, 2, 1, &capacity, NULL) == MKB_ERR_TOO_LARGE);
    CHECK(strstr(mkb_last_error(), "row 0") != NULL);
}

int main(void) {
    cap(RLIMIT_CPU, 60);
    cap(RLIMIT_AS, (rlim_t)64 << 20);
    refuses_size(10000001, 1, "10000001 items");
    refuses_size(1, 1001, "1001 constraints");
    refuses_size(5882353, 17, "100000001 weights");
    refuses_size(INT32_MAX, INT32_MAX, "items");
    totals_end_below_two_to_the_63();

    cap(RLIMIT_AS, (rlim_t)4 << 30);
    serves_size(10000000, 1);
    serves_size(101, 1000);
    serves_size(100000, 1000);
    return 0;
}
