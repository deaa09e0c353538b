/* The coordinator hands out pieces, keeps the incumbent and writes the checkpoint. It searches nothing. */
#ifndef COORDINATOR_H
#define COORDINATOR_H

#include "instance.h"
#include "options.h"

/* Proves the optimum with ranks 1 to `workers`, prints it, and stops them. */
void coordinate(const struct instance *instance, const struct options *options, int workers);

#endif
