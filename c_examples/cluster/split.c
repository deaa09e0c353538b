#include "split.h"

#include "support.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Cuts in one split. The time spent on a part that must be split again is lost, so parts are made small. */
enum { CUTS = 15 };

/* Fixing an item makes a part for each of its quantities, so one with more than this is left to mkb. */
enum { MOST_QUANTITY = 15 };

void restrict_to(const struct instance *instance, const struct piece *piece) {
    check(mkb_restrict(instance->handle, piece->fixings, instance->n, piece->lower, piece->upper));
}

static int can_fix(const struct instance *instance, const struct piece *piece, int32_t item) {
    return piece->fixings[item] == MKB_UNFIXED && instance->most[item] <= MOST_QUANTITY;
}

int can_split(const struct instance *instance, const struct piece *piece) {
    for (int32_t item = 0; item < instance->n; item++) {
        if (can_fix(instance, piece, item)) return 1;
    }
    return piece->lower < piece->upper;
}

static struct piece *copy(const struct instance *instance, const struct piece *piece) {
    return memcpy(piece_new(instance->n), piece, piece_size(instance->n));
}

/* Tightens the piece and queues it, or frees it if nothing in it is wanted. */
static void offer(const struct instance *instance, struct piece *piece, struct queue *parts) {
    restrict_to(instance, piece);
    if (check(mkb_implied_fixings(instance->handle, piece->fixings, instance->n, NULL)) == MKB_NO_SOLUTION) {
        free(piece);
        return;
    }
    check(mkb_range(instance->handle, &piece->lower, &piece->upper));
    check(mkb_upper_bound(instance->handle, &piece->bound));
    queue_push(parts, piece);
}

static double fractionality(double quantity) { return fabs(quantity - round(quantity)); }

/* Of the items that can be fixed, the most fractional in the LP. */
static int32_t branching_item(const struct instance *instance, const struct piece *piece) {
    double *x = allocate(instance->n, sizeof *x);
    int32_t chosen = -1;
    restrict_to(instance, piece);
    check(mkb_lp_relaxation(instance->handle, NULL, NULL, 0, x, instance->n));
    for (int32_t item = 0; item < instance->n; item++) {
        if (!can_fix(instance, piece, item)) continue;
        if (chosen < 0 || fractionality(x[item]) > fractionality(x[chosen])) chosen = item;
    }
    free(x);
    return chosen;
}

/* Replaces the part with the highest bound by smaller ones. */
static void cut_top(const struct instance *instance, struct queue *parts) {
    struct piece *top = queue_pop(parts);
    if (top->lower < top->upper) {
        struct piece *half = copy(instance, top);
        half->upper = top->lower + (top->upper - top->lower) / 2;
        top->lower = half->upper + 1;
        offer(instance, half, parts);
    } else {
        const int32_t item = branching_item(instance, top);
        for (top->fixings[item] = 0; top->fixings[item] < instance->most[item]; top->fixings[item]++) {
            offer(instance, copy(instance, top), parts);
        }
    }
    offer(instance, top, parts);
}

void split(const struct instance *instance, const struct piece *piece, struct queue *parts) {
    offer(instance, copy(instance, piece), parts);
    for (int cut = 0; cut < CUTS && parts->length > 0 && can_split(instance, parts->pieces[0]); cut++) {
        cut_top(instance, parts);
    }
}
