/* Many items, many rows and deep searches, on a thread with 256 KiB of stack. */
#include "workout.h"

#include <pthread.h>

static void *work_out(void *unused) {
    work_out_small(3);
    work_out_large(250, 10, 1, 100000000);
    work_out_large(50000, 1, 1, 100000000);
    work_out_large(20000, 3, 2, 100000000);
    work_out_large(200, 1000, 1, 100000000);
    return unused;
}

int main(void) {
    pthread_attr_t attributes;
    pthread_t thread;
    CHECK(pthread_attr_init(&attributes) == 0 && pthread_attr_setstacksize(&attributes, 256 * 1024) == 0);
    CHECK(pthread_create(&thread, &attributes, work_out, NULL) == 0 && pthread_join(thread, NULL) == 0);
    return 0;
}
