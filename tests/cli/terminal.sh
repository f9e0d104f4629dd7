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
    equal "$(grep -o 'Try' words | wc -l)" 1
    contains words 'pintlab: coarse=rediscretize, 2 runs: '
    equal "$(tail -n 1 err)" 'pintlab: the report is d/report.html'
    [ -f d/report.html ]
}

# The advice is what follows the runs' lines, without the line on the page.
advice() { sed -e '1,/^pintlab: \[\([0-9]*\)\/\1\]/d' -e '$d' err; }

# m times cfl is over the limit 0.5 in all three runs. Only m = 4 can be made smaller.
test_a_cause_has_one_paragraph_with_the_cures_that_all_its_runs_have() {
    exits 0 pintlab run scheme=heun-u2 nx=64 nt=512 coarse=rediscretize -o d --no-plots \
        'cases=[{m: 4, cfl: 0.45}, {m: 2, cfl: 0.45}, {m: 2, cfl: 0.4}]'
    equal "$(advice | tr -s ' \n' ' ')" "pintlab: all 3 runs: Psi is unstable, which harms convergence. \
Try coarse: auto, or an implicit coarse_scheme. "
    equal "$(cells d/results.csv message | grep -c 'a smaller m')" 1
}

test_the_advice_on_a_large_sweep_is_short() {
    for file in speeds paper-implicit; do
        exits 0 pintlab run "$SRCDIR/experiments/$file.yaml" nx=64 m=4 threads=1 --no-plots -o $file
        holds "$(advice | wc -l) <= 10"
        advice | grep -q '^pintlab: .*coarse=rediscretize.* runs: '
    done
}

test_notes_that_differ_name_only_their_own_runs() {
    exits 0 pintlab run scheme=custom 'nx=[16,32]' nt=16 cfl=0.1 levels=1 --no-plots -o d \
        'stencil={-1: -1, 0: 1}' \
        'tableau=[{a: [[0]], b: [1]}, {a: [[0, 0], [1, 0]], b: [0.5, 0.5]}]'
    words
    contains words '2 runs: The tableau has order 1,'
    contains words '2 runs: The tableau has order 2,'
}

test_the_record_lists_each_cause_with_its_cure() {
    exits 0 pintlab run scheme=heun-u2 nx=32 nt=256 cfl=0.9 coarse=rediscretize --no-plots -o d
    grep '^cause' d/runs/*/run.txt >causes
    equal "$(cut -f 2 causes | xargs)" 'cfl-over-limit unstable-phi'
    equal "$(cut -f 4 causes | xargs)" 'Try a smaller cfl, or an implicit scheme.'
    equal "$(cut -f 3,4 causes | xargs)" "$(grep '^message' d/runs/*/run.txt | cut -f 2)"
    equal "$(grep -o '<p class="warning">[cT]' d/report.html | wc -l)" 2
}

test_one_level_takes_no_cycles() {
    exits 0 pintlab run "${tiny[@]}" levels=1
    contains err 'solved on one level'
    lacks err cycle
}

test_the_line_of_a_run_has_its_caveat() {
    exits 0 pintlab run scheme=sdirk3-u3 nx=64 m=8 coarse=rediscretize -o d
    contains err 'converged after 4 cycles, stepped-through'
}

test_warnings_that_differ_in_numbers_are_one() {
    exits 0 pintlab run "${tiny[@]}" "cfl=[0.4,$(seq -s , 10)]" --dry-run
    words
    equal "$(grep -o 'stability limit' words | wc -l)" 1
    contains words 'warning: 10 runs: cfl is over'
    exits 0 pintlab run 'scheme=[heun-u2,rk4-u4]' nx=16 cfl=9 --dry-run
    equal "$(grep -c '^pintlab: warning: all 2 runs' err)" 1
}

test_a_single_run_names_no_runs() {
    exits 0 pintlab run "${tiny[@]}" cfl=0.1 coarse=rediscretize max_iterations=1
    words
    contains words "$(column message)"
    lacks err 'run:'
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
