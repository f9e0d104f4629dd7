#!/bin/bash
# Runs test_model.py with the first Python that has NumPy; that may not be the first on the PATH.
. "$SRCDIR/tests/support/lib.sh"

for python in $(type -ap python3) ''; do
    [ -n "$python" ] || { echo "skipped: no python3 has NumPy (Debian's python3-numpy)"; exit 77; }
    "$python" -c 'import numpy' 2>/dev/null && break
done

test_the_model_gives_the_tests_numbers() {
    OPENBLAS_NUM_THREADS=1 "$python" -B "$SRCDIR/tests/reference/test_model.py"
}

run_tests
