#include "base/number.h"

#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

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

size_t pl_number_scan(const char *text, double *value)
{
    if (strspn(text + (text[0] == '.'), DIGITS) == 0) {
        return 0;
    }
    /* strtod reads a copy of the number alone, so that it takes no 0x10 for hexadecimal. In the
     * copy, e replaces Fortran's exponent letter d. */
    char *copy = strndup(text, strspn(text, DIGITS ".eEdD+-"));
    if (copy == NULL) {
        return 0;
    }
    char *exponent = strpbrk(copy, "dD");
    if (exponent != NULL) {
        *exponent = 'e';
    }
    const locale_t with_point = newlocale(LC_ALL_MASK, "C", NULL); /* built in, so it is cheap */
    char *end;
    *value = strtod_l(copy, &end, with_point);
    const size_t length = (size_t)(end - copy);
    freelocale(with_point);
    free(copy);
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
