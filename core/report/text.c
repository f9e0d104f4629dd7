#include "report/text.h"

#include "input/encoding.h"

#include <locale.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#define ELLIPSIS "…"

static bool continues(char byte)
{
    return ((unsigned char)byte & 0xC0) == 0x80;
}

uint32_t pl_utf8_next(const char **text)
{
    uint32_t code = 0;
    const size_t length = pl_utf8_character(*text, strnlen(*text, 4), &code);
    *text += length > 0 ? length : 1;
    return length > 0 ? code : PL_REPLACEMENT;
}

struct character {
    char bytes[5];
};

static struct character encode(uint32_t code)
{
    static const uint32_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    const size_t more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    struct character result = {{(char)(leads[more] | code >> (6 * more))}};
    for (size_t i = 1; i <= more; i++) {
        result.bytes[i] = (char)(0x80 | ((code >> (6 * (more - i))) & 0x3F));
    }
    return result;
}

void pl_utf8_put(FILE *out, uint32_t code)
{
    if (code < 0x80) {
        putc((int)code, out);
    } else {
        fputs(encode(code).bytes, out);
    }
}

uint32_t pl_printable_next(const char **text)
{
    const uint32_t code = pl_utf8_next(text);
    if ((code >= '\t' && code <= '\r') || code == 0x2028 || code == 0x2029) {
        return ' ';
    }
    const bool control = code < ' ' || (code >= 0x7F && code <= 0x9F);
    const bool is_bidi_control =
        (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    return control || is_bidi_control || (code & 0xFFFE) == 0xFFFE ? PL_REPLACEMENT : code;
}

void pl_phrase_add(struct pl_phrase *phrase, const char *format, ...)
{
    char *text = phrase->text;
    const size_t used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    const int wanted = vsnprintf(text + used, PL_PHRASE_SIZE - used, format, arguments);
    va_end(arguments);
    if (wanted > 0 && used + (size_t)wanted >= PL_PHRASE_SIZE) {
        size_t end = PL_PHRASE_SIZE - sizeof ELLIPSIS;
        while (continues(text[end])) {
            end--;
        }
        text[end] = '\0';
        char *open = strrchr(text, PL_MATH[0]); /* half a formula is no formula */
        memcpy(open && !strchr(open, PL_MATH_END[0]) ? open : text + end, ELLIPSIS,
               sizeof ELLIPSIS);
    }
}

void pl_phrase_quote(struct pl_phrase *phrase, const char *text, size_t limit)
{
    for (size_t count = 0; *text != '\0' && count < limit; count++) {
        const struct character next = encode(pl_printable_next(&text));
        pl_phrase_add(phrase, "%s", count + 1 == limit && *text != '\0' ? ELLIPSIS : next.bytes);
    }
}

struct pl_phrase pl_phrase_plain(const char *rich)
{
    static const char exponent[] = PL_TIMES "10^";
    struct pl_phrase plain = {""};
    size_t used = 0;
    bool math = false;
    for (; *rich != '\0' && used + 1 < PL_PHRASE_SIZE; rich++) {
        if (*rich == PL_MATH[0] || *rich == PL_MATH_END[0]) {
            math = *rich == PL_MATH[0];
        } else if (math && strncmp(rich, exponent, strlen(exponent)) == 0) {
            plain.text[used++] = 'e';
            rich += strlen(exponent) - 1;
        } else if (!math || strchr("{}_", *rich) == NULL) {
            plain.text[used++] = *rich;
        }
    }
    return plain;
}

/* wcwidth knows only ASCII in the C locale, and the process's locale is not ours to set. */
static size_t character_width(uint32_t code)
{
    const locale_t utf8 = code < 0x300 ? NULL : newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    if (utf8 == NULL) {
        return 1;
    }
    const locale_t before = uselocale(utf8);
    const int width = wcwidth((wchar_t)code);
    uselocale(before);
    freelocale(utf8);
    return width < 0 ? 1 : (size_t)width;
}

size_t pl_phrase_width(const char *rich)
{
    const struct pl_phrase plain = pl_phrase_plain(rich);
    size_t width = 0;
    for (const char *at = plain.text; *at != '\0';) {
        width += character_width(pl_utf8_next(&at));
    }
    return width;
}

size_t pl_phrase_wrap(struct pl_phrase *phrase, size_t width)
{
    char *line = phrase->text, *space = NULL;
    size_t lines = line[0] != '\0';
    bool math = false;
    for (char *at = line; lines > 0; at++) {
        const char here = *at;
        math = here == PL_MATH[0] || (math && here != PL_MATH_END[0]);
        if (here == '\0' || (here == ' ' && !math && at > line && at[-1] != '=' && at[1] != '=')) {
            *at = '\0';
            if (space != NULL && pl_phrase_width(line) > width) {
                *space = '\n';
                line = space + 1;
                lines++;
            }
            *at = here;
            space = at;
        }
        if (here == '\0') {
            break;
        }
    }
    return lines;
}
