# `run` and `analyze`: their arguments, and what they print and write.
. "$SRCDIR/tests/cli/sweeps-lib.sh"

test_version_and_help() {
    PINTLAB_SIMD=generic exits 0 pintlab --version
    contains out 'instruction set: generic'
    grep -qE '^MPI: (yes|no)$' out
    PINTLAB_SIMD=mmx exits 2 pintlab run "${tiny[@]}"
    contains err PINTLAB_SIMD
    exits 2 pintlab
    exits 2 pintlab rnu
    contains err "did you mean 'run'?"
    exits 0 pintlab --help
    contains out analyze
    exits 0 pintlab run "${tiny[@]}"
    for command in run analyze; do
        exits 0 pintlab $command --help
        for key in $(sed -n 's/^keys//p' d/manifest.txt); do
            grep -q "^  $key " out || fail "the help lacks $key"
        done
        for option in $(grep -o -- '--[a-z-]*' out); do
            contains "$SRCDIR/doc/sweeps.md" "$option"
        done
        holds "$(wc -L <out) <= 80"
    done
}

test_values_that_are_not_finite_run_nothing() {
    exits 2 pintlab run "${tiny[@]}" 'initial=1/x'
    contains err "'initial' is not finite at x = 0"
    exits 2 pintlab run "${tiny[@]}" boundary=inflow 'inflow=sqrt(0.5 - t)'
    contains err "'inflow' is not finite"
}

test_a_scheme_that_is_never_stable_is_called_so() {
    exits 0 pintlab run scheme=custom 'tableau={a: [[0]], b: [1]}' 'stencil={0: -1, 1: 1}' \
        cfl=0.5 nx=16 -o d
    contains err 'unstable at every cfl'
}

test_bad_arguments_run_nothing() {
    while IFS='|' read -r arguments message; do
        exits 2 pintlab run scheme=heun-u2 $arguments
        contains err "$message"
        [ ! -s out ] && [ ! -e results ] || fail "'$arguments' left something"
    done <<'EOF'
--jobs 0|--jobs needs a whole number
--jobs=2x|not '2x'
--jobs 99999999999999999999|--jobs needs a whole number
--jobs|--jobs needs a value
-o --fresh|-o needs a value
--output=|an empty one
-o a -o b|given twice
--shard 2/2|I from 0
--shard 1|I from 0
--shard -1/2|I from 0
--fresh=no|takes no value
--frsh|did you mean '--fresh'?
--nx=64|write nx=VALUE
a.yaml b.yaml|only one can be the experiment file
missing.yaml|missing.yaml
nt=[16,10.5]|nt
nx=2^24 nt=2^30|of memory
EOF
}

test_default_folder_and_streams() {
    mkdir 'my sweeps'
    printf 'scheme: heun-u2\nnx: [16, 32]\n' >'my sweeps/a=b.v2.yaml'
    exits 0 pintlab run 'my sweeps/a=b.v2.yaml'
    equal "$(column status results/a=b.v2)" 'converged converged'
    contains err '[1/2] nx=16: converged'
    contains err 's left)'
    lacks err $'\r'
    lacks out 'pintlab:'
    contains out iterations
    (cd 'my sweeps' && exits 0 pintlab run a=b.v2.yaml --quiet -o ../d/ && [ ! -s err ])
    contains 'my sweeps/out' iterations
    [ -f d/results.csv ]
    exits 0 pintlab run -q -- scheme=heun-u2 nx=16
    [ -f results/command-line/results.csv ]
    ! pintlab run "${tiny[@]}" -q >/dev/full 2>err || fail "a lost table went unnoticed"
}

test_a_terminal_gets_a_bar() {
    script -qec true /dev/null </dev/null 2>/dev/null || return 0
    TERM=xterm script -qec "pintlab run ${tiny[*]} 'seed=[1,2]'" /dev/null >out </dev/null
    contains out $'\r[....................] 0/2'
    lacks out '[1/2]'
}

test_plugins_do_not_print_into_the_results() {
    exits 0 pintlab run "${moody[@]}" option.mood=chatty
    contains err chatter
    lacks out chatter
}

test_text_reaches_no_shell_and_survives() {
    exits 0 pintlab run scheme=heun-u2 nx=16 'label="a\tb \\n $(touch x) `touch x`"' -o '$(touch x);'
    [ ! -e x ]
    equal "$(column label '$(touch x);')" $'a\tb \\n $(touch x) `touch x`'
}

