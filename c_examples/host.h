/* What the example hosts share: a problem in fixed-size arrays, and checks. */
#ifndef HOST_H
#define HOST_H

#include <errno.h>
#include <mkb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MAXN = 500, MAXM = 30 };

/* Maximise c.x, where the sum of a[j][i] * x[j] is at most b[i] in each row i. */
struct problem {
    int n, m;
    int c[MAXN], a[MAXN][MAXM], b[MAXM];
};

static inline void fail(const char *message) {
    fprintf(stderr, "error: %s\n", message);
    exit(EXIT_FAILURE);
}

/* Ends the program if mkb refused a call. Other statuses are passed on. */
static inline mkb_status check(mkb_status status) {
    if (status < 0) {
        fprintf(stderr, "%s: %s\n", mkb_status_name(status), mkb_last_error());
        exit(EXIT_FAILURE);
    }
    return status;
}

static inline double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* The position of an argument among `count` names, or else the usage. */
static inline int choice(const char *argument, const char *const *names, int count, const char *usage) {
    for (int index = 0; index < count; index++) {
        if (strcmp(argument, names[index]) == 0) return index;
    }
    fail(usage);
    return -1;
}

/* An argument from 1 to `most`, or else the usage. */
static inline long long positive(const char *argument, long long most, const char *usage) {
    char *end;
    errno = 0;
    long long number = strtoll(argument, &end, 10);
    if (errno || *end || number < 1 || number > most) fail(usage);
    return number;
}

static inline int to_int(int64_t number) {
    if (number < INT32_MIN || number > INT32_MAX) fail("this host takes numbers of 32 bits");
    return (int)number;
}

/* Borrows mkb's readers, so that the hosts take any format. Instances count from 1. */
static inline void read_problem(struct problem *p, const char *path, int instance) {
    mkb_handle *file;
    int64_t numbers[MAXN];
    check(mkb_read(path, NULL, instance - 1, &file));
    check(mkb_size(file, &p->n, &p->m));
    if (p->n > MAXN || p->m > MAXM) fail("this host takes up to 500 items and 30 rows");
    check(mkb_profits(file, numbers, p->n));
    for (int j = 0; j < p->n; j++) p->c[j] = to_int(numbers[j]);
    check(mkb_capacities(file, numbers, p->m));
    for (int i = 0; i < p->m; i++) p->b[i] = to_int(numbers[i]);
    for (int i = 0; i < p->m; i++) {
        check(mkb_weights(file, i, numbers, p->n));
        for (int j = 0; j < p->n; j++) p->a[j][i] = to_int(numbers[j]);
    }
    mkb_free(file);
}

/* A handle for the arrays as they lie: the strides describe them. */
static inline mkb_handle *new_handle(const struct problem *p) {
    mkb_handle *handle;
    check(mkb_new_i32(p->n, p->m, p->c, &p->a[0][0], 1, MAXM, p->b, &handle));
    return handle;
}

/* Ends the program unless x keeps every row and is worth `value`. */
static inline void verify(const struct problem *p, const int *x, int64_t value) {
    for (int i = 0; i < p->m; i++) {
        int64_t used = 0;
        for (int j = 0; j < p->n; j++) used += x[j] ? p->a[j][i] : 0;
        if (used > p->b[i]) fail("the answer breaks a row");
    }
    for (int j = 0; j < p->n; j++) value -= x[j] ? p->c[j] : 0;
    if (value != 0) fail("the answer is not worth its value");
}

#endif
