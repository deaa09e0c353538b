/* What the guest programs share: a check that names its line, seeded problems, and a run through the API. */
#define _GNU_SOURCE
#include <mkb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) check(condition, __FILE__, __LINE__, #condition)

static inline void check(int holds, const char *file, int line, const char *text) {
    if (holds) return;
    fprintf(stderr, "%s:%d: %s (last error: %s)\n", file, line, text, mkb_last_error());
    exit(EXIT_FAILURE);
}

typedef struct {
    int32_t n, m;
    int64_t *profits, *weights, *capacities;
} problem;

static inline int64_t draw(uint64_t *state, int64_t below) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return (int64_t)(*state >> 33) % below;
}

/* Profits follow the weights, so a few hundred items keep a search busy for good. */
static inline problem generate(int32_t n, int32_t m, uint64_t seed) {
    problem p = {n, m, calloc(n, 8), calloc((size_t)n * m, 8), calloc(m, 8)};
    CHECK(p.profits && p.weights && p.capacities);
    for (int32_t j = 0; j < n; j++) {
        for (int32_t i = 0; i < m; i++) {
            int64_t weight = p.weights[(size_t)i * n + j] = 1 + draw(&seed, 1000);
            p.profits[j] += weight / m;
            p.capacities[i] += weight / 2;
        }
        p.profits[j] += draw(&seed, 500);
    }
    return p;
}

static inline void release(problem p) {
    free(p.profits);
    free(p.weights);
    free(p.capacities);
}

static inline mkb_handle *open_generated(int32_t n, int32_t m, uint64_t seed) {
    problem p = generate(n, m, seed);
    mkb_handle *handle;
    CHECK(mkb_new(n, m, p.profits, p.weights, n, 1, p.capacities, &handle) == MKB_OK);
    release(p);
    return handle;
}

/* The best value, and the fewest and the most items that attain it. */
typedef struct {
    int64_t value;
    int32_t lower, upper;
} optima;

static inline optima brute_force(problem p) {
    optima best = {0, 0, 0};
    for (uint32_t set = 1; set < 1u << p.n; set++) {
        int64_t value = 0;
        int32_t count = __builtin_popcount(set), fits = 1;
        for (int32_t i = 0; i < p.m; i++) {
            int64_t used = 0;
            for (int32_t j = 0; j < p.n; j++) used += (set >> j & 1) * p.weights[i * p.n + j];
            fits &= used <= p.capacities[i];
        }
        for (int32_t j = 0; j < p.n; j++) value += (set >> j & 1) * p.profits[j];
        if (!fits || value < best.value) continue;
        if (value > best.value) best = (optima){value, count, count};
        if (count < best.lower) best.lower = count;
        if (count > best.upper) best.upper = count;
    }
    return best;
}

/* Runs every algorithm on the handle. Each answer must allow for `known`, a solution or all optima. */
static inline void run_all(mkb_handle *handle, optima known, int is_optimal) {
    mkb_status (*const phases[])(mkb_handle *, int32_t *, int32_t *) = {
        mkb_lp_phase, mkb_glover, mkb_continuous_phase, mkb_integer_phase, mkb_bounds, mkb_search_phase};
    int32_t lower, upper, m;
    int64_t bound;
    double value;
    CHECK(mkb_size(handle, NULL, &m) == MKB_OK);
    CHECK(mkb_lp_relaxation(handle, &value, NULL, 0, NULL, 0) >= 0 && value >= known.value);
    CHECK(mkb_count_bound(handle, known.lower, &value) >= 0 && value >= known.value);
    for (int32_t kind = MKB_CONTINUOUS; kind <= MKB_INTEGER; kind++) {
        CHECK(mkb_surrogate_dual(handle, kind, MKB_EXACT, &value, NULL, 0) >= 0 && value >= known.value);
        CHECK(mkb_surrogate_dual(handle, kind, MKB_SUBGRADIENT, &value, NULL, 0) >= 0 &&
              value >= known.value);
        CHECK(m < 2 ||
              (mkb_surrogate_dual2(handle, 0, 1, kind, 0, &value, NULL) >= 0 && value >= known.value));
        CHECK(mkb_psi(handle, MKB_AT_MOST, kind, known.lower, &value) >= 0 && value >= known.value);
        CHECK(mkb_psi(handle, MKB_AT_LEAST, kind, known.upper, &value) >= 0 && value >= known.value);
    }
    CHECK(mkb_heuristic(handle) >= 0);
    for (size_t phase = 0; phase < sizeof phases / sizeof *phases; phase++) {
        CHECK(phases[phase](handle, &lower, &upper) >= 0 && lower <= upper);
        CHECK(!is_optimal || (lower <= known.lower && known.upper <= upper));
    }
    CHECK(mkb_implied_fixings(handle, NULL, 0, NULL) >= 0);
    CHECK(mkb_solve(handle) >= 0);
    CHECK(mkb_upper_bound(handle, &bound) == MKB_OK && bound >= known.value);
}

/* A small problem, with every answer checked against brute force. */
static inline void work_out_small(uint64_t seed) {
    mkb_handle *handle = open_generated(12, 1 + seed % 4, seed);
    problem p = generate(12, 1 + seed % 4, seed);
    optima best = brute_force(p), found;
    run_all(handle, best, 1);
    CHECK(mkb_solution(handle, &found.value, NULL, 0) == MKB_OK && found.value == best.value);
    CHECK(mkb_range(handle, &found.lower, &found.upper) == MKB_OK);
    CHECK(found.lower == best.lower && found.upper == best.upper);
    mkb_free(handle);
    release(p);
}

/* A problem too large to finish, with `work` for each call. Returns the value of the best solution found. */
static inline int64_t work_out_large(int32_t n, int32_t m, int32_t threads, int64_t work) {
    mkb_handle *handle = open_generated(n, m, 7);
    optima empty_set = {0, 0, 0};
    int64_t value;
    CHECK(mkb_set_threads(handle, threads) == MKB_OK && mkb_set_work_limit(handle, work) == MKB_OK);
    run_all(handle, empty_set, 0);
    CHECK(mkb_solution(handle, &value, NULL, 0) == MKB_OK && value > 0);
    mkb_free(handle);
    return value;
}
