#include <mkb.h>
#include <stdio.h>

void show_a_refusal(void) {
    const int64_t profits[] = {1, 1}, weights[] = {1, -1}, capacity = 1;
    mkb_handle *handle;
    mkb_status status = mkb_new(2, 1, profits, weights, 2, 1, &capacity, &handle);
    printf("%s: %s\n", mkb_status_name(status), mkb_last_error());
}
