#include "coordinator.h"

#include "checkpoint.h"
#include "messages.h"
#include "support.h"
#include <errno.h>
#include <inttypes.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct assignment {
    struct piece *piece; /* NULL while the worker is idle */
    int64_t task;
};

/* Every solution that beats `best` is matched or beaten by one in an open or assigned piece. */
struct run {
    const struct instance *instance;
    const struct options *options;
    struct solution best;
    struct queue open;
    struct assignment *assigned; /* by rank */
    int workers, busy;
    int spreading; /* until there are enough pieces, each is split at once */
    int64_t tasks, splits, nodes;
    FILE *trace;
};

static void save(const struct run *run) {
    if (!run->options->checkpoint) return;
    struct piece **pieces = allocate(run->open.length + run->workers, sizeof *pieces);
    size_t count = 0;
    for (; count < run->open.length; count++) pieces[count] = run->open.pieces[count];
    for (int worker = 1; worker <= run->workers; worker++) {
        if (run->assigned[worker].piece) pieces[count++] = run->assigned[worker].piece;
    }
    checkpoint_write(run->options->checkpoint, run->instance, &run->best, pieces, count);
    free(pieces);
}

/* Gives each idle worker the open piece with the highest bound: the largest, and the likeliest to win. */
static void hand_out(struct run *run) {
    while (run->open.length > 0 && run->open.pieces[0]->bound <= run->best.value) free(queue_pop(&run->open));
    const size_t enough = (size_t)run->options->pieces;
    if (run->open.length + run->busy >= enough || (size_t)run->splits >= enough) run->spreading = 0;
    for (int worker = 1; worker <= run->workers && run->open.length > 0; worker++) {
        if (run->assigned[worker].piece) continue;
        const struct task task = {run->best.value, run->spreading ? 0 : run->options->piece_seconds};
        run->assigned[worker] = (struct assignment){queue_pop(&run->open), ++run->tasks};
        run->busy++;
        send_task(worker, &task, run->assigned[worker].piece, run->instance->n);
    }
}

static void take_report(struct run *run) {
    struct solution found = {0, allocate(run->instance->n, sizeof *found.x)};
    struct queue parts = {0};
    struct report report;
    const int worker = receive_report(&report, &found, &parts, run->instance->n);
    struct assignment *done = &run->assigned[worker];

    if (report.improved && found.value > run->best.value) {
        if (!instance_admits(run->instance, &found)) fail("worker %d sent a false solution", worker);
        run->best.value = found.value;
        memcpy(run->best.x, found.x, run->instance->n * sizeof *found.x);
    }
    while (parts.length > 0) {
        struct piece *part = queue_pop(&parts);
        part->parent = done->task;
        queue_push(&run->open, part);
    }
    if (run->trace) {
        fprintf(run->trace, "%" PRId64 " %" PRId64 " %.6f\n", done->task, done->piece->parent,
                report.seconds);
    }
    run->nodes += report.nodes, run->splits += report.parts > 0, run->busy--;
    free(done->piece);
    done->piece = NULL;
    queue_free(&parts);
    free(found.x);
}

/* No solution is worth more. */
static int64_t upper_bound(const struct run *run) {
    int64_t bound = run->best.value;
    if (run->open.length > 0 && run->open.pieces[0]->bound > bound) bound = run->open.pieces[0]->bound;
    for (int worker = 1; worker <= run->workers; worker++) {
        const struct piece *piece = run->assigned[worker].piece;
        if (piece && piece->bound > bound) bound = piece->bound;
    }
    return bound;
}

/* On standard error, so that standard output holds the answer alone. */
static void print_progress(const struct run *run, double seconds) {
    fprintf(stderr, "seconds %.1f incumbent ", seconds);
    print_value(stderr, run->best.value);
    fprintf(stderr, " bound %" PRId64 " pieces %zu\n", upper_bound(run), run->open.length + (size_t)run->busy);
}

/* Starts from the checkpoint, or else from the whole problem and the empty solution, if that is one. */
static void begin(struct run *run) {
    const struct options *options = run->options;
    if (options->checkpoint && checkpoint_read(options->checkpoint, run->instance, &run->best, &run->open)) {
        printf("resumed with %zu pieces and incumbent ", run->open.length);
        print_value(stdout, run->best.value);
        printf("\n");
        fflush(stdout);
    } else {
        if (!instance_admits(run->instance, &run->best)) run->best.value = NOTHING;
        queue_push(&run->open, piece_new(run->instance->n));
        save(run); /* A path that cannot be written shows now. */
    }
    if (options->trace && !(run->trace = fopen(options->trace, "w"))) {
        fail("cannot write %s: %s", options->trace, strerror(errno));
    }
}

static void print_answer(const struct run *run, double seconds) {
    int32_t minimises;
    double constant;
    check(mkb_objective(run->instance->handle, &minimises, &constant));
    printf("optimum ");
    print_value(stdout, run->best.value);
    printf(" nodes %" PRId64 " seconds %.6f tasks %" PRId64 " splits %" PRId64 "\n", run->nodes, seconds,
           run->tasks, run->splits);
    if (run->best.value == NOTHING) return;
    if (minimises || constant != 0) {
        printf("objective %.15g\n", constant + (minimises ? -1.0 : 1.0) * (double)run->best.value);
    }
    printf("items");
    for (int32_t item = 0; item < run->instance->n; item++) {
        if (run->best.x[item] > 0) printf(" %" PRId32, item);
        if (run->best.x[item] > 1) printf("x%" PRId32, run->best.x[item]);
    }
    printf("\n");
}

void coordinate(const struct instance *instance, const struct options *options, int workers) {
    const double start = MPI_Wtime();
    struct run run = {.instance = instance, .options = options, .workers = workers, .spreading = 1};
    run.best.x = allocate(instance->n, sizeof *run.best.x);
    run.assigned = allocate(1 + workers, sizeof *run.assigned);
    begin(&run);

    double saved = start, shown = -1; /* The first report is shown, and later ones ever more rarely. */
    for (hand_out(&run); run.busy > 0;) {
        take_report(&run);
        hand_out(&run);
        if (run.busy > 0 && MPI_Wtime() - start >= shown + 1 + shown / 10) {
            shown = MPI_Wtime() - start;
            print_progress(&run, shown);
        }
        if (MPI_Wtime() - saved >= options->checkpoint_seconds) {
            save(&run);
            saved = MPI_Wtime();
        }
    }
    for (int worker = 1; worker <= workers; worker++) send_stop(worker);
    print_answer(&run, MPI_Wtime() - start);
    fflush(stdout);
    save(&run);

    if (run.trace && fclose(run.trace)) fail("cannot write %s: %s", options->trace, strerror(errno));
    queue_free(&run.open);
    free(run.assigned);
    free(run.best.x);
}
