/* Failure, memory and hashing. */
#ifndef SUPPORT_H
#define SUPPORT_H

#include <mkb.h>
#include <stddef.h>

/* Prints like printf, and ends every rank. The checkpoint stays as it was last written. */
void fail(const char *format, ...) __attribute__((noreturn, format(printf, 1, 2)));

/* Fails if mkb refused a call. Other statuses are passed on. */
mkb_status check(mkb_status status);

/* As calloc and realloc, but they fail rather than return NULL. */
void *allocate(size_t count, size_t size);
void *reallocate(void *block, size_t count, size_t size);

/* 64-bit FNV-1a over a number's eight bytes, the lowest first. Checkpoints depend on it. */
#define EMPTY_HASH UINT64_C(0xcbf29ce484222325)
uint64_t hash(uint64_t so_far, int64_t number);

#endif
