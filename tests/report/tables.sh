# results.csv, the table on the terminal, and table.tex. Any Psi is exact after nt/m cycles with
# F-relaxation and nt/2m with FCF, and the ideal one after one: the counts below are these.
. "$SRCDIR/tests/report/common.sh"

exact=(scheme=sdirk3-u3 cfl=1 nx=64 tolerance=1e-12)

test_grouped_heads_like_the_papers() {
    sweep "${exact[@]}" 'nt=[32, 64]' m=8 'relaxation=[F, FCF]' 'coarse=[ideal, rediscretize]' \
        max_iterations=6 'table={rows: [nx, nt], columns: [relaxation, m, coarse]}'
    shows 'F-relaxation FCF-relaxation'
    shows 'm = 8 m = 8'
    shows 'nx × nt ideal rediscretize ideal rediscretize'
    shows '2^6 × 2^5 1 4† 1 2†'
    shows '2^6 × 2^6 1 DNC 1 4†'
    contains out 'DNC: did not converge'
    contains r/table.tex '& \multicolumn{2}{c}{F-relaxation} & \multicolumn{2}{c}{FCF-relaxation} \\'
    contains r/table.tex '\cmidrule(lr){2-3} \cmidrule(lr){4-5}'
    contains r/table.tex '$2^{6} \times 2^{6}$ & 1 & DNC & 1 & 4$^\dagger$ \\'
    compiles
    exits 0 pintlab report r
    shows '2^6 × 2^6 1 DNC 1 4†'
}

test_runs_that_would_share_a_cell_all_show() {
    sweep "${exact[@]}" 'nt=[24, 48]' m=6 'relaxation=[F, FCF]' coarse=rediscretize \
        'table={rows: [nt], columns: [m], value: iterations}'
    shows '24 F 4†'
    shows '24 FCF 2†'
    shows '48 F 8†'
    shows '48 FCF 4†'
    contains out 'share a cell: relaxation.'
}

test_close_values_stay_apart() {
    sweep scheme=heun-u2 nx=16 coarse=ideal 'cfl=[1/3, 1/3 + 1e-7]' 'table={value: iterations}'
    equal "$(grep -o '^0\.333[0-9]*' out | sort -u | wc -l)" 2
}

test_other_values_mark_runs_that_did_not_converge() {
    sweep "${exact[@]}" m=8 max_iterations=2 'coarse=[ideal, rediscretize]' \
        'table={columns: [coarse], value: residual_ratio}'
    equal "$(grep -c '^ *[-0-9.e]* *[-0-9.e]*\*$' out)" 1
    contains out '* The run did not converge.'
}

test_a_single_run_shows_its_results() {
    sweep scheme=heun-u2 nx=16 coarse=ideal label=-1
    shows 'status converged'
    shows 'iterations 1'
    shows 'label -1'
    contains out error_vs_exact
    compiles
}

test_one_level_shows_nothing_of_cycles() {
    sweep scheme=heun-u2 nx=16 levels=1
    lacks out relaxation
    lacks out convergence_factor
}

test_an_ode_shows_nothing_of_the_grid() {
    $CC -shared -fPIC -I"$SRCDIR/core/include" -o ode.so "$SRCDIR/tests/report/ode.c"
    sweep scheme=./ode.so final_time=1 nt=16
    shows 'state_size 2'
    lacks out nx
    lacks out cfl
}

test_two_runs_fit_80_columns() {
    sweep scheme=sdirk3-u3 nx=64 m=8 max_iterations=3 'coarse=[rediscretize, nonlinear-fit]'
    contains out vs_exact
    holds "$(LC_ALL=C.UTF-8 wc -L <out) <= 80"
}

test_an_analysis_shows_its_predictions() {
    exits 0 pintlab analyze --quiet -o r "${exact[@]}" m=8 max_iterations=3 \
        'coarse=[ideal, rediscretize]' 'table={columns: [coarse], value: iterations}'
    contains out predicted_iterations
    shows '1 DNC'
}

test_an_incomplete_sweep_and_its_shards() {
    local keys=(scheme=heun-u2 'nx=[16, 24]' 'coarse=[ideal]' 'table={value: iterations}')
    sweep "${keys[@]}" --shard 0/2
    exits 0 pintlab report r
    shows '16 1'
    shows '24 pending'
    equal "$(cells r/results.csv nx)" 16
    exits 2 pintlab report r --run 2
    contains err 'not done yet'
    pintlab report r >/dev/null &
    sweep "${keys[@]}" --shard 1/2
    wait $!
    equal "$(cells r/results.csv nx | xargs)" '16 24'
}

test_users_text_stays_text() {
    write_awkward
    sweep awkward.yaml speed=-1
    shows '=1+1 <b> $x_1 & "q" 100% 1 4†'
    lacks out $'\e'
    contains r/results.csv ',"'\''=1+1 <b> $x_1 & ""q"" 100%",'
    contains r/results.csv ',-1,'
    equal "$(grep -c $'\r$' r/results.csv)" 5
    compiles
}

test_every_latin_and_greek_letter_compiles() {
    local code labels=
    for code in $(seq 32 126) $(seq 160 399) $(seq 900 979); do
        printf -v labels '%s\\u%04x' "$labels" "$code"
        ((code % 8 != 7)) || labels+='", "'
    done
    sweep scheme=heun-u2 nx=16 coarse=ideal "label=[\"$labels\"]" 'table={value: iterations}'
    contains r/table.tex 'ÀÁÂ'
    compiles
}

test_long_and_wide_tables_are_cut_into_pages() {
    sweep scheme=heun-u2 nx=8 coarse=ideal "label=[$(seq -s, 40)]" "timeout=[$(seq -s, 101 115)]" \
        'table={rows: [label], columns: [timeout]}'
    equal "$(grep -c '^\\begin{tabular}' r/table.tex)" 8
    equal "$(grep -o '& 1\b' r/table.tex | wc -l)" 600
    compiles
}

test_a_table_of_holes_becomes_a_list() {
    {
        echo 'cases:'
        for i in $(seq 40); do echo "  - {label: l$i, timeout: 10$i}"; done
    } >diagonal.yaml
    sweep diagonal.yaml scheme=heun-u2 nx=8 coarse=ideal \
        'table={rows: [label], columns: [timeout], value: iterations}'
    shows 'l40 1040 1'
}

test_mistakes_in_the_command() {
    exits 0 pintlab report --help
    contains out --run
    exits 2 pintlab report
    exits 2 pintlab report a b
    exits 2 pintlab report a --run
    exits 2 pintlab report a --frsh
    contains err "unknown option '--frsh'"
    mkdir ./-empty
    exits 2 pintlab report -- -empty
    equal "$(ls -A ./-empty)" ''
    sweep scheme=heun-u2 nx=16
    exits 2 pintlab report r --run=2
    contains err 'from 1 to 1'
}

run_tests
