/* The help of `run` and `analyze`. */
#include "cli/commands.h"

#include <stdio.h>
#include <string.h>

enum { INDENT = 23, WIDTH = 80 };

static void print_entry(const char *name, const char *help, const char *default_value)
{
    const int column =
        pl_print_words(stdout, help, printf("  %-*s", INDENT - 3, name), INDENT, WIDTH);
    if (default_value != NULL) {
        char note[PL_MESSAGE_SIZE];
        snprintf(note, sizeof note, "[%s]", default_value);
        pl_print_words(stdout, note, column, INDENT, WIDTH);
    }
    putchar('\n');
}

void pl_print_sweep_help(enum pl_task task)
{
    const bool run = task == PL_TASK_RUN;
    printf("Usage: pintlab %s [FILE] [key=value ...] [OPTION ...]\n\n%s\n", pl_task_command(task),
           run ? "Runs a sweep, prints its table and stores its results."
               : "Builds a sweep's coarse steppers and predicts its convergence by Fourier\n"
                 "analysis, without solving. Prints its table and stores its results.");
    puts("FILE is an experiment in YAML. A key=value replaces that key everywhere in it,\n"
         "and a list such as 'nx=[64, 128]' sweeps. The same command again does only the\n"
         "runs that are missing or failed.\n\nOptions, with their defaults:");
    print_entry("-o, --output DIR", "the results folder", "results/ and FILE's stem");
    print_entry("-j, --jobs N", "do N runs at once, and share out the cores", "1");
    print_entry("--shard I/N", "do only part I of N, with I from 0; shards may share a folder",
                NULL);
    print_entry("--dry-run", "list the runs and the memory that they need, and write nothing",
                NULL);
    print_entry("--fresh",
                run ? "first remove the stored runs; with --shard, only that shard's"
                    : "first remove the stored analyses; with --shard, only that shard's",
                NULL);
    print_entry("--no-plots", "write the plots' scripts and data, but do not start gnuplot", NULL);
    print_entry("-q, --quiet", "show no progress and no advice", NULL);
    print_entry("-h, --help", "show this", NULL);

    puts("\nKeys, with their defaults:");
    for (size_t id = 0; id < pl_key_count(); id++) {
        const struct pl_key *key = pl_key_at(id);
        print_entry(key->name, key->help, pl_key_default(key));
    }
    print_entry(PL_OPTION_PREFIX "NAME", "an option of the plugin; see 'pintlab plugins'", NULL);
    puts("\nExit status: 0 if every run finished, converged or not; 1 if some run failed;\n"
         "2 for bad input, and then nothing ran.");
}
