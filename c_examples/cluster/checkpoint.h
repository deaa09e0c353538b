/* The incumbent and the open pieces, in a file. docs/cluster.md gives the format. */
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
