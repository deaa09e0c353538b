/* Under each rounding mode, flush-to-zero and trapping, the answers hold and the host keeps its mode. */
#include "workout.h"

#include <fenv.h>

#ifdef __x86_64__
#include <xmmintrin.h>
enum { FLUSH_TO_ZERO = 0x8040, TRAP_INVALID_ZERO_OVERFLOW = 0x0680 };
static unsigned mode(void) { return _mm_getcsr(); }
#elif defined __aarch64__
enum { FLUSH_TO_ZERO_DEFAULT_NAN = 3 << 24, TRAP_INVALID_ZERO_OVERFLOW = 0x0700 };
/* The flags are in the low byte, which the control register leaves free. */
static unsigned mode(void) { return __builtin_aarch64_get_fpcr() | (__builtin_aarch64_get_fpsr() & 0xff); }
#else
static unsigned mode(void) { return (unsigned)fegetround(); }
#endif

static int32_t note_mode(const mkb_handle *handle, void *seen) {
    CHECK(mkb_upper_bound_f64(handle, NULL) == MKB_OK);
    *(unsigned *)seen = mode();
    return 1;
}

static void note_mode_in_log(const char *line, void *seen) {
    (void)line;
    *(unsigned *)seen = mode();
}

static void fractions_are_exact(void) {
    const double profits[] = {0.1, 0.2, 0.25, 1e-310 / 3}, weights[] = {0.1, 0.2, 0.3, 0.3}, capacity = 0.3;
    int32_t lower, upper;
    CHECK(mkb_range_once_f64(4, 1, profits, weights, 4, 1, &capacity, NULL, 0.3, &lower, &upper) == MKB_OK);
    CHECK(lower == 2 && upper == 2);
}

/* Flushed to zero, the subnormal weight would fit. */
static void subnormals_are_kept(void) {
    const double profit = 1, weight = 1e-310, capacity = 0;
    int32_t lower, upper;
    CHECK(mkb_range_once_f64(1, 1, &profit, &weight, 1, 1, &capacity, NULL, 0, &lower, &upper) == MKB_OK);
    CHECK(lower == 0 && upper == 0);
}

static void work_out_in_this_mode(void) {
    unsigned before, in_callback = 0, in_log = 0;
    mkb_handle *handle = open_generated(500, 30, 1);
    feclearexcept(FE_ALL_EXCEPT);
    before = mode();
    for (uint64_t seed = 0; seed < 12; seed++) work_out_small(seed);
    work_out_large(100, 5, 2, 3000000);
    fractions_are_exact();
    subnormals_are_kept();
    CHECK(mkb_set_log(handle, note_mode_in_log, &in_log) == MKB_OK);
    CHECK(mkb_set_callback(handle, note_mode, &in_callback) == MKB_OK && mkb_solve(handle) == MKB_STOPPED);
    CHECK(in_callback == before && in_log == before && mode() == before);
    mkb_free(handle);
}

int main(void) {
    const int roundings[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST};
    for (int index = 0; index < 4; index++) {
        CHECK(fesetround(roundings[index]) == 0);
        work_out_in_this_mode();
        CHECK(fegetround() == roundings[index]);
    }
#ifdef __x86_64__
    _mm_setcsr(mode() | FLUSH_TO_ZERO);
    work_out_in_this_mode();
    _mm_setcsr(mode() & ~(unsigned)TRAP_INVALID_ZERO_OVERFLOW);
    work_out_in_this_mode();
#elif defined __aarch64__
    __builtin_aarch64_set_fpcr(__builtin_aarch64_get_fpcr() | FLUSH_TO_ZERO_DEFAULT_NAN);
    work_out_in_this_mode();
    /* Most Arm processors have no traps, and ignore these bits. */
    __builtin_aarch64_set_fpcr(__builtin_aarch64_get_fpcr() | TRAP_INVALID_ZERO_OVERFLOW);
    work_out_in_this_mode();
#endif
    return 0;
}
