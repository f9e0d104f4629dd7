# The checks of lib.sh fail when they should.
. "$SRCDIR/tests/support/lib.sh"

# verdict STATUS CODE: the status of a script whose only test is that code.
verdict() {
    TEST_ONLY=test_it exits "$1" bash -c '. "$SRCDIR/tests/support/lib.sh"
        test_it() { '"$2"'; }
        run_tests'
}

test_holds_passes_what_is_true() {
    holds '1e-10 < 1e-9 && -2.5E+3 <= -.5 && 3. != 4'
    holds '(1 - -1)^2 == 4 &&
           (cos(atan2(0, -1)) + 1 < 1e-15 || !(2 > 1))'
}

test_holds_fails_what_is_false() {
    verdict 1 'holds "2 < 1"'
    contains err 'not true: 2 < 1'
}

test_holds_fails_a_cell_that_is_no_number() {
    local cell condition
    for cell in inf -inf nan -nan NaN '' - diverged 1e 0x '0 0' $'0\n0' 1e999; do
        for condition in "$cell < 1" "-1 <= $cell" "($cell - 1)^2 < 4" "1 < 2 || $cell == 0"; do
            verdict 1 "holds '$condition'"
        done
    done
}

test_holds_fails_a_side_that_is_not_finite() {
    verdict 1 'holds "0 / 0 <= 1"'
    verdict 1 'holds "1 < 2 && sqrt(-1) == 0"'
    verdict 1 'holds "log(0) < 1"'
}

test_converged_within_wants_a_count() {
    verdict 0 'converged_within run converged 5 0 5'
    verdict 1 'converged_within run converged 6 0 5'
    verdict 1 'converged_within run diverged 5 0 5'
    verdict 1 'converged_within run converged nan 0 5'
}

test_all_finite_wants_numbers() {
    verdict 0 'echo 1 -2.5e-3 | all_finite'
    verdict 1 'echo 1 -nan 2 | all_finite'
    verdict 1 'echo | all_finite'
}

test_a_failure_counts_where_the_shell_drops_it() {
    verdict 0 'echo a >f; equal "$(cells f a)" ""'
    verdict 1 'echo a >f; equal "$(cells f b)" "$(cells f c)"'
    verdict 1 'echo a >results.csv; rows . b | sort'
    verdict 1 ': >f; cells f a'
}

run_tests
