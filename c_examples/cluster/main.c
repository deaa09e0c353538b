/* Proves the optimum of one instance on many machines, through mkb's C API. See docs/embedding.md.
 *
 *     mpirun -n 65 cluster problem.json --checkpoint problem.checkpoint
 *
 * The work is divided into pieces, each with some fixed items and an interval of counts. Rank 0 gives each
 * idle worker the open piece with the highest bound, and the incumbent's value as a cutoff. The worker solves
 * it under a time limit. If that stops it, the worker splits the piece, tightens or prunes the parts with
 * mkb_implied_fixings, and reports them with any better solution, which rank 0 checks against the data.
 *
 * The output is the maximised profit or "none", a line "objective" if the model minimises or has a constant,
 * and the chosen items from 0, where 4x3 is three units of item 4. The model is read with the option
 * "quantities" of mkb_read_with, so a continuous variable has to be fixed. options.c lists the options.
 */
#include "coordinator.h"
#include "messages.h"
#include "support.h"
#include "worker.h"
#include <mpi.h>

int main(int argc, char **argv) {
    int rank, ranks;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);

    /* The coordinator reads first, so that a mistake is reported once and not by every rank. */
    uint64_t fingerprint;
    if (rank != COORDINATOR) MPI_Bcast(&fingerprint, 1, MPI_UINT64_T, COORDINATOR, MPI_COMM_WORLD);
    const struct options options = options_parse(argc, argv, ranks - 1);
    struct instance instance = instance_read(options.file, options.instance);

    if (rank == COORDINATOR) {
        MPI_Bcast(&instance.fingerprint, 1, MPI_UINT64_T, COORDINATOR, MPI_COMM_WORLD);
        coordinate(&instance, &options, ranks - 1);
    } else {
        if (instance.fingerprint != fingerprint)
            fail("rank %d read another problem from %s", rank, options.file);
        work(&instance);
    }
    instance_free(&instance);
    MPI_Finalize();
    return 0;
}
