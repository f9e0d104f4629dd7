# What a sweep prints on standard error.
. "$SRCDIR/tests/cli/sweeps-lib.sh"

words() { tr -s ' \n' ' ' <err >words; }

test_each_piece_of_advice_comes_once_and_the_page_last() {
    exits 0 pintlab run scheme=heun-u2 nx=32 cfl=0.1 threads=1 max_iterations=2 -o d \
        'coarse=[ideal,rediscretize]' 'nt=[128,256]'
    equal "$(column status)" 'converged converged max-iterations max-iterations'
    equal "$(grep -c '^pintlab: \[./4\] coarse=[a-z]* nt=[0-9]*: [a-z-]* after . cycles*' err)" 4
    holds "$(grep -v '^pintlab: \[' err | wc -L) <= 80"
    words
    cells d/results.csv message | sed -n 3p | sed 's/\. /.\n/g' >sentences
    [ -s sentences ]
    while read -r sentence; do
        equal "$(grep -oF -- "$sentence" words | wc -l) $sentence" "1 $sentence"
    done <sentences
    grep -qE 'Runs: coarse=rediscretize nt=128( \([a-z ]*\))?; coarse=rediscretize nt=256\.' words
    equal "$(tail -n 1 err)" 'pintlab: the report is d/report.html'
    [ -f d/report.html ]
}

test_the_cures_come_after_all_that_happened() {
    exits 0 pintlab run scheme=heun-u2 nx=128 nt=512 m=4 coarse=rediscretize 'cfl=[0.25, 0.45]' -o d
    equal "$(column status)" 'max-iterations diverged'
    words
    grep -q 'No convergence.*Try' words
    grep -q 'diverges.*Try' words
    equal "$(grep -o 'Try.*diverges' words)" ''
}

test_the_line_of_a_run_has_its_caveat() {
    exits 0 pintlab run scheme=sdirk3-u3 nx=64 m=8 coarse=rediscretize -o d
    contains err 'converged after 4 cycles, stepped-through'
}

test_warnings_that_differ_in_numbers_are_one() {
    exits 0 pintlab run "${tiny[@]}" "cfl=[0.4,$(seq -s , 10)]" --dry-run
    words
    equal "$(grep -o 'stability limit' words | wc -l)" 1
    contains words 'Runs: cfl=1 (whose numbers these are); cfl=2; cfl=3; cfl=4; cfl=5; cfl=6; cfl=7; cfl=8;'
    contains words 'and 2 more.'
    exits 0 pintlab run 'scheme=[heun-u2,rk4-u4]' nx=16 cfl=9 --dry-run
    equal "$(grep -c '^pintlab: warning' err)" 2
}

test_a_single_run_names_no_runs() {
    exits 0 pintlab run "${tiny[@]}" cfl=0.1 coarse=rediscretize max_iterations=1
    words
    contains words "$(column message)"
    lacks err Run:
    exits 0 pintlab run "${tiny[@]}" cfl=0.1 coarse=rediscretize max_iterations=1 --fresh --quiet
    equal "$(cat err)" ''
}

# The first rows are listed while a later one is still being checked.
test_a_long_dry_run_lists_as_it_goes() {
    echo 'cases: [{option.mood: slow-early}, {option.tag: 1}, {option.mood: hang-early}]' >s.yaml
    pintlab run s.yaml "${moody[@]}" --dry-run >out 2>err &
    eventually grep -q 'to do.*slow-early' out
    lacks out hang-early
    touch calm
    ends_with 0 $!
    equal "$(grep -c 'to do' out)" 3
}

test_a_listing_that_cannot_be_written_fails() {
    exits 1 bash -c 'pintlab run scheme=heun-u2 --dry-run >/dev/full'
    contains err 'standard output'
}

run_tests
