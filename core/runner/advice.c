#include "runner/advice.h"

#include "base/hash.h"
#include "input/arena.h"
#include "runner/log.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_SENTENCES = 64 }; /* the column `message` has any others */

/* Past the number at `at`, if one starts a word there: the digits in heun-u2 are part of a name. */
static const char *skip_number(const char *text, const char *at)
{
    const bool in_word = at > text && (isalnum((unsigned char)at[-1]) || at[-1] == '-');
    char *end = NULL;
    if (in_word || !isdigit((unsigned char)at[*at == '-'])) {
        return at;
    }
    (void)strtod(at, &end);
    return end - (end[-1] == '.');
}

static bool equal_but_for_numbers(const char *a, const char *b)
{
    for (const char *left = a, *right = b;; left++, right++) {
        left = skip_number(a, left);
        right = skip_number(b, right);
        if (*left != *right || *left == '\0') {
            return *left == *right;
        }
    }
}

static size_t count_sentences(const char *text)
{
    size_t count = *text != '\0';
    for (const char *at = text; (at = strstr(at, ". ")) != NULL; at++) {
        count++;
    }
    return count;
}

static bool add_sentence(struct pl_advice *advice, const char *label, const char *text,
                         size_t following, struct pl_error *error)
{
    size_t i = 0;
    while (i < advice->count && !equal_but_for_numbers(advice->sentences[i].text, text)) {
        i++;
    }
    if (i == MAX_SENTENCES) {
        return true;
    }
    if (i == advice->count) {
        struct pl_advice_sentence *more =
            pl_arena_extend(&advice->arena, advice->sentences, i, sizeof *more, error);
        if (more == NULL ||
            (more[i].text = pl_arena_format(&advice->arena, error, "%s", text)) == NULL) {
            return false;
        }
        more[i].following = following;
        advice->sentences = more;
        advice->count++;
    }
    struct pl_advice_sentence *sentence = &advice->sentences[i];
    sentence->numbers_vary |= strcmp(sentence->text, text) != 0;
    sentence->run_set = pl_hash_text(sentence->run_set, label);
    return sentence->run_count++ >= PL_ADVICE_RUNS_NAMED ||
           (sentence->runs[sentence->run_count - 1] =
                pl_arena_format(&advice->arena, error, "%s", label)) != NULL;
}

bool pl_advice_add(struct pl_advice *advice, const char *label, const char *message,
                   struct pl_error *error)
{
    bool ok = true;
    while (ok && *message != '\0') {
        const char *stop = strstr(message, ". ");
        const size_t length = stop != NULL ? (size_t)(stop + 1 - message) : strlen(message);
        char sentence[PL_MESSAGE_SIZE];
        snprintf(sentence, sizeof sentence, "%.*s", (int)length, message);
        message += length + strspn(message + length, " ");
        ok = add_sentence(advice, label, sentence, count_sentences(message), error);
    }
    return ok;
}

static void log_runs(const struct pl_advice_sentence *sentence, bool numbers_vary, size_t total)
{
    char runs[PL_MESSAGE_SIZE] = "";
    const size_t count = sentence->run_count;
    if (count == total) {
        pl_message_add(runs, "All %zu runs%s%s.", total,
                       numbers_vary ? ", with the numbers of " : "",
                       numbers_vary ? sentence->runs[0] : "");
    } else {
        pl_message_add(runs, count == 1 ? "Run:" : "Runs:");
        for (size_t i = 0; i < count && i < PL_ADVICE_RUNS_NAMED; i++) {
            pl_message_add(runs, "%s%s%s", sentence->runs[i],
                           i == 0 && numbers_vary ? " (whose numbers these are)" : "",
                           i + 1 < count ? ";" : ".");
        }
        if (count > PL_ADVICE_RUNS_NAMED) {
            pl_message_add(runs, "and %zu more.", count - PL_ADVICE_RUNS_NAMED);
        }
    }
    pl_log_wrapped(" ", runs);
}

/* Of the sentences that are left, the first of those with the most after them; or `count`. */
static size_t next_to_log(const struct pl_advice *advice, const bool *logged)
{
    size_t next = advice->count;
    for (size_t i = 0; i < advice->count; i++) {
        if (!logged[i] && (next == advice->count ||
                           advice->sentences[i].following > advice->sentences[next].following)) {
            next = i;
        }
    }
    return next;
}

void pl_advice_log(const struct pl_advice *advice, const char *opening, size_t total)
{
    bool logged[MAX_SENTENCES] = {false};
    for (size_t first; (first = next_to_log(advice, logged)) < advice->count;) {
        char text[PL_MESSAGE_SIZE] = "";
        bool numbers_vary = false;
        for (size_t i = 0; i < advice->count; i++) {
            const struct pl_advice_sentence *sentence = &advice->sentences[i];
            if (sentence->run_set == advice->sentences[first].run_set) {
                pl_message_add(text, "%s", sentence->text);
                numbers_vary |= sentence->numbers_vary;
                logged[i] = true;
            }
        }
        pl_log_wrapped(opening, text);
        if (total > 1) {
            log_runs(&advice->sentences[first], numbers_vary, total);
        }
    }
}

void pl_advice_free(struct pl_advice *advice)
{
    pl_arena_destroy(advice->arena);
    *advice = (struct pl_advice){0};
}
