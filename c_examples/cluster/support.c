#include "support.h"

#include <mpi.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void fail(const char *format, ...) {
    char message[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    fprintf(stderr, "cluster: %s\n", message);
    MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
    exit(EXIT_FAILURE);
}

mkb_status check(mkb_status status) {
    if (status < 0) fail("%s: %s", mkb_status_name(status), mkb_last_error());
    return status;
}

void *allocate(size_t count, size_t size) {
    void *block = calloc(count + 1, size);
    if (!block) fail("out of memory");
    return block;
}

void *reallocate(void *block, size_t count, size_t size) {
    block = realloc(block, count * size);
    if (!block) fail("out of memory");
    return block;
}

uint64_t hash(uint64_t so_far, int64_t number) {
    for (int shift = 0; shift < 64; shift += 8) {
        so_far = (so_far ^ ((uint64_t)number >> shift & 0xff)) * UINT64_C(0x100000001b3);
    }
    return so_far;
}
