#include "instance.h"

#include "support.h"
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Hashes the weights of a row, or the capacities if `row` is m: as integers, or else as doubles' bits. */
static uint64_t hash_row(uint64_t so_far, const struct instance *instance, const mkb_handle *handle,
                         int32_t row) {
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

/* Hashes a row of any kind by its entries and its limits, in the same two ways. */
static uint64_t hash_general_row(uint64_t so_far, const mkb_handle *handle, int32_t row) {
    int32_t entries;
    check(mkb_row_entries(handle, row, NULL, NULL, 0, &entries));
    int32_t *items = allocate(entries, sizeof *items);
    int64_t *whole = allocate(2 + entries, sizeof *whole);
    if (mkb_row_limits(handle, row, &whole[0], &whole[1]) != MKB_OK ||
        mkb_row_entries(handle, row, items, whole + 2, entries, NULL) != MKB_OK) {
        double *real = allocate(2 + entries, sizeof *real);
        check(mkb_row_limits_f64(handle, row, &real[0], &real[1]));
        check(mkb_row_entries_f64(handle, row, items, real + 2, entries, NULL));
        memcpy(whole, real, (2 + entries) * sizeof *real);
        free(real);
        so_far = hash(so_far, -1);
    }
    so_far = hash(hash(hash(so_far, entries), whole[0]), whole[1]);
    for (int32_t entry = 0; entry < entries; entry++)
        so_far = hash(hash(so_far, items[entry]), whole[2 + entry]);
    free(items);
    free(whole);
    return so_far;
}

static uint64_t hash_profits(const struct instance *instance) {
    uint64_t so_far = hash(hash(EMPTY_HASH, instance->n), instance->m);
    for (int32_t item = 0; item < instance->n; item++) so_far = hash(so_far, instance->profits[item]);
    return so_far;
}

static uint64_t fingerprint(const struct instance *instance) {
    uint64_t so_far = hash_profits(instance);
    for (int32_t item = 0; item < instance->n; item++) so_far = hash(so_far, instance->most[item]);
    for (int32_t row = 0; row < instance->m; row++) so_far = hash_general_row(so_far, instance->handle, row);
    return so_far;
}

uint64_t instance_fingerprint_1(const struct instance *instance) {
    mkb_handle *packing;
    if (mkb_read(instance->path, NULL, instance->number - 1, &packing) != MKB_OK) return 0;
    uint64_t so_far = hash_profits(instance);
    for (int32_t row = 0; row <= instance->m; row++) so_far = hash_row(so_far, instance, packing, row);
    mkb_free(packing);
    return so_far;
}

struct instance instance_read(const char *path, int32_t number) {
    struct instance instance = {.path = path, .number = number};
    check(mkb_read_with(path, "quantities", number - 1, &instance.handle));
    check(mkb_size(instance.handle, &instance.n, &instance.m));
    instance.profits = allocate(instance.n, sizeof *instance.profits);
    instance.most = allocate(instance.n, sizeof *instance.most);
    check(mkb_profits(instance.handle, instance.profits, instance.n));
    check(mkb_quantities(instance.handle, instance.most, instance.n));
    instance.fingerprint = fingerprint(&instance);
    check(mkb_statistic(instance.handle, "rounded_rows", &instance.computed_rows));
    return instance;
}

void instance_free(struct instance *instance) {
    mkb_free(instance->handle);
    free(instance->profits);
    free(instance->most);
}

int instance_admits(const struct instance *instance, const struct solution *solution) {
    /* This also checks the quantities, so the sum below cannot overflow. */
    if (mkb_set_incumbent(instance->handle, solution->x, instance->n) != MKB_OK) return 0;
    int64_t value = 0;
    for (int32_t item = 0; item < instance->n; item++) value += solution->x[item] * instance->profits[item];
    return value == solution->value;
}

void print_value(FILE *file, int64_t value) {
    if (value == NOTHING) fprintf(file, "none");
    else fprintf(file, "%" PRId64, value);
}
