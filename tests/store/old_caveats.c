/* The caveats of records that have none, in the words and numbers that release 1.0.0 stored. */
#include "store/results.h"
#include "store/scratch.h"

#include <stdio.h>

#define FIRST_LINE "pintlab-results\t1\n"
#define RUN "runs/000000000000000a"
#define CONVERGED "status\tconverged\nconvergence_factor\t0.001\n"

/* A record's first line with a tag counts, so these come last. nt/2m is 4. */
#define DEFAULTS                                                                                   \
    "key\tnt\t64\nkey\tm\t8\nkey\tlevels\t2\nkey\trelaxation\tFCF\nkey\trelaxation_weight\t1\n"    \
    "key\ttolerance\t1e-10\nkey\tabsolute_tolerance\t0\nkey\tinitial\tsin(pi*x)\n"                 \
    "key\treaction\t0\nkey\tfinal_time\t8\n"

static const char slow[] = "0,24\n1,2.7\n2,1.9\n3,1.3\n4,1e-15\n";
static const char fast[] = "0,24\n1,2e-2\n2,2e-5\n3,2e-8\n4,1e-15\n";

static const struct {
    const char *lines, *history, *caveat, *factor;
} records[] = {
    {CONVERGED "iterations\t4\n", slow, "stepped-through", ""},
    {CONVERGED "iterations\t4\nkey\tm\t[8, 2]\n", slow, "stepped-through", ""},
    {CONVERGED "iterations\t4\n", fast, "", ""},
    {CONVERGED "iterations\t4\nkey\tnt\t640\n", slow, "", "0.001"},
    {CONVERGED "iterations\t4\nkey\trelaxation_weight\t1.3\n", slow, "", "0.001"},
    {CONVERGED "iterations\t4\nkey\ttime_periodic\ttrue\n", slow, "", "0.001"},
    {CONVERGED "iterations\t4\nbound\t2\n", "0,damaged\n", "stepped-through", ""},
    {CONVERGED "iterations\t4\ncaveat\t\n", slow, "", "0.001"},
    {"status\tanalyzed\npredicted_iterations\t4\nbound\t2\n", "", "stepped-through", ""},
    {"status\tmax-iterations\nmessage\tThe residual has fallen to rounding, 8.4e-14, but\n", "",
     "rounding", ""},
    {"status\tdiverged\nmessage\tcfl = 0.6 is over the stability limit of heun-u2, 0.5.\n", "",
     "unstable", ""},
    {CONVERGED "message\tPhi itself is unstable: |lambda| = 1.1\nkey\treaction\t-3\n"
               "error_vs_sequential\t1e-4\n",
     "", "", "0.001"},
    {CONVERGED "error_vs_sequential\t1.5e33\n", "", "inaccurate", "0.001"},
    {CONVERGED "error_vs_sequential\t8e-13\n", "", "", "0.001"},
    {CONVERGED "error_vs_sequential\t8e-13\nkey\tinitial\t1e-12*x\n", "", "inaccurate", "0.001"},
    {CONVERGED "error_vs_sequential\t8e-13\nkey\tinitial\t1e-12*x\nkey\tinflow\tsin(t)\n", "", "",
     "0.001"},
    /* A plugin's own initial value may have any size. */
    {CONVERGED "error_vs_sequential\t3\nkey\tinitial\t\n", "", "", "0.001"},
    {CONVERGED "error_vs_sequential\t3\nkey\tinitial\t\nkey\tlevels\t1\n", "", "inaccurate",
     "0.001"},
};

START_TEST(a_record_tells_its_caveats)
{
    char text[1024];
    scratch_write_text(".", "manifest.txt",
                       FIRST_LINE "command\trun\nkeys\tnx\nrun\t000000000000000a\t8\nend\n");
    snprintf(text, sizeof text, FIRST_LINE "%s" DEFAULTS "end\n", records[_i].lines);
    scratch_write_text(RUN, "run.txt", text);
    snprintf(text, sizeof text, "iteration,residual\n%s", records[_i].history);
    scratch_write_text(RUN, "history.csv", text);
    struct pl_error error;
    struct pl_results *results = pl_results_open(".", NULL, &error);
    ASSERT_OK(results != NULL, error);
    ck_assert_str_eq(pl_results_cell(results, 0, "caveat"), records[_i].caveat);
    ck_assert_str_eq(pl_results_cell(results, 0, "convergence_factor"), records[_i].factor);
    const char *message = pl_results_cell(results, 0, "message");
    const struct pl_messages messages = pl_results_messages(results, 0);
    ck_assert_uint_eq(messages.count, *message != '\0');
    ck_assert_str_eq(messages.joined, message);
    pl_results_close(results);
}
END_TEST

TEST_SUITE("old caveats")
{
    scratch_use(tests);
    tcase_add_loop_test(tests, a_record_tells_its_caveats, 0, COUNT(records));
}
