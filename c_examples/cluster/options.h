/* The command line. */
#ifndef OPTIONS_H
#define OPTIONS_H

#include <stdint.h>

struct options {
    const char *file, *checkpoint, *trace; /* the last two may be NULL */
    int32_t instance, pieces;
    double piece_seconds, checkpoint_seconds;
};

/* Fails with the usage if an argument is wrong. */
struct options options_parse(int argc, char **argv, int workers);

#endif
