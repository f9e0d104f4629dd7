/* Text stays text in each of the report's languages. */
#include "report/csv.h"
#include "report/html.h"
#include "report/plot/script.h"
#include "report/table/table.h"
#include "support/support.h"

#include <stdlib.h>

#define LABEL "=1+1 <b> $x_1 & \"q\" 100%"
#define POWER PL_MATH "n_x" PL_MATH_END " = " PL_MATH "2^{-6}" PL_MATH_END

static void base64(FILE *out, const char *text)
{
    pl_html_base64(out, text, strlen(text));
}

static void named_tic(FILE *out, const char *text)
{
    pl_script_tic(out, text, false);
}

static const struct {
    void (*write)(FILE *, const char *);
    const char *given, *written;
} cases[] = {
    {pl_csv_cell, LABEL, "\"'=1+1 <b> $x_1 & \"\"q\"\" 100%\""},
    {pl_csv_cell, "-1", "-1"},
    {pl_csv_cell, "-1.5e-10", "-1.5e-10"},
    {pl_csv_cell, "-1+2", "'-1+2"},
    {pl_csv_cell, "-1d3", "'-1d3"},
    {pl_csv_cell, "'-1", "''-1"},
    {pl_csv_cell, "'a'", "'a'"},
    {pl_csv_cell, "+A1", "'+A1"},
    {pl_csv_cell, "@SUM(1)", "'@SUM(1)"},
    {pl_csv_cell, "  =1", "'  =1"},
    {pl_csv_cell, "\tx", "\"'\tx\""},
    {pl_csv_cell, "a,b\nc", "\"a,b\nc\""},
    {pl_csv_cell, "a;=1", "\"a;=1\""},
    {pl_csv_cell, "é\xff", "é\uFFFD"},
    {pl_csv_cell, "", ""},
    {pl_html_text, LABEL, "=1+1 &lt;b&gt; $x_1 &amp; &quot;q&quot; 100%"},
    {pl_html_rich, POWER " <", "<i>n</i><sub><i>x</i></sub> = 2<sup>−6</sup> &lt;"},
    {base64, "foob", "Zm9vYg=="}, /* from RFC 4648 */
    {base64, "fooba", "Zm9vYmE="},
    {base64, "foobar", "Zm9vYmFy"},
    {pl_latex_text, "\\input{x}#", "$\\backslash$input$\\{$x$\\}$\\#"},
    {pl_latex_text, "[a--b] " POWER, "{[}a-{}-b] $n_x$ = $2^{-6}$"},
    {pl_latex_text, "öλΨ日þ", "ö$\\lambda$$\\Psi$\\pintlabchar{65E5}{日}\\pintlabchar{00FE}{þ}"},
    {pl_script_text, "`id` @a \"1\\", "\"\\140id\\140 \\100a \\042\\061\\134\" noenhanced"},
    {pl_script_text, POWER, "\"{/:Italic n}_{/:Italic x} = 2^{-6}\" enhanced"},
    {pl_script_text, POWER ", a_b", "\"nx = 2^-6, a_b\" noenhanced"},
    {pl_script_text, "日", "(suffix eq 'svg' ? \"日\" : \"[U+65E5]\") noenhanced"},
    {named_tic, "100%s", "\"100%%s\""},
};

START_TEST(text_stays_text)
{
    struct pl_buffer buffer;
    struct pl_error error;
    ASSERT_OK(pl_buffer_open(&buffer, &error), error);
    cases[_i].write(buffer.stream, cases[_i].given);
    ASSERT_OK(pl_buffer_close(&buffer, &error), error);
    ck_assert_str_eq(buffer.text, cases[_i].written);
    free(buffer.text);
}
END_TEST

TEST_SUITE("escaping")
{
    tcase_add_loop_test(tests, text_stays_text, 0, COUNT(cases));
}
