#include "cli/mishap.h"

#include "base/memory.h"

#include <signal.h>
#include <stdatomic.h>
#include <string.h>

static const int stop_signals[] = {SIGINT, SIGTERM, SIGHUP};
static atomic_int noted;

static const char *signal_name(int number)
{
    static const struct {
        int number;
        const char *name;
    } names[] = {{SIGSEGV, "SIGSEGV"}, {SIGBUS, "SIGBUS"},   {SIGFPE, "SIGFPE"},
                 {SIGILL, "SIGILL"},   {SIGABRT, "SIGABRT"}, {SIGKILL, "SIGKILL"},
                 {SIGINT, "SIGINT"},   {SIGTERM, "SIGTERM"}, {SIGHUP, "SIGHUP"}};
    for (size_t i = 0; i < PL_COUNT(names); i++) {
        if (names[i].number == number) {
            return names[i].name;
        }
    }
    return "a signal";
}

struct pl_error pl_mishap_describe(struct pl_mishap mishap)
{
    struct pl_error cause;
    if (mishap.kind == PL_MISHAP_TIMEOUT) {
        pl_error_set(&cause, NULL, "the run passed its timeout of %g s, and was ended",
                     mishap.seconds);
    } else if (mishap.kind == PL_MISHAP_EXIT) {
        pl_error_set(&cause, NULL,
                     "the plugin exited with status %d; it should return an error instead",
                     mishap.code);
    } else if (mishap.kind == PL_MISHAP_STOP || mishap.code == SIGINT || mishap.code == SIGTERM) {
        pl_error_set(&cause, NULL, "stopped by %s", signal_name(mishap.code));
    } else if (mishap.code == SIGKILL) {
        pl_error_set(&cause, NULL, "the run was killed by SIGKILL, perhaps for lack of memory");
    } else {
        pl_error_set(&cause, NULL, "crashed with %s (%s); try 'pintlab plugin check' on the plugin",
                     signal_name(mishap.code), strsignal(mishap.code));
    }
    return cause;
}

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
    signal(SIGXFSZ, SIG_IGN);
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
