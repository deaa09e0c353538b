/* A first program: how many projects does the best plan have, and which?
 *
 * With mkb installed:   cc first.c $(pkg-config --cflags --libs mkb)
 * From the checkout, after `cargo build --release`:
 *                       cc c_examples/first.c -Iinclude target/release/libmkb.a -lpthread -lm -ldl
 */
#include <inttypes.h>
#include <mkb.h>
#include <stdio.h>
#include <stdlib.h>

enum { ITEMS = 8, ROWS = 2 };

static const int64_t profits[ITEMS] = {120, 75, 64, 90, 38, 52, 110, 27};
static const int64_t weights[ROWS][ITEMS] = {
    {40, 25, 18, 35, 10, 20, 45, 8}, /* budget */
    {3, 2, 4, 1, 2, 1, 3, 2},        /* staff */
};
static const int64_t capacities[ROWS] = {100, 8};

static void check(mkb_status status) {
    if (status < 0) {
        fprintf(stderr, "%s: %s\n", mkb_status_name(status), mkb_last_error());
        exit(EXIT_FAILURE);
    }
}

int main(void) {
    mkb_handle *handle;
    int32_t lower, upper, x[ITEMS];
    int64_t value;

    check(mkb_new(ITEMS, ROWS, profits, &weights[0][0], ITEMS, 1, capacities, &handle));

    check(mkb_bounds(handle, &lower, &upper));
    printf("every optimum has %" PRId32 " to %" PRId32 " items\n", lower, upper);

    check(mkb_solve(handle));
    check(mkb_solution(handle, &value, x, ITEMS));
    printf("the optimum is %" PRId64 ", with items", value);
    for (int item = 0; item < ITEMS; item++) {
        if (x[item]) printf(" %d", item);
    }
    printf("\n");

    mkb_free(handle);
    return EXIT_SUCCESS;
}
