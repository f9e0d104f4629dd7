/* libFuzzer's way in. FUZZ_READER names the reader. */
#include "fuzz/readers.h"

#include <stdint.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *name = getenv("FUZZ_READER");
    fuzz_reader *reader = name != NULL ? fuzz_find(name) : NULL;
    fuzz_require(reader != NULL, "FUZZ_READER is experiment, formula, operator or results");
    struct pl_error error = {0};
    fuzz_require(reader == NULL || reader((const char *)data, size, &error) ||
                     error.message[0] != '\0',
                 "a refusal has a message");
    return 0;
}
