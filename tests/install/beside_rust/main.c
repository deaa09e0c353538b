#include <mkb.h>
#include <stdio.h>

int32_t other_panics_caught(void);

int main(void) {
    const int64_t profits[] = {5, 3, 3}, weights[] = {2, 1, 1}, capacity = 2;
    int32_t lower, upper;
    mkb_range_once(3, 1, profits, weights, 3, 1, &capacity, NULL, INT64_MIN, &lower, &upper);
    printf("%d to %d items\n", (int)lower, (int)upper);
    fflush(stdout);
    printf("it caught %d panic\n", (int)other_panics_caught());
    return 0;
}
