#include "messages.h"

#include <mpi.h>
#include <time.h>

enum { TASK, STOP, REPORT, PIECE, SOLUTION };

/* Naps grow, so that a quick answer is seen soon and a long wait costs little. */
static MPI_Status await(int source, int tag) {
    struct timespec nap = {0, 20000};
    for (;;) {
        MPI_Status status;
        int arrived = 0;
        /* A probe that fails may itself take the message in, for the next one to find. */
        for (int probe = 0; probe < 2 && !arrived; probe++) {
            MPI_Iprobe(source, tag, MPI_COMM_WORLD, &arrived, &status);
        }
        if (arrived) return status;
        nanosleep(&nap, NULL);
        if (nap.tv_nsec < 300000) nap.tv_nsec *= 2;
    }
}

static void put(int rank, int tag, const void *bytes, size_t size) {
    MPI_Send(bytes, (int)size, MPI_BYTE, rank, tag, MPI_COMM_WORLD);
}

static void get(int rank, int tag, void *bytes, size_t size) {
    await(rank, tag);
    MPI_Recv(bytes, (int)size, MPI_BYTE, rank, tag, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
}

void send_task(int worker, const struct task *task, const struct piece *piece, int32_t n) {
    put(worker, TASK, task, sizeof *task);
    put(worker, PIECE, piece, piece_size(n));
}

void send_stop(int worker) { put(worker, STOP, NULL, 0); }

int receive_task(struct task *task, struct piece *piece, int32_t n) {
    const int tag = await(COORDINATOR, MPI_ANY_TAG).MPI_TAG;
    get(COORDINATOR, tag, task, sizeof *task);
    if (tag == TASK) get(COORDINATOR, PIECE, piece, piece_size(n));
    return tag == TASK;
}

void send_report(const struct report *report, const struct solution *solution, const struct queue *parts,
                 int32_t n) {
    put(COORDINATOR, REPORT, report, sizeof *report);
    if (report->improved) {
        put(COORDINATOR, SOLUTION, &solution->value, sizeof solution->value);
        put(COORDINATOR, SOLUTION, solution->x, n * sizeof *solution->x);
    }
    for (int64_t part = 0; part < report->parts; part++) {
        put(COORDINATOR, PIECE, parts->pieces[part], piece_size(n));
    }
}

int receive_report(struct report *report, struct solution *solution, struct queue *parts, int32_t n) {
    const int worker = await(MPI_ANY_SOURCE, REPORT).MPI_SOURCE;
    get(worker, REPORT, report, sizeof *report);
    if (report->improved) {
        get(worker, SOLUTION, &solution->value, sizeof solution->value);
        get(worker, SOLUTION, solution->x, n * sizeof *solution->x);
    }
    for (int64_t part = 0; part < report->parts; part++) {
        struct piece *piece = piece_new(n);
        get(worker, PIECE, piece, piece_size(n));
        queue_push(parts, piece);
    }
    return worker;
}