test_files_of_a_run() {
    exits 0 pintlab run "${tiny[@]}" nt=6 save=all
    run=d/runs/$(column run)
    equal "$(head -1 "$run/history.csv")" iteration,residual
    equal "$(tail -1 "$run/history.csv" | cut -d, -f1)" "$(column iterations)"
    equal "$(head -1 "$run/modes.csv")" theta,abs_lambda,abs_mu,bound,exact_norm,lfa
    equal "$(cells "$run/modes.csv" theta | sed -n '1p;$p' | paste -sd ' ')" '0 3.1415926535897931'
    equal "$(wc -l <"$run/modes.csv")" 10
    for name in version compiler cpu instruction_set threads; do
        grep -q "^$name"$'\t.' "$run/run.txt" || fail "the record lacks $name"
    done
    exits 0 pintlab run d/resolved.yaml -o again
    same_results d again
    exits 0 pintlab run scheme=heun-u2 nx=16 nt=6 coarse=file "coarse_file=$run/operator.yaml" -o f
    cmp "$run/history.csv" f/runs/*/history.csv
}

# At a CFL number of 1, first-order upwinding moves the state on by one point a step.
test_the_saved_solution() {
    exits 0 pintlab run scheme=euler-u1 cfl=1 nx=8 nt=5 initial=x 'save=[all,final]' -o d
    set -- $(column run)
    head -c 128 "d/runs/$1/solution.npy" >header
    contains header "'fortran_order': False, 'shape': (6, 8), }"
    npy_values "d/runs/$1/solution.npy" | all_finite
    npy_values "d/runs/$1/solution.npy" |
        awk '{ n = int((NR - 1) / 8); j = (NR - 1) % 8; e = $1 - (-1 + (j - n + 8) % 8 / 4)
               if (e * e > 1e-18) wrong++ } END { exit wrong || NR != 48 }'
    head -c 128 "d/runs/$2/solution.npy" >header
    contains header "'shape': (8,), }"
    equal "$(npy_values "d/runs/$1/solution.npy" | tail -8)" "$(npy_values "d/runs/$2/solution.npy")"
}

test_equal_bits_on_any_number_of_threads() {
    for keys in 'scheme=heun-u2 coarse=nonlinear-fit' 'scheme=sdirk3-u3 m=4 coarse=nonlinear-fit' \
        'scheme=ssprk3-u3 coarse=linear-fit relaxation=F' 'scheme=rk4-u4 m=4 levels=max'; do
        exits 0 pintlab run $keys nx=64 nt=203 save=final 'threads=[1,2,3,7]' -o d --fresh
        equal "$(column threads_used)" '1 2 3 7'
        for file in history.csv operator.yaml solution.npy; do
            equal "$(sha256sum d/runs/*/$file | cut -c 1-64 | uniq -c | awk '{ print $1 }')" 4
        done
    done
}

test_results_that_do_not_converge_are_results() {
    exits 0 pintlab run "${tiny[@]}" nt=2000 coarse=rediscretize 'cfl=[3,0.1]' max_iterations=2
    equal "$(column status)" 'diverged max-iterations'
    equal "$(grep -c 'warning.*limit' err)" 1
}

test_a_slip_in_an_option_names_no_folder() {
    exits 2 pintlab run scheme=heun-u2 nx=16 -output=d
    contains err 'write --output'
    exits 2 pintlab run scheme=heun-u2 nx=16 -o -q
    contains err '-o needs a value'
    equal "$(ls | paste -sd ' ')" 'err out'
}

test_dry_run() {
    exits 0 pintlab run "${tiny[@]}" 'nt=[16,2^34]' --dry-run
    [ ! -e d ]
    contains err 'does not fit'
    grep -qE '^ +2 +[0-9a-f]{16} +to do +[0-9.]+ TiB +nt=17179869184$' out
    exits 0 pintlab run "${tiny[@]}"
    records >before
    exits 0 pintlab run "${tiny[@]}" 'nt=[16,32]' 'label=[a,b]' --dry-run
    contains out "$(column run)  stored"
    contains out "$(column run)  same"
    contains err '1 of 2 runs to do'
    exits 0 pintlab run "${tiny[@]}" --dry-run --fresh
    contains out "$(column run)  to do"
    equal "$(records)" "$(cat before)"
}

# The weights are checked mode by mode, where there is memory for that.
test_dry_run_for_a_larger_machine() {
    exits 2 pintlab run "${tiny[@]}" nt=2^34 coarse=linear-fit weight=-1 --dry-run
    contains err weight
    (ulimit -v 4000000 && pintlab --version >/dev/null 2>&1) || return 0 # not under a sanitizer
    ulimit -v 4000000
    exits 0 pintlab run scheme=heun-u2 nx=2^30 coarse=linear-fit --dry-run
    contains err 'does not fit'
    exits 2 pintlab run scheme=heun-u2 nx=2^30 coarse=linear-fit
    contains err 'lower nx'
}

test_analyze() {
    exits 0 pintlab analyze "${tiny[@]}" save=all
    equal "$(column status),$(column iterations)" analyzed,
    equal "$(ls d/runs/* | paste -sd ' ')" 'analysis.txt modes.csv operator.yaml'
    exits 2 pintlab analyze "${moody[@]}"
    contains err linear
}

test_the_manual_describes_every_column() {
    exits 0 pintlab run "${tiny[@]}"
    equal "$(sed -n '/^## Columns/,/^## /s/^| `\([a-z0-9_]*\)` |.*/\1/p' "$SRCDIR/doc/results.md" |
        paste -sd ,)" "$(head -1 d/results.csv | tr -d '\r' | sed 's/,scheme,.*,status,/,status,/')"
}

run_tests
