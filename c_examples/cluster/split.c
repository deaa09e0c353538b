#include "split.h"

#include "support.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The time spent on a piece that proves hard is lost, so it is cut finely enough to make that rare. */
enum { CUTS = 15 };

void restrict_to(const struct instance *instance, const struct piece *piece) {
    int32_t *fixings = allocate(instance->n, sizeof *fixings);
    for (int32_t item = 0; item < instance->n; item++) fixings[item] = piece->fixings[item];
    check(mkb_restrict(instance->handle, fixings, instance->n, piece->lower, piece->upper));
    free(fixings);
}

static struct piece *copy(const struct instance *instance, const struct piece *piece) {
    return memcpy(piece_new(instance->n), piece, piece_size(instance->n));
}

/* Tightens the piece and queues it, or frees it if nothing in it is wanted. */
static void offer(const struct instance *instance, struct piece *piece, struct queue *parts) {
    int32_t *implied = allocate(instance->n, sizeof *implied);
    restrict_to(instance, piece);
    if (check(mkb_implied_fixings(instance->handle, implied, instance->n, NULL)) == MKB_NO_SOLUTION) {
        free(piece);
    } else {
        for (int32_t item = 0; item < instance->n; item++) piece->fixings[item] = (int8_t)implied[item];
        check(mkb_range(instance->handle, &piece->lower, &piece->upper));
        check(mkb_upper_bound(instance->handle, &piece->bound));
        queue_push(parts, piece);
    }
    free(implied);
}

/* The free item that the LP leaves most in doubt, or -1 if none is free. */
static int32_t branching_item(const struct instance *instance, const struct piece *piece) {
    double *x = allocate(instance->n, sizeof *x);
    int32_t chosen = -1;
    restrict_to(instance, piece);
    check(mkb_lp_relaxation(instance->handle, NULL, NULL, 0, x, instance->n));
    for (int32_t item = 0; item < instance->n; item++) {
        if (piece->fixings[item] != MKB_UNFIXED) continue;
        if (chosen < 0 || fabs(x[item] - 0.5) < fabs(x[chosen] - 0.5)) chosen = item;
    }
    free(x);
    return chosen;
}

/* Replaces the part with the highest bound by its halves. Returns 0 if it is a single solution. */
static int halve_top(const struct instance *instance, struct queue *parts) {
    const struct piece *top = parts->pieces[0];
    const int32_t item = top->lower < top->upper ? -1 : branching_item(instance, top);
    if (top->lower == top->upper && item < 0) return 0;

    struct piece *first = queue_pop(parts), *second = copy(instance, first);
    if (item < 0) {
        first->upper = first->lower + (first->upper - first->lower) / 2;
        second->lower = first->upper + 1;
    } else {
        first->fixings[item] = 0, second->fixings[item] = 1;
    }
    offer(instance, first, parts);
    offer(instance, second, parts);
    return 1;
}

void split(const struct instance *instance, const struct piece *piece, struct queue *parts) {
    offer(instance, copy(instance, piece), parts);
    for (int cut = 0; cut < CUTS && parts->length > 0 && halve_top(instance, parts); cut++) {
    }
}
