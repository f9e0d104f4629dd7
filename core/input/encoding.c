#include "input/encoding.h"

#include "base/memory.h"

#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

size_t pl_utf8_character(const char *text, size_t size, uint32_t *code)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    *code = bytes[0];
    if (bytes[0] < 0x80) {
        return 1;
    }
    const size_t length = 2U + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8 || length > size) {
        return 0;
    }
    *code &= 0x7FU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return 0;
        }
        *code = *code << 6 | (bytes[i] & 0x3FU);
    }
    const bool surrogate = *code >= 0xD800 && *code <= 0xDFFF;
    return *code >= least[length] && *code <= 0x10FFFF && !surrogate ? length : 0;
}

static bool starts_with(const char *bytes, size_t size, const char *start, size_t length)
{
    return size >= length && memcmp(bytes, start, length) == 0;
}

/* Recognizes UTF-16 and UTF-32. Without a byte order mark, it goes by the zero bytes of the first
 * character, which YAML requires to be ASCII. */
static const char *wide_encoding(const char *bytes, size_t size)
{
    if (size >= 4 && bytes[0] == 0 && bytes[1] == 0) {
        return "UTF-32BE";
    }
    const bool little = starts_with(bytes, size, "\xFF\xFE", 2) || (size >= 2 && bytes[1] == 0);
    if (little) {
        return size >= 4 && bytes[2] == 0 && bytes[3] == 0 ? "UTF-32LE" : "UTF-16LE";
    }
    return starts_with(bytes, size, "\xFE\xFF", 2) || (size >= 2 && bytes[0] == 0) ? "UTF-16BE"
                                                                                   : NULL;
}

/* A file with both valid and invalid multibyte characters has no one right reading. */
static bool choose_encoding(const char *bytes, size_t size, const char **encoding,
                            struct pl_error *error)
{
    *encoding = wide_encoding(bytes, size);
    size_t valid = 0;
    size_t invalid = 0;
    size_t line = 1;
    for (size_t i = 0; *encoding == NULL && i < size;) {
        uint32_t code;
        const size_t length = pl_utf8_character(bytes + i, size - i, &code);
        valid += length > 1;
        invalid += length == 0;
        line += invalid == 0 && bytes[i] == '\n';
        i += length + (length == 0);
    }
    if (invalid > 0) {
        PL_REQUIRE(valid < invalid && !starts_with(bytes, size, BYTE_ORDER_MARK, 3), error,
                   "line %zu is not UTF-8, though other text here is; retype it, and save the "
                   "file as UTF-8",
                   line);
        *encoding = "WINDOWS-1252";
    }
    return true;
}

/* Converts `*size` bytes to `text`, which has room for three times as many. */
static bool convert(const char *encoding, const char *bytes, size_t *size, char *text,
                    struct pl_error *error)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    PL_REQUIRE((intptr_t)converter != -1, error,
               "this system cannot convert from %s; save the file as UTF-8", encoding);
    union {
        const char *constant;
        char *as_iconv_wants;
    } input = {bytes};
    char *end = text;
    size_t room = 3 * *size;
    const size_t status = iconv(converter, &input.as_iconv_wants, size, &end, &room);
    iconv_close(converter);
    *size = (size_t)(end - text);
    PL_REQUIRE(status == 0, error, "this is not text in UTF-8 or %s; save it as plain UTF-8 text",
               encoding);
    return true;
}

/* Text from a web page has no-break spaces where YAML needs plain ones: next to its punctuation,
 * and at the ends of a line. */
static bool stands_for_space(char before, const char *text)
{
    return strncmp(text, "\u00a0", 2) == 0 &&
           (strchr("\n :,-[{", before) != NULL || strchr("\r\n #:]}", text[2]) != NULL);
}

/* Drops byte order marks, which joined files have on later lines too, and DOS's end mark. */
static bool tidy(char *text, size_t size, struct pl_error *error)
{
    PL_REQUIRE(strlen(text) == size, error,
               "this is not text: it holds a zero byte; save it as plain UTF-8 text");
    char *end = text;
    for (const char *c = text; *c != '\0'; c++) {
        const char before = (char)(end == text ? '\n' : end[-1]);
        if (before == '\n' && strncmp(c, BYTE_ORDER_MARK, 3) == 0) {
            c += 2;
        } else if (stands_for_space(before, c)) {
            c++;
            *end++ = ' ';
        } else if (*c == '\r') {
            c += c[1] == '\n';
            *end++ = '\n';
        } else if (*c != '\x1A' || c[1] != '\0') {
            *end++ = *c;
        }
    }
    *end = '\0';
    return true;
}

char *pl_decode(const char *bytes, size_t size, struct pl_error *error)
{
    const char *encoding;
    if (!choose_encoding(bytes, size, &encoding, error)) {
        return NULL;
    }
    char *text = pl_allocate(size + 1, encoding == NULL ? 1 : 3, error);
    if (text == NULL) {
        return NULL;
    }
    if (encoding == NULL && size > 0) {
        memcpy(text, bytes, size);
    }
    if ((encoding != NULL && !convert(encoding, bytes, &size, text, error)) ||
        !tidy(text, size, error)) {
        free(text);
        return NULL;
    }
    return text;
}
