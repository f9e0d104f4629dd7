#include "runner/termination.h"

#include "base/memory.h"

#include <signal.h>
#include <stdatomic.h>

static const int stop_signals[] = {SIGINT, SIGTERM, SIGHUP};
static atomic_int noted;

static void note(int number)
{
    noted = number;
}

static void set_stop_action(void (*handler)(int))
{
    for (size_t i = 0; i < PL_COUNT(stop_signals); i++) {
        /* Under nohup a sweep outlives its terminal. */
        struct sigaction action;
        if (stop_signals[i] == SIGHUP && sigaction(SIGHUP, NULL, &action) == 0 &&
            action.sa_handler == SIG_IGN) {
            continue;
        }
        action = (struct sigaction){.sa_handler = handler, .sa_flags = SA_RESTART};
        (void)sigaction(stop_signals[i], &action, NULL);
    }
}

void pl_stop_catch(void)
{
    set_stop_action(note);
    signal(SIGPIPE, SIG_IGN);
}

void pl_stop_release(void)
{
    set_stop_action(SIG_DFL);
}

void pl_stop_obey(void)
{
    if (noted != 0) {
        pl_stop_release();
        raise(noted);
    }
}

int pl_stop_signal(void)
{
    return noted;
}
