#include "config.h"

#include "base/memory.h"
#include "base/names.h"
#include "cli/commands.h"
#include "mgrit/parallel/mpi.h"
#include "operator/kernels/spaces.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static const struct {
    const char *name, *arguments, *summary;
    enum pl_exit (*run)(int argc, char **argv);
} commands[] = {
    {"run", "[FILE] [key=value ...]", "run a sweep, print its table and store its results",
     pl_command_run},
    {"analyze", "[FILE] [key=value ...]", "the same sweep by Fourier analysis alone",
     pl_command_analyze},
    {"tune", "[FILE] [key=value ...]", "print the keys that solve one problem soonest",
     pl_command_tune},
    {"report", "DIR... [key=value ...]", "rebuild the tables, plots and page of stored runs",
     pl_command_report},
    {"plugins", "", "list the schemes that are found", pl_command_plugins},
    {"plugin", "new NAME | check NAME", "start a plugin of your own, or test one",
     pl_command_plugin},
};

static void print_help(FILE *stream)
{
    fputs("Usage: pintlab COMMAND [ARGUMENT ...]\n\n"
          "Experiments with Parareal and MGRIT.\n\nCommands:\n",
          stream);
    for (size_t i = 0; i < PL_COUNT(commands); i++) {
        const int width = 30 - (int)strlen(commands[i].name);
        fprintf(stream, "  %s %-*s %s\n", commands[i].name, width, commands[i].arguments,
                commands[i].summary);
    }
    fputs("\nOptions:\n"
          "  --help                          show this, or after a command that command's help\n"
          "  --version                       show the version, instruction set and MPI support\n"
          "\nTo begin: pintlab run scheme=heun-u2\n",
          stream);
}

static enum pl_exit dispatch(int argc, char **argv)
{
    if (pl_wants_help(2, argv) || (argc == 2 && strcmp(argv[1], "help") == 0)) {
        print_help(stdout);
        return PL_EXIT_OK;
    }
    struct pl_error error;
    if (!pl_instruction_set_check(&error)) {
        return pl_log_error(PL_EXIT_BAD_INPUT, &error);
    }
    if (strcmp(argv[1], "--version") == 0) {
        printf(PACKAGE_STRING "\ninstruction set: %s\nMPI: %s\n", pl_instruction_set(),
               pl_mpi_built_in() ? "yes" : "no");
        return PL_EXIT_OK;
    }
    const char *names[PL_COUNT(commands)];
    for (size_t i = 0; i < PL_COUNT(commands); i++) {
        names[i] = commands[i].name;
        if (strcmp(argv[1], names[i]) == 0) {
            return commands[i].run(argc - 1, argv + 1);
        }
    }
    pl_log("unknown command '%s'; %s\nSee 'pintlab --help'.", argv[1],
           pl_suggest(argv[1], names, PL_COUNT(names)).text);
    return PL_EXIT_BAD_INPUT;
}

/* Opens /dev/null on each closed standard stream. Otherwise the first file to be opened would get
 * that stream's descriptor, and its messages. */
static void fill_standard_streams(void)
{
    int spare = STDIN_FILENO;
    while (spare >= 0 && spare <= STDERR_FILENO) {
        spare = open("/dev/null", O_RDWR);
    }
    if (spare >= 0) {
        close(spare);
    }
}

int main(int argc, char **argv)
{
    fill_standard_streams();
    signal(SIGXFSZ, SIG_IGN); /* a write beyond `ulimit -f` then fails with an error */
    if (argc < 2) {
        print_help(stderr);
        return PL_EXIT_BAD_INPUT;
    }
    /* A sweep sends what plugins print to standard error, and a crash must not lose it. */
    setvbuf(stdout, NULL, _IOLBF, BUFSIZ);
    const int status = (int)dispatch(argc, argv);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        pl_log("could not write all of the standard output");
        return status == PL_EXIT_OK ? PL_EXIT_FAILED : status;
    }
    return status;
}
