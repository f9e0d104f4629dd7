/* The only file that knows MPI. Its calls keep MPI's default error handler, under which a failed
 * one ends the job with MPI's message, so there are no return codes to read. */
#include "config.h"

#include "mgrit/parallel/mpi.h"

#include "base/memory.h"
#include "mgrit/timeline.h"

#include <stdint.h>
#include <stdlib.h>

/* The ranks that a launcher says it started; 1 without one. */
static long launched_ranks(void)
{
    const char *size = getenv("OMPI_COMM_WORLD_SIZE"); /* Open MPI's mpirun */
    size = size != NULL ? size : getenv("PMI_SIZE");   /* MPICH, Intel MPI, srun --mpi=pmi2 */
    if (size == NULL && getenv("PMIX_RANK") != NULL) { /* srun --mpi=pmix */
        size = getenv("SLURM_STEP_NUM_TASKS");
    }
    return size != NULL ? strtol(size, NULL, 10) : 1;
}

static bool each_can_have_a_shard(size_t shards)
{
    return launched_ranks() <= (long)shards;
}

#ifdef HAVE_MPI

#include <mpi.h>

/* MPI counts in ints. A state goes as cache lines, and longer data in pieces. */
enum { LINE_DOUBLES = PL_ALIGNMENT / sizeof(double), PIECE = 1 << 26 };

struct mpi_ranks {
    struct pl_ranks base;
    MPI_Datatype line;
    MPI_Request sends[PL_MAX_LEVELS], receives[PL_MAX_LEVELS];
};

static struct mpi_ranks *mpi_of(struct pl_ranks *ranks)
{
    return (struct mpi_ranks *)ranks;
}

static int piece(size_t done, size_t total)
{
    return (int)(total - done < PIECE ? total - done : PIECE);
}

/* NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker): it cannot pair calls across functions */
static void start_send(struct pl_ranks *ranks, size_t level, size_t to, const double *state,
                       size_t length)
{
    MPI_Isend(state, (int)(length / LINE_DOUBLES), mpi_of(ranks)->line, (int)to, (int)level,
              MPI_COMM_WORLD, &mpi_of(ranks)->sends[level]);
}

static void finish_send(struct pl_ranks *ranks, size_t level)
{
    MPI_Wait(&mpi_of(ranks)->sends[level], MPI_STATUS_IGNORE);
}

static void start_receive(struct pl_ranks *ranks, size_t level, size_t from, double *state,
                          size_t length)
{
    MPI_Irecv(state, (int)(length / LINE_DOUBLES), mpi_of(ranks)->line, (int)from, (int)level,
              MPI_COMM_WORLD, &mpi_of(ranks)->receives[level]);
}

static void finish_receive(struct pl_ranks *ranks, size_t level)
{
    MPI_Wait(&mpi_of(ranks)->receives[level], MPI_STATUS_IGNORE);
}
/* NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker) */

static void broadcast(struct pl_ranks *ranks, size_t root, void *data, size_t bytes)
{
    (void)ranks;
    for (size_t done = 0; done < bytes; done += PIECE) {
        MPI_Bcast((char *)data + done, piece(done, bytes), MPI_BYTE, (int)root, MPI_COMM_WORLD);
    }
}

static void sum(struct pl_ranks *ranks, double *values, size_t count)
{
    (void)ranks;
    for (size_t done = 0; done < count; done += PIECE) {
        MPI_Allreduce(MPI_IN_PLACE, values + done, piece(done, count), MPI_DOUBLE, MPI_SUM,
                      MPI_COMM_WORLD);
    }
}

static size_t minimum(struct pl_ranks *ranks, size_t value)
{
    (void)ranks;
    const uint64_t own = value;
    uint64_t least = 0;
    MPI_Allreduce(&own, &least, 1, MPI_UINT64_T, MPI_MIN, MPI_COMM_WORLD);
    return least;
}

static bool same_on_all_ranks(struct pl_ranks *ranks, size_t value)
{
    const size_t least = minimum(ranks, value);
    return minimum(ranks, value == least) == 1;
}

bool pl_mpi_built_in(void)
{
    return true;
}

bool pl_mpi_start(size_t shard, size_t shards, struct pl_ranks **ranks, struct pl_error *error)
{
    *ranks = NULL;
    if (launched_ranks() <= 1) {
        return true;
    }
    struct mpi_ranks *mpi = pl_allocate(1, sizeof *mpi, error);
    if (mpi == NULL) {
        return false;
    }
    int provided = 0;
    int rank = 0;
    int count = 0;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_MULTIPLE, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &count);
    MPI_Type_contiguous(LINE_DOUBLES, MPI_DOUBLE, &mpi->line);
    MPI_Type_commit(&mpi->line);
    mpi->base = (struct pl_ranks){.rank = (size_t)rank,
                                  .count = (size_t)count,
                                  .threaded = provided == MPI_THREAD_MULTIPLE,
                                  .start_send = start_send,
                                  .finish_send = finish_send,
                                  .start_receive = start_receive,
                                  .finish_receive = finish_receive,
                                  .broadcast = broadcast,
                                  .sum = sum,
                                  .minimum = minimum};
    if (count == launched_ranks() && same_on_all_ranks(&mpi->base, shards) &&
        same_on_all_ranks(&mpi->base, shard)) {
        *ranks = &mpi->base;
        return true;
    }
    pl_mpi_stop(&mpi->base);
    PL_REQUIRE(each_can_have_a_shard(shards) || count == launched_ranks(), error,
               "the launcher started %ld ranks but MPI sees %d; use the mpirun of "
               "the MPI library that pintlab was built with",
               launched_ranks(), count);
    PL_REQUIRE(each_can_have_a_shard(shards), error,
               "the %d ranks differ in --shard; give all the same one, or each its own I/%d", count,
               count);
    return true;
}

void pl_mpi_stop(struct pl_ranks *ranks)
{
    if (ranks != NULL) {
        MPI_Type_free(&mpi_of(ranks)->line);
        MPI_Finalize();
        free(ranks);
    }
}

#else

bool pl_mpi_built_in(void)
{
    return false;
}

bool pl_mpi_start(size_t shard, size_t shards, struct pl_ranks **ranks, struct pl_error *error)
{
    *ranks = NULL;
    (void)shard;
    PL_REQUIRE(each_can_have_a_shard(shards), error,
               "this pintlab was built without MPI, so the %ld processes that the launcher started "
               "would repeat each other's runs; start only one, give each its own --shard I/%ld, "
               "or build it again with ./configure --with-mpi",
               launched_ranks(), launched_ranks());
    return true;
}

void pl_mpi_stop(struct pl_ranks *ranks)
{
    (void)ranks;
}

#endif
