#include "checkpoint.h"

#include "support.h"
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Version 1, which is only read, has a letter for each item. Version 2 has a number, and may have no
 * incumbent. Version 3 has the same layout, and is for models with computed numbers, which stand for intervals. */
enum { LETTERS = 1, NUMBERS = 2, INTERVALS = 3 };

/* The letters for MKB_UNFIXED, 0 and 1. */
static const char letters[] = "-01";

static uint64_t hash_solution(const struct solution *solution, int32_t n) {
    uint64_t so_far = hash(EMPTY_HASH, solution->value);
    for (int32_t item = 0; item < n; item++) so_far = hash(so_far, solution->x[item]);
    return so_far;
}

static uint64_t hash_piece(uint64_t so_far, const struct piece *piece, int32_t n) {
    so_far = hash(hash(hash(so_far, piece->bound), piece->lower), piece->upper);
    for (int32_t item = 0; item < n; item++) so_far = hash(so_far, piece->fixings[item]);
    return so_far;
}

/* Makes a rename outlast a power cut, on the file systems that can. Overwrites `path`. */
static void sync_folder_of(char *path) {
    const int folder = open(dirname(path), O_RDONLY);
    if (folder < 0) return;
    fsync(folder);
    close(folder);
}

static void write_items(FILE *file, const int32_t *entries, int32_t n) {
    fputs(" :", file);
    for (int32_t item = 0; item < n; item++) fprintf(file, " %" PRId32, entries[item]);
    putc('\n', file);
}

void checkpoint_write(const char *path, const struct instance *instance, const struct solution *best,
                      struct piece *const *pieces, size_t count) {
    char *draft = allocate(strlen(path) + sizeof ".new", 1);
    sprintf(draft, "%s.new", path);
    FILE *file = fopen(draft, "w");
    if (!file) fail("cannot write %s: %s", draft, strerror(errno));

    const int version = instance->computed_rows ? INTERVALS : NUMBERS;
    fprintf(file, "mkb-checkpoint %d\ninstance %016" PRIx64 "\nincumbent ", version, instance->fingerprint);
    print_value(file, best->value);
    write_items(file, best->x, instance->n);
    fprintf(file, "pieces %zu\n", count);
    uint64_t checksum = hash_solution(best, instance->n);
    for (size_t index = 0; index < count; index++) {
        const struct piece *piece = pieces[index];
        fprintf(file, "%" PRId64 " %" PRId32 " %" PRId32, piece->bound, piece->lower, piece->upper);
        write_items(file, piece->fixings, instance->n);
        checksum = hash_piece(checksum, piece, instance->n);
    }
    fprintf(file, "checksum %016" PRIx64 "\n", checksum);

    if (fflush(file) || ferror(file) || fsync(fileno(file)) || fclose(file) || rename(draft, path)) {
        fail("cannot write %s: %s", path, strerror(errno));
    }
    sync_folder_of(draft);
    free(draft);
}

/* Reads a colon and n entries. Returns 0 if they are not there. */
static int read_items(FILE *file, int version, int32_t *entries, int32_t n) {
    if (getc(file) != ' ' || getc(file) != ':') return 0;
    for (int32_t item = 0; item < n; item++) {
        if (version == LETTERS) {
            const char *letter = memchr(letters, getc(file), 3);
            if (!letter) return 0;
            entries[item] = (int32_t)(letter - letters - 1);
        } else if (fscanf(file, "%" SCNd32, &entries[item]) != 1) {
            return 0;
        }
    }
    return 1;
}

static int read_solution(FILE *file, int version, struct solution *solution, int32_t n) {
    char value[24];
    if (fscanf(file, " incumbent %23s", value) != 1) return 0;
    solution->value = strcmp(value, "none") == 0 ? NOTHING : strtoll(value, NULL, 10);
    return read_items(file, version, solution->x, n);
}

/* Everything after the fingerprint. Returns 0 if it is damaged. */
static int read_body(FILE *file, int version, const struct instance *instance, struct solution *best,
                     struct queue *open) {
    size_t count;
    if (!read_solution(file, version, best, instance->n) || fscanf(file, " pieces %zu", &count) != 1)
        return 0;
    uint64_t checksum = hash_solution(best, instance->n), recorded;
    for (; count > 0; count--) {
        struct piece *piece = piece_new(instance->n);
        if (fscanf(file, "%" SCNd64 "%" SCNd32 "%" SCNd32, &piece->bound, &piece->lower, &piece->upper) !=
                3 ||
            !read_items(file, version, piece->fixings, instance->n)) {
            free(piece);
            return 0;
        }
        checksum = hash_piece(checksum, piece, instance->n);
        queue_push(open, piece);
    }
    return fscanf(file, " checksum %" SCNx64, &recorded) == 1 && recorded == checksum &&
           (best->value == NOTHING || instance_admits(instance, best));
}

int checkpoint_read(const char *path, const struct instance *instance, struct solution *best,
                    struct queue *open) {
    FILE *file = fopen(path, "r");
    if (!file && errno == ENOENT) return 0;
    if (!file) fail("cannot read %s: %s", path, strerror(errno));

    int version;
    uint64_t fingerprint;
    if (fscanf(file, "mkb-checkpoint %9d", &version) != 1) fail("%s is not a checkpoint", path);
    if (version < LETTERS || version > INTERVALS)
        fail("%s has format version %d, and this program reads up to %d", path, version, INTERVALS);
    if (fscanf(file, " instance %" SCNx64, &fingerprint) != 1) fail("%s is damaged", path);
    if (instance->computed_rows && version < INTERVALS) {
        /* Its fingerprint and its pieces are those of a rounded model, so only its solution counts. */
        struct queue outdated = {0};
        if (!read_body(file, version, instance, best, &outdated))
            fail("%s is damaged, or is a checkpoint of another instance", path);
        queue_free(&outdated);
        queue_push(open, piece_new(instance->n));
    } else if (fingerprint != (version == LETTERS ? instance_fingerprint_1(instance) : instance->fingerprint)) {
        fail("%s is a checkpoint of another instance", path);
    } else if (!read_body(file, version, instance, best, open)) {
        fail("%s is damaged", path);
    }
    fclose(file);
    return 1;
}
