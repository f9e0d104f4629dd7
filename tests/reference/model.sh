#!/bin/bash
# Runs test_model.py with the first Python that has NumPy; that may not be the first on the PATH.
# TEST_FULL=1 adds the slow rows.
. "$SRCDIR/tests/support/lib.sh"

require_python numpy

test_the_model_gives_the_tests_numbers() {
    OPENBLAS_NUM_THREADS=1 "$python" -B "$SRCDIR/tests/reference/test_model.py"
}

run_tests
