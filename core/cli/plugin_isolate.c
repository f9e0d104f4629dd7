#include "cli/plugin.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* Smaller than a pipe's buffer, so the child can write it and end before the parent reads. */
struct reply {
    int result;
    char message[PL_MESSAGE_SIZE];
};

static _Noreturn void serve(pl_task *task, const void *argument, unsigned seconds, int pipe_end)
{
    (void)prctl(PR_SET_PDEATHSIG, SIGKILL);
    (void)setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    alarm(seconds);
    struct pl_error message = {0};
    struct reply reply = {.result = task(argument, &message)};
    memcpy(reply.message, message.message, sizeof reply.message);
    exit(write(pipe_end, &reply, sizeof reply) == sizeof reply ? EXIT_SUCCESS : EXIT_FAILURE);
}

static void explain(int status, unsigned seconds, struct pl_error *message)
{
    if (!WIFSIGNALED(status)) {
        pl_error_set(message, NULL,
                     "the plugin ended the process, with status %d; return pintlab_fail(context, "
                     "...) instead of calling exit",
                     WEXITSTATUS(status));
    } else if (WTERMSIG(status) == SIGALRM) {
        pl_error_set(
            message, NULL,
            "the plugin did not finish in %u s; look for an endless loop, or raise --timeout",
            seconds);
    } else {
        pl_error_set(message, NULL,
                     "the plugin crashed (%s); look for a null pointer, an index out of range or a "
                     "failed assertion, or build it with -g and run it under valgrind",
                     strsignal(WTERMSIG(status)));
    }
}

int pl_isolate(pl_task *task, const void *argument, unsigned seconds, struct pl_error *message)
{
    int ends[2];
    fflush(NULL);
    if (pipe2(ends, O_NONBLOCK) != 0) {
        pl_error_set(message, NULL, "cannot make a pipe: %s", strerror(errno));
        return -1;
    }
    signal(SIGCHLD, SIG_DFL); /* if inherited as ignored, the child's status would be lost */
    const pid_t child = fork();
    if (child == 0) {
        serve(task, argument, seconds, ends[1]);
    }
    int status = 0;
    struct reply reply = {.result = -1};
    if (child < 0 || TEMP_FAILURE_RETRY(waitpid(child, &status, 0)) < 0) {
        pl_error_set(message, NULL, "cannot run a process: %s", strerror(errno));
    } else if (read(ends[0], &reply, sizeof reply) == sizeof reply) {
        pl_error_set(message, NULL, "%.*s", PL_MESSAGE_SIZE, reply.message);
    } else {
        explain(status, seconds, message);
    }
    close(ends[0]);
    close(ends[1]);
    return reply.result;
}
