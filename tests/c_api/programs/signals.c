/* A handler interrupts a search on several threads. Handlers, the mask and the thread count stay as they
 * were. */
#include "workout.h"

#include <dirent.h>
#include <pthread.h>
#include <signal.h>
#include <sys/time.h>
#include <unistd.h>

static mkb_handle *searching;
static pthread_t host_thread;
static volatile sig_atomic_t ran_on_a_worker;

static void on_alarm(int number) {
    (void)number;
    if (!pthread_equal(pthread_self(), host_thread)) ran_on_a_worker = 1;
    mkb_interrupt(searching);
}

typedef struct {
    void (*handlers[NSIG])(int);
    int flags[NSIG], blocked[NSIG];
    void *alternate_stack;
} signal_state;

static void record(signal_state *state) {
    sigset_t mask;
    stack_t stack;
    memset(state, 0, sizeof *state);
    CHECK(pthread_sigmask(SIG_BLOCK, NULL, &mask) == 0 && sigaltstack(NULL, &stack) == 0);
    state->alternate_stack = stack.ss_sp;
    for (int number = 1; number < NSIG; number++) {
        struct sigaction action;
        if (sigaction(number, NULL, &action) != 0) continue;
        state->handlers[number] = action.sa_handler;
        state->flags[number] = action.sa_flags;
        state->blocked[number] = sigismember(&mask, number);
    }
}

static int count_threads(void) {
    DIR *tasks = opendir("/proc/self/task");
    int count = 0;
    CHECK(tasks != NULL);
    for (struct dirent *entry; (entry = readdir(tasks));) count += entry->d_name[0] != '.';
    closedir(tasks);
    return count;
}

/* Once workers run, holds the signal back here for a while: it must wait, and not go to one of them. */
static int32_t raise_among_workers(const mkb_handle *handle, void *raised) {
    sigset_t alarm;
    (void)handle;
    if (count_threads() == 1) return 0;
    sigemptyset(&alarm);
    sigaddset(&alarm, SIGALRM);
    CHECK(pthread_sigmask(SIG_BLOCK, &alarm, NULL) == 0 && kill(getpid(), SIGALRM) == 0);
    usleep(50000);
    CHECK(pthread_sigmask(SIG_UNBLOCK, &alarm, NULL) == 0);
    *(int *)raised = 1;
    return 0;
}

int main(void) {
    const struct itimerval soon = {{0, 0}, {0, 30000}};
    signal_state before, after;
    int raised = 0;
    host_thread = pthread_self();
    CHECK(signal(SIGALRM, on_alarm) != SIG_ERR);
    record(&before);

    work_out_small(1);
    searching = open_generated(500, 30, 1);
    CHECK(setitimer(ITIMER_REAL, &soon, NULL) == 0);
    CHECK(mkb_solve(searching) == MKB_STOPPED);

    CHECK(mkb_set_threads(searching, 3) == MKB_OK);
    CHECK(mkb_set_callback(searching, raise_among_workers, &raised) == MKB_OK);
    CHECK(mkb_solve(searching) == MKB_STOPPED);
    CHECK(raised && !ran_on_a_worker);

    /* The kernel lists a thread for a moment after it has been joined. */
    for (int wait = 0; wait < 2000 && count_threads() > 1; wait++) usleep(1000);
    CHECK(count_threads() == 1);
    record(&after);
    CHECK(memcmp(&before, &after, sizeof before) == 0);
    mkb_free(searching);
    return 0;
}
