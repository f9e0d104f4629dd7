/* First-order upwinding that misbehaves on request, for the tests of sweeps. */
#define _POSIX_C_SOURCE 200809L
#include <pintlab/plugin.h>

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#ifndef FLAGS
#define FLAGS 0
#endif

static int in_mood(struct pintlab_context *context, const char *mood)
{
    return strcmp(pintlab_option_text(context, "mood"), mood) == 0;
}

/* Adds "TAG PROCESS" to the file that MOODY_LOG names. */
static int setup(struct pintlab_context *context)
{
    const char *path = getenv("MOODY_LOG");
    FILE *log = path != NULL ? fopen(path, "a") : NULL;
    if (log != NULL) {
        fprintf(log, "%g %ld\n", pintlab_option_number(context, "tag"), (long)getpid());
        fclose(log);
    }
    if (in_mood(context, "chatty")) {
        puts("chatter");
    }
    return PINTLAB_SUCCESS;
}

/* A file named "calm" in the working folder ends every mood. */
static void hang(void)
{
    while (access("calm", F_OK) != 0) {
        nanosleep(&(struct timespec){.tv_nsec = 5000000}, NULL);
    }
}

/* Called while the sweep is checked. */
static size_t state_size(struct pintlab_context *context)
{
    if (in_mood(context, "crash-early")) {
        raise(SIGSEGV);
    }
    if (in_mood(context, "slow-early")) {
        nanosleep(&(struct timespec){.tv_nsec = 250000000}, NULL);
    }
    if (in_mood(context, "hang-early")) {
        (void)setup(context);
        hang();
    }
#ifdef _OPENMP
#pragma omp parallel num_threads(2)
    (void)getpid();
#endif
    return context->nx;
}

/* Uses 4 MiB of stack, a page at a time. */
static __attribute__((noinline)) void use_stack(void)
{
    volatile char local[4 << 20];
    for (size_t end = sizeof local; end > 0; end -= 4096) {
        local[end - 1] = 1;
    }
}

static int misbehave(struct pintlab_context *context)
{
    if (in_mood(context, "hang")) {
        hang();
    }
    if (access("calm", F_OK) == 0) {
        return PINTLAB_SUCCESS;
    }
    if (in_mood(context, "crash")) {
        raise(SIGSEGV);
    } else if (in_mood(context, "stack")) {
        use_stack();
    } else if (in_mood(context, "abort")) {
        abort();
    } else if (in_mood(context, "killed")) {
        raise(SIGKILL);
    } else if (in_mood(context, "exit")) {
        exit(0);
    } else if (in_mood(context, "fail")) {
        return pintlab_fail(context, "not in the mood");
    }
    return PINTLAB_SUCCESS;
}

static int step(struct pintlab_context *context, double t, double dt, const double *u, double *next)
{
    const size_t n = context->points;
    const double c = context->speed * dt / context->dx;
    for (size_t j = 0; j < n; j++) {
        next[j] = u[j] - c * (u[j] - u[(j + n - 1) % n]);
    }
    const int due = t >= pintlab_option_number(context, "from") * context->final_time;
    return due && !in_mood(context, "calm") ? misbehave(context) : PINTLAB_SUCCESS;
}

PINTLAB_PLUGIN = {
    .abi = PINTLAB_ABI,
    .name = "moody",
    .order = 1,
    .default_cfl = 0.4,
    .flags = FLAGS,
    .options = {{.name = "mood", .default_text = "calm"},
                {.name = "from", .help = "the part of the final time that is calm"},
                {.name = "tag", .help = "tells runs apart"}},
    .step = step,
    .state_size = state_size,
    .setup = setup,
};
