/* The problem that every rank reads, and its solutions. */
#ifndef INSTANCE_H
#define INSTANCE_H

#include <mkb.h>
#include <stdio.h>

struct instance {
    mkb_handle *handle;
    int32_t n, m;
    int64_t *profits;
    int32_t *most;        /* the quantities */
    const char *path;
    int32_t number;
    uint64_t fingerprint; /* of the numbers, so that the file's name and format do not matter */
    int64_t computed_rows;
};

/* The value while no solution is known. As a cutoff, mkb takes it for none. */
#define NOTHING INT64_MIN

struct solution {
    int64_t value;
    int32_t *x;
};

/* Instances count from 1. The profits must be whole numbers. */
struct instance instance_read(const char *path, int32_t number);
void instance_free(struct instance *instance);

/* What version 1 of the checkpoint knew a packing problem by, or 0 for any other model. */
uint64_t instance_fingerprint_1(const struct instance *instance);

/* Whether the solution keeps every row and is worth its value. */
int instance_admits(const struct instance *instance, const struct solution *solution);

/* Prints the value of a solution, or "none". */
void print_value(FILE *file, int64_t value);

#endif
