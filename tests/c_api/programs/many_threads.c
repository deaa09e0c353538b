/* Threads with handles of their own get what one thread gets alone, and each has its own last error. */
#include "workout.h"

#include <pthread.h>

enum { THREADS = 16, WORK = 2000000 };

static int64_t value_alone;

static void *work_out(void *argument) {
    int number = *(int *)argument;
    char expected[32];
    CHECK(mkb_new(-1 - number, 0, NULL, NULL, 1, 1, NULL, NULL) == MKB_ERR_ARGUMENT);
    for (int round = 0; round < 4; round++) work_out_small((uint64_t)(number * 4 + round));
    CHECK(work_out_large(100, 10, 1, WORK) == value_alone);
    snprintf(expected, sizeof expected, "n is negative: %d", -1 - number);
    CHECK(strcmp(mkb_last_error(), expected) == 0);
    return NULL;
}

int main(void) {
    pthread_t threads[THREADS];
    int numbers[THREADS];
    value_alone = work_out_large(100, 10, 1, WORK);
    for (int number = 0; number < THREADS; number++) {
        numbers[number] = number;
        CHECK(pthread_create(&threads[number], NULL, work_out, &numbers[number]) == 0);
    }
    for (int number = 0; number < THREADS; number++) CHECK(pthread_join(threads[number], NULL) == 0);
    return 0;
}
