#include "worker.h"

#include "messages.h"
#include "split.h"
#include "support.h"
#include <mpi.h>
#include <stdlib.h>

/* A piece that is to be split at once still gets a moment, which finds solutions and ends the easy ones. */
static const double MOMENT = 0.005;

static int64_t nodes(const struct instance *instance) {
    int64_t total;
    check(mkb_statistic(instance->handle, "nodes", &total));
    return total;
}

static struct report run(const struct instance *instance, const struct task *task, const struct piece *piece,
                         struct solution *found, struct queue *parts) {
    mkb_handle *handle = instance->handle;
    struct report report = {-MPI_Wtime(), -nodes(instance), 0, 0};
    restrict_to(instance, piece);
    check(mkb_set_cutoff(handle, task->cutoff, 1));
    /* What cannot be split gets no time limit, so that every run ends. */
    const int is_last = !can_split(instance, piece);
    if (!is_last) check(mkb_set_time_limit(handle, task->seconds > 0 ? task->seconds : MOMENT));
    const int finished = check(mkb_solve(handle)) != MKB_STOPPED;
    if (is_last && !finished) fail("a piece that cannot be split needs more than mkb's memory limit");
    check(mkb_set_time_limit(handle, -1));

    const mkb_status status = mkb_solution(handle, &found->value, found->x, instance->n);
    report.improved = status != MKB_ERR_STATE && check(status) == MKB_OK && found->value > task->cutoff;
    if (report.improved) check(mkb_set_cutoff(handle, found->value, 1));
    if (!finished) split(instance, piece, parts);

    report.parts = (int64_t)parts->length;
    report.nodes += nodes(instance), report.seconds += MPI_Wtime();
    return report;
}

void work(const struct instance *instance) {
    struct solution found = {0, allocate(instance->n, sizeof *found.x)};
    struct piece *piece = piece_new(instance->n);
    struct task task;
    while (receive_task(&task, piece, instance->n)) {
        struct queue parts = {0};
        const struct report report = run(instance, &task, piece, &found, &parts);
        send_report(&report, &found, &parts, instance->n);
        queue_free(&parts);
    }
    free(piece);
    free(found.x);
}
