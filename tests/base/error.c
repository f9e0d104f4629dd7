#include "support/support.h"

#include "base/error.h"

START_TEST(context_goes_in_front_and_keeps_the_key)
{
    struct pl_error error;
    pl_error_set(&error, "nx", "%d is too small", 0);
    pl_error_prefix(&error, "%s:%d: ", "sweep.yaml", 7);
    ck_assert_str_eq(error.message, "sweep.yaml:7: 0 is too small");
    ck_assert_str_eq(error.key, "nx");
}
END_TEST

START_TEST(a_long_message_ends_on_a_whole_character)
{
    char message[PL_MESSAGE_SIZE] = "";
    pl_message_add(message, "xy");
    for (size_t i = 0; i < PL_MESSAGE_SIZE; i++) {
        pl_message_add(message, "ΨΨ");
    }
    ck_assert(strncmp(message, "xy ΨΨ ", strlen("xy ΨΨ ")) == 0);
    ck_assert_str_eq(message + strlen(message) - strlen("Ψ..."), "Ψ...");
}
END_TEST

TEST_SUITE("errors")
{
    tcase_add_test(tests, context_goes_in_front_and_keeps_the_key);
    tcase_add_test(tests, a_long_message_ends_on_a_whole_character);
}
