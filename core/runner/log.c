#include "runner/log.h"

#include <fcntl.h>
#include <stdarg.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

static void hide_controls(char *text)
{
    for (char *c = text; *c != '\0'; c++) {
        if (((unsigned char)*c < ' ' && *c != '\n' && *c != '\t') || *c == 0x7F) {
            *c = '?';
        }
    }
}

void pl_log(const char *format, ...)
{
    char line[8 * PL_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    hide_controls(line);
    fprintf(stderr, "pintlab: %s\n", line);
}

int pl_print_words(FILE *stream, const char *text, int column, int indent, int width)
{
    while (*text != '\0') {
        const int length = (int)strcspn(text, " ");
        if (column > indent && column + 1 + length > width) {
            column = fprintf(stream, "\n%*s", indent - 1, "") - 1;
        }
        column += fprintf(stream, " %.*s", length, text);
        text += length;
        text += strspn(text, " ");
    }
    return column;
}

int pl_log_width(void)
{
    struct winsize size;
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

void pl_log_wrapped(const char *opening, const char *text)
{
    char words[PL_MESSAGE_SIZE];
    snprintf(words, sizeof words, "%s", text);
    hide_controls(words);
    (void)pl_print_words(stderr, words, fprintf(stderr, "%s", opening), 2, pl_log_width());
    fputc('\n', stderr);
}

enum pl_exit pl_log_error(enum pl_exit status, const struct pl_error *error)
{
    pl_log("%s", error->message);
    return status;
}

int pl_output_divert(void)
{
    const int saved = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    (void)dup2(STDERR_FILENO, STDOUT_FILENO);
    return saved;
}

void pl_output_restore(int saved)
{
    fflush(stdout);
    clearerr(stdout);
    if (saved >= 0) {
        (void)dup2(saved, STDOUT_FILENO);
        close(saved);
    }
}
