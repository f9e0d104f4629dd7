/* The table of keys, and what of it counts in a run's id. */
#include "experiment/experiments.h"

#include "coarse/strategy.h"
#include "store/id.h"

#include <stdlib.h>

#define EULER                                                                                      \
    "scheme: custom\ntableau: {a: [[0]], b: [1]}\nstencil: {-1: -1, 0: 1}\nnx: 8\ncfl: 0.5\n"

/* The folders that release 1.0.0 made for these runs. */
static const char *const released[][2] = {
    {EULER, "d41cd08a4522c5a8"},
    {EULER "|label=a|timeout=60", "d41cd08a4522c5a8"},
    {EULER "|form=advective|source=0.0", "d41cd08a4522c5a8"},
    {EULER "|threads=1|save=final", "a6ea7a216c0e940a"},
    {EULER "|coarse=rediscretize", "a86bf7085c8cb79f"},
    {EULER "|coarse=linear-fit", "1a2cda9ab8fe720c"},
    {EULER "|coarse=truncate|pattern=characteristic|width=3", "4ac9c6bf3b24f78e"},
    {EULER "|boundary=inflow|coarse=ideal", "a78166d566188a8a"},
    {EULER "|time_periodic=true|reaction=1", "0a779b9756dd2a8d"},
    {EULER "|m=[[4, 2]]|levels=max|relaxation=F", "dead706a07d98680"},
    {EULER "|relaxation_weight=1.3|cycle=F|guess=nested", "3765ad507ee93b0d"},
};

START_TEST(released_runs_keep_their_ids)
{
    struct pl_error error;
    struct pl_sweep *sweep = valid_sweep(released[_i][0]);
    struct pl_settings *settings = pl_sweep_settings(sweep, 0, &error);
    ASSERT_OK(settings != NULL, error);
    const struct pl_id id = pl_id_make(settings);
    ck_assert_str_eq(id.text, released[_i][1]);
    pl_settings_destroy(settings);
    pl_sweep_destroy(sweep);
}
END_TEST

START_TEST(a_new_key_counts_only_away_from_its_default)
{
    const struct pl_key number = {"share", PL_KIND_NUMBER, .default_value = "1/2"};
    ck_assert(!pl_key_counts_in_id(&number, false, "0.5"));
    ck_assert(!pl_key_counts_in_id(&number, true, "0.5"));
    ck_assert(pl_key_counts_in_id(&number, true, "0.25"));

    const struct pl_key choice = {"side", PL_KIND_CHOICE, "left", PL_WORDS("left", "right")};
    ck_assert(!pl_key_counts_in_id(&choice, true, "left"));
    ck_assert(pl_key_counts_in_id(&choice, true, "right"));

    const struct pl_key computed = {"reach", PL_KIND_NUMBER, .default_note = "from nx"};
    ck_assert(!pl_key_counts_in_id(&computed, false, "16"));
    ck_assert(pl_key_counts_in_id(&computed, true, "16"));
}
END_TEST

START_TEST(the_table_has_each_strategys_keys_once)
{
    ck_assert_uint_lt(pl_key_count(), PL_MAX_KEYS);
    for (size_t i = 0; i < pl_strategy_count(); i++) {
        for (const struct pl_key *const *key = pl_strategy_at(i)->keys; *key != NULL; key++) {
            ck_assert_ptr_eq(pl_key_at(pl_key_find((*key)->name)), *key);
        }
    }
}
END_TEST

START_TEST(the_released_columns_keep_their_order)
{
    char names[] = "scheme nx nt cfl final_time speed diffusion reaction initial boundary inflow "
                   "time_periodic tableau stencil m levels relaxation relaxation_weight cycle "
                   "guess seed tolerance absolute_tolerance max_iterations coarse pattern width "
                   "weight target_bound coarse_scheme coarse_file threads save timeout label";
    size_t least = 0;
    for (char *rest = names; rest != NULL;) {
        const size_t id = pl_key_find(strsep(&rest, " "));
        ck_assert(id >= least && id < pl_key_count());
        least = id + 1;
    }
}
END_TEST

START_TEST(one_value_is_read_without_the_rest)
{
    static const char *const typed[] = {"scheme=theta", "nt=none",          "nx=2^5",
                                        "speed=nx/8",   "option.theta=1/4", "option.other=1/4"};
    static const char *const expected[][2] = {
        {"speed", "4"}, {"option.theta", "0.25"}, {"option.other", "1/4"}, {"cfl", ""}};
    struct pl_error error;
    struct pl_sweep *sweep =
        pl_sweep_create(&(struct pl_sweep_source){.overrides = {COUNT(typed), typed}}, &error);
    for (size_t i = 0; i < COUNT(expected); i++) {
        char *value = pl_sweep_value(sweep, expected[i][0], &error);
        ck_assert_pstr_eq(value, expected[i][1]);
        free(value);
    }
    ck_assert_ptr_null(pl_sweep_value(sweep, "nt", &error));
    pl_sweep_destroy(sweep);
}
END_TEST

TEST_SUITE("keys")
{
    tcase_add_loop_test(tests, released_runs_keep_their_ids, 0, COUNT(released));
    tcase_add_test(tests, a_new_key_counts_only_away_from_its_default);
    tcase_add_test(tests, the_table_has_each_strategys_keys_once);
    tcase_add_test(tests, the_released_columns_keep_their_order);
    tcase_add_test(tests, one_value_is_read_without_the_rest);
}
