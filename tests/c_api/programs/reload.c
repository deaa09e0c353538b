/* Opens, uses and closes the library in a loop, each time on a thread that ends after the closing. */
#define _GNU_SOURCE
#include <assert.h>
#include <dlfcn.h>
#include <mkb.h>
#include <pthread.h>
#include <string.h>

#define LOAD(name) __typeof__(name) *name = __extension__(__typeof__(name)) dlsym(library, #name)

static void *use_once(void *path) {
    const int64_t profits[] = {5, 3, 3}, weights[] = {2, 1, 1}, capacity = 2;
    mkb_handle *handle;
    int32_t lower, upper;
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    assert(library != NULL);
    LOAD(mkb_new);
    LOAD(mkb_set_threads);
    LOAD(mkb_bounds);
    LOAD(mkb_last_error);
    LOAD(mkb_free);

    assert(mkb_new(3, 1, profits, weights, 3, 1, &capacity, &handle) == MKB_OK);
    assert(mkb_set_threads(handle, 2) == MKB_OK);
    assert(mkb_bounds(handle, &lower, &upper) == MKB_OK && lower == 2 && upper == 2);
    assert(mkb_set_threads(handle, -1) == MKB_ERR_ARGUMENT && strstr(mkb_last_error(), "threads"));
    mkb_free(handle);
    assert(dlclose(library) == 0);
    return NULL;
}

int main(int count, char **arguments) {
    assert(count == 2);
    for (int round = 0; round < 50; round++) {
        pthread_t thread;
        assert(pthread_create(&thread, NULL, use_once, arguments[1]) == 0 && pthread_join(thread, NULL) == 0);
        use_once(arguments[1]);
    }
    return 0;
}
