#include "report/table/table.h"

#include "base/memory.h"

#include <string.h>

/* The default font has other glyphs in the places of < > | and ". A line must not start with
 * [ or *, which \\ would read as its own. */
static const struct {
    uint32_t code;
    const char *latex;
} symbols[] = {
    {'#', "\\#"},          {'$', "$\\$$"},
    {'%', "\\%"},          {'&', "\\&"},
    {'_', "\\_"},          {'{', "$\\{$"},
    {'}', "$\\}$"},        {'\\', "$\\backslash$"},
    {'^', "\\^{}"},        {'~', "\\~{}"},
    {'<', "$<$"},          {'>', "$>$"},
    {'|', "$|$"},          {'"', "\\texttt{\\char34}"},
    {'`', "\\`{}"},        {'[', "{[}"},
    {'*', "{*}"},          {U'–', "--"},
    {U'—', "---"},         {U'…', "\\dots{}"},
    {U'‘', "`"},           {U'’', "'"},
    {U'“', "``"},          {U'”', "''"},
    {0xA0, "~"},           {U'°', "$^\\circ$"},
    {U'±', "$\\pm$"},      {U'²', "$^2$"},
    {U'³', "$^3$"},        {U'µ', "$\\mu$"},
    {U'·', "$\\cdot$"},    {U'×', "$\\times$"},
    {U'÷', "$\\div$"},     {U'−', "$-$"},
    {U'→', "$\\to$"},      {U'∂', "$\\partial$"},
    {U'∞', "$\\infty$"},   {U'≈', "$\\approx$"},
    {U'≠', "$\\neq$"},     {U'≤', "$\\leq$"},
    {U'≥', "$\\geq$"},     {U'Γ', "$\\Gamma$"},
    {U'Δ', "$\\Delta$"},   {U'Θ', "$\\Theta$"},
    {U'Λ', "$\\Lambda$"},  {U'Ξ', "$\\Xi$"},
    {U'Π', "$\\Pi$"},      {U'Σ', "$\\Sigma$"},
    {U'Φ', "$\\Phi$"},     {U'Ψ', "$\\Psi$"},
    {U'Ω', "$\\Omega$"},   {U'ο', "$o$"},
    {U'†', "$^\\dagger$"}, {U'‡', "$^\\ddagger$"},
    {U'§', "$^\\S$"},      {U'¶', "$^\\P$"},
};

static const char *const small_greek[] = {
    "alpha", "beta",   "gamma",   "delta",  "varepsilon", "zeta", "eta",  "theta", "iota",
    "kappa", "lambda", "mu",      "nu",     "xi",         NULL,   "pi",   "rho",   "varsigma",
    "sigma", "tau",    "upsilon", "varphi", "chi",        "psi",  "omega"};

/* A Latin letter that the default font has, or can build from a letter and an accent. */
static bool is_latin(uint32_t code)
{
    for (const char *at = "ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ"; *at != '\0';) {
        if (pl_utf8_next(&at) == code) {
            return false;
        }
    }
    return code >= 0xC0 && code <= 0x17F;
}

static void write_character(FILE *out, uint32_t code)
{
    for (size_t i = 0; i < PL_COUNT(symbols); i++) {
        if (symbols[i].code == code) {
            fputs(symbols[i].latex, out);
            return;
        }
    }
    if (code >= U'α' && code <= U'ω') {
        fprintf(out, "$\\%s$", small_greek[code - U'α']);
    } else if (code < 0x80 || is_latin(code)) {
        pl_utf8_put(out, code);
    } else {
        fprintf(out, "\\pintlabchar{%04X}{", (unsigned)code);
        pl_utf8_put(out, code);
        putc('}', out);
    }
}

void pl_latex_text(FILE *out, const char *rich)
{
    bool math = false;
    while (*rich != '\0') {
        if (strncmp(rich, PL_MATH_END PL_MATH, 2) == 0) { /* two formulas in a row are one */
            rich += 2;
            continue;
        }
        const uint32_t code = pl_utf8_next(&rich);
        if (code == (uint32_t)PL_MATH[0] || code == (uint32_t)PL_MATH_END[0]) {
            math = code == (uint32_t)PL_MATH[0];
            putc('$', out);
        } else if (math && code == U'×') {
            fputs("\\times", out);
        } else if (math) {
            pl_utf8_put(out, code);
        } else {
            write_character(out, code);
            fputs((code == '-' || code == '\'') && *rich == (char)code ? "{}" : "", out);
        }
    }
}
