/* Proves the optimum of one instance on many machines, through mkb's C API. See docs/cluster.md.
 *
 *     mpirun -n 65 cluster problem.json --checkpoint problem.checkpoint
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
