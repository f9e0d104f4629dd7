#!/bin/bash
# States on the square in .npy files: solution.npy, initial_file and guess_file.
. "$SRCDIR/tests/support/lib.sh"

require_python numpy

# runs STATUS FOLDER KEY=VALUE...: heat with a source.
runs() {
    exits "$1" pintlab run --no-plots -o "$2" scheme=sdirk2-u2 nx=6 ny=4 speed=0 diffusion=0.1 \
        'source=sin(pi*(x+2*y)-t)' coarse=rediscretize threads=1 "${@:3}"
}

test_saved_states_have_the_shape_of_the_grid_and_are_read_back() {
    runs 0 whole nt=8 final_time=2 levels=1 save=all 'initial=x+10*y'
    cp whole/runs/*/solution.npy all.npy
    "$python" - <<'END'
import numpy as np
u = np.load("all.npy")
assert u.shape == (9, 4, 6)
x, y = np.meshgrid(np.arange(6) / 3 - 1, np.arange(4) / 2 - 1)
assert np.allclose(u[0], x + 10 * y, rtol=0, atol=1e-14)
np.save("one.npy", u[4])
np.save("one-by-columns.npy", np.asfortranarray(u[4]))
np.save("five-by-columns.npy", np.asfortranarray(u[:5]))
np.save("all-by-columns.npy", np.asfortranarray(u))
np.save("turned.npy", u[4].T)
np.save("all-turned.npy", u.transpose(0, 2, 1))
END
    for file in one one-by-columns five-by-columns; do
        runs 0 "from-$file" nt=4 start_time=1 final_time=2 levels=1 save=final \
            initial_file="$file.npy"
    done
    "$python" - from-*/runs/*/solution.npy <<'END'
import sys
import numpy as np
assert len(sys.argv) == 4
assert all(np.array_equal(np.load(path), np.load("all.npy")[8]) for path in sys.argv[1:])
END
    for file in all all-by-columns; do
        runs 0 "guess-$file" nt=8 final_time=2 'initial=x+10*y' guess=file guess_file="$file.npy"
        equal "$(rows "guess-$file" status iterations)" "converged 0"
    done
    runs 2 refused nt=8 final_time=2 initial_file=turned.npy
    contains err "which is read as (ny, nx)"
    runs 2 refused nt=8 final_time=2 guess=file guess_file=all-turned.npy
    contains err "it has the shape (9, 6, 4); give a state the shape (ny, nx)"
}

run_tests
