#include "options.h"

#include "support.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char usage[] =
    "usage: mpirun -n RANKS cluster FILE [OPTION]...\n"
    "  --instance K            which problem of the file (1)\n"
    "  --checkpoint PATH       resume from this file if it exists, and keep it up to date\n"
    "  --checkpoint-seconds S  how often to write it (10)\n"
    "  --pieces N              split at once until this many are open (256, or 16 for each worker)\n"
    "  --piece-seconds S       split a piece that takes longer (1)\n"
    "  --trace PATH            write each task's number, parent and seconds";

static double positive(const char *name, const char *text) {
    char *end;
    const double number = strtod(text, &end);
    if (*end || !(number > 0 && number < 1e9))
        fail("%s needs a positive number below 1e9, not '%s'", name, text);
    return number;
}

static int32_t whole(const char *name, const char *text) {
    const double number = positive(name, text);
    if (number != floor(number)) fail("%s needs a whole number, not '%s'", name, text);
    return (int32_t)number;
}

struct options options_parse(int argc, char **argv, int workers) {
    struct options options = {.instance = 1,
                              .pieces = workers > 16 ? 16 * workers : 256,
                              .piece_seconds = 1,
                              .checkpoint_seconds = 10};
    for (int index = 1; index < argc; index++) {
        const char *name = argv[index];
        if (name[0] != '-' && !options.file) {
            options.file = name;
            continue;
        }
        const char *text = argv[++index];
        if (!text) fail("unexpected '%s' at the end\n%s", name, usage);
        else if (!strcmp(name, "--instance")) options.instance = whole(name, text);
        else if (!strcmp(name, "--checkpoint")) options.checkpoint = text;
        else if (!strcmp(name, "--checkpoint-seconds")) options.checkpoint_seconds = positive(name, text);
        else if (!strcmp(name, "--pieces")) options.pieces = whole(name, text);
        else if (!strcmp(name, "--piece-seconds")) options.piece_seconds = positive(name, text);
        else if (!strcmp(name, "--trace")) options.trace = text;
        else fail("unexpected '%s'\n%s", name, usage);
    }
    if (!options.file) fail("no file is named\n%s", usage);
    if (workers < 1) fail("one rank coordinates, so start at least 2\n%s", usage);
    return options;
}
