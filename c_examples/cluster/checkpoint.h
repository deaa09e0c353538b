/* The incumbent and every piece that is open or being worked on, in a file. A finished run leaves no pieces.
 *
 *     mkb-checkpoint 2                the format's version
 *     instance 416b4c6dd9ce82e1       a hash of the problem's numbers, whatever file they came from
 *     incumbent 852 : 1 1 1 0 3 0     its value or "none", and the quantity of each item
 *     pieces 16                       how many lines follow
 *     1397 4 4 : -1 0 -1 -1 1 -1      a bound, the least and greatest count, each quantity or -1 if free
 *     ...
 *     checksum 38a873a09c69fde0       a hash of the incumbent and the pieces
 *
 * Version 1 holds packing problems, with one of the letters "-01" for each item, and is only read. Version 3
 * has the layout of version 2, and marks a model with computed numbers. Versions 1 and 2 rounded those, so
 * for such a model only their solution is taken over. Later releases must keep reading every version.
 *
 * The file is written to PATH.new, synced and renamed. One of another instance, of an unknown version or
 * with a wrong checksum is refused and left as it is.
 */
#ifndef CHECKPOINT_H
#define CHECKPOINT_H

#include "instance.h"
#include "pieces.h"

/* Replaces the file atomically: whenever the run dies, it is the old checkpoint or the new one. */
void checkpoint_write(const char *path, const struct instance *instance, const struct solution *best,
                      struct piece *const *pieces, size_t count);

/* Returns 0 if there is no such file. Fails if it is damaged, or of another instance or version. */
int checkpoint_read(const char *path, const struct instance *instance, struct solution *best,
                    struct queue *open);

#endif
