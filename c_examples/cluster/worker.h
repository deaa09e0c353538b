/* A worker solves the pieces that it is given, and splits those that prove hard. */
#ifndef WORKER_H
#define WORKER_H

#include "instance.h"

/* Returns when the coordinator says so. */
void work(const struct instance *instance);

#endif
