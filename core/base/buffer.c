#include "base/buffer.h"

#include <stdlib.h>

bool pl_buffer_open(struct pl_buffer *buffer, struct pl_error *error)
{
    *buffer = (struct pl_buffer){0};
    buffer->stream = open_memstream(&buffer->text, &buffer->size);
    PL_REQUIRE(buffer->stream != NULL, error, "out of memory");
    return true;
}

char *pl_buffer_close(struct pl_buffer *buffer, struct pl_error *error)
{
    FILE *stream = buffer->stream;
    buffer->stream = NULL;
    const bool written = stream != NULL && ferror(stream) == 0;
    if (stream == NULL || fclose(stream) != 0 || !written || buffer->text == NULL) {
        free(buffer->text);
        buffer->text = NULL;
        pl_error_set(error, NULL, "out of memory");
    }
    return buffer->text;
}

void pl_buffer_free(struct pl_buffer *buffer)
{
    if (buffer->stream != NULL) {
        fclose(buffer->stream);
    }
    free(buffer->text);
}
