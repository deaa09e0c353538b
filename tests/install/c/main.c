#include <mkb.h>
#include <stdio.h>

void show_a_refusal(void);

int main(void) {
    const int32_t profits[] = {5, 3, 3}, weights[] = {2, 1, 1}, capacity = 2;
    int32_t lower, upper;
    mkb_status status = mkb_range_once_i32(3, 1, profits, weights, 3, 1, &capacity, NULL, 6, &lower, &upper);
    printf("%d to %d items\n", (int)lower, (int)upper);
    show_a_refusal();
    return status;
}
