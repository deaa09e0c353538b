#include "instance.h"

#include "support.h"
#include <stdlib.h>
#include <string.h>

/* Hashes the weights of a row, or the capacities if `row` is m: as integers, or else as doubles' bits. */
static uint64_t hash_row(uint64_t so_far, const struct instance *instance, int32_t row) {
    const mkb_handle *handle = instance->handle;
    const int weights = row < instance->m;
    const int32_t length = weights ? instance->n : instance->m;
    int64_t *whole = allocate(length, sizeof *whole);
    const mkb_status status =
        weights ? mkb_weights(handle, row, whole, length) : mkb_capacities(handle, whole, length);
    if (status != MKB_OK) {
        double *real = allocate(length, sizeof *real);
        check(weights ? mkb_weights_f64(handle, row, real, length)
                      : mkb_capacities_f64(handle, real, length));
        memcpy(whole, real, length * sizeof *real);
        free(real);
    }
    so_far = hash(so_far, status != MKB_OK);
    for (int32_t index = 0; index < length; index++) so_far = hash(so_far, whole[index]);
    free(whole);
    return so_far;
}

struct instance instance_read(const char *path, int32_t number) {
    struct instance instance;
    check(mkb_read(path, NULL, number - 1, &instance.handle));
    check(mkb_size(instance.handle, &instance.n, &instance.m));
    instance.profits = allocate(instance.n, sizeof *instance.profits);
    check(mkb_profits(instance.handle, instance.profits, instance.n));

    uint64_t so_far = hash(hash(EMPTY_HASH, instance.n), instance.m);
    for (int32_t item = 0; item < instance.n; item++) so_far = hash(so_far, instance.profits[item]);
    for (int32_t row = 0; row <= instance.m; row++) so_far = hash_row(so_far, &instance, row);
    instance.fingerprint = so_far;
    return instance;
}

void instance_free(struct instance *instance) {
    mkb_free(instance->handle);
    free(instance->profits);
}

int instance_admits(const struct instance *instance, const struct solution *solution) {
    int64_t value = 0;
    for (int32_t item = 0; item < instance->n; item++)
        value += solution->x[item] ? instance->profits[item] : 0;
    return value == solution->value &&
           mkb_set_incumbent(instance->handle, solution->x, instance->n) == MKB_OK;
}
