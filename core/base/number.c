#include "base/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The C library sees no decimal point here, so its locale does not matter. */

#define DIGITS "0123456789"

enum {
    MAX_DIGITS = 800, /* more than any double, or midpoint of two, has */
    MAX_EXPONENT = 100000000
};

struct pl_number_text pl_number_format(double value)
{
    struct pl_number_text result = {""};
    if (value == floor(value) && !signbit(value) && value < 1e15) { /* the same text, sooner */
        snprintf(result.text, sizeof result.text, "%llu", (unsigned long long)value);
        return result;
    }
    char local[64];
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(local, sizeof local, "%.*g", digits, value);
        if (strtod(local, NULL) == value) {
            break;
        }
    }
    size_t used = 0;
    for (const char *c = isnan(value) ? "nan" : local; *c != '\0'; c++) {
        if (*c == 'e') {
            snprintf(result.text + used, sizeof result.text - used, "e%ld",
                     strtol(c + 1, NULL, 10));
            break;
        }
        if (strchr(DIGITS "-infa", *c) != NULL) {
            result.text[used++] = *c;
        } else if (used > 0 && result.text[used - 1] != '.') {
            result.text[used++] = '.';
        }
    }
    return result;
}

/* The length of an exponent such as "e-3" at `text`, or 0. */
static size_t scan_exponent(const char *text, long *exponent)
{
    *exponent = 0;
    if (text[0] == '\0' || strchr("eEdD", text[0]) == NULL) {
        return 0;
    }
    const size_t start = text[1] == '+' || text[1] == '-' ? 2 : 1;
    const size_t count = strspn(text + start, DIGITS);
    for (size_t i = 0; i < count && *exponent < MAX_EXPONENT; i++) {
        *exponent = 10 * *exponent + (text[start + i] - '0');
    }
    *exponent *= text[1] == '-' ? -1 : 1;
    return count > 0 ? start + count : 0;
}

size_t pl_number_scan(const char *text, double *value)
{
    const size_t whole = strspn(text, DIGITS);
    const bool point = text[whole] == '.';
    const size_t fraction = point ? strspn(text + whole + 1, DIGITS) : 0;
    if (whole + fraction == 0) {
        return 0;
    }
    const size_t end = whole + point + fraction;
    long exponent;
    const size_t length = end + scan_exponent(text + end, &exponent);
    exponent -= (long)fraction;

    char plain[MAX_DIGITS + 32] = "0";
    size_t used = 1;
    for (size_t i = 0; i < end; i++) {
        if (text[i] == '.' || (text[i] == '0' && used == 1)) {
            continue;
        }
        if (used < MAX_DIGITS) {
            plain[used++] = text[i];
        } else { /* all that matters of further digits is whether one is not zero */
            exponent++;
            plain[used - 1] = (char)(text[i] == '0' ? plain[used - 1] : '1');
        }
    }
    snprintf(plain + used, sizeof plain - used, "e%ld", exponent);
    *value = strtod(plain, NULL);
    return length;
}

bool pl_number_parse(const char *text, double *value)
{
    const bool negative = text[0] == '-';
    text += negative || text[0] == '+';
    const size_t length = pl_number_scan(text, value);
    if (length == 0 || text[length] != '\0') {
        return false;
    }
    *value = negative ? -*value : *value;
    return true;
}
