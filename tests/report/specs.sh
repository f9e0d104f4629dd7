# The keys table, derived, names and plots; and reporting again, with new keys or joined folders.
# The ideal Psi takes one cycle, and any other at most nt/m with F-relaxation.
. "$SRCDIR/tests/report/common.sh"

small=(scheme=heun-u2 nx=16 coarse=ideal)

# points NAME: x, y and the line of each point of a plot, all on one line.
points() { awk '/^[^#]/ { print $1, $2, $3 }' "r/plots/$1.dat" | xargs; }

# curves NAME: what the blocks of a plot's data are called, "PANEL; CURVE|...".
curves() { sed -n 's/^# index [0-9]*: //p' "r/plots/$1.dat" | paste -sd '|'; }

test_derived_columns_join_the_results() {
    sweep scheme=heun-u2 'nx=[16, 32]' nt=8 m=4 relaxation=F coarse=ideal \
        'derived={h: 2/nx, work: iterations*nt/h, none: predicted_iterations > 0}' \
        'table={rows: h, columns: [], value: [work, none]}' 'plots={x: h, y: work}'
    equal "$(cells r/results.csv work | xargs)" '64 128'
    shows '0.125 64 –'
    shows '0.0625 128 –'
    equal "$(points work-h)" '0.0625 128 0 0.125 64 0'
}

test_the_reports_keys_change_no_id() {
    sweep "${small[@]}"
    local before=$(id 1)
    sweep "${small[@]}" 'derived={a: nx}' 'names={nx: N}' 'plots={x: nx, y: a}' 'table={value: a}'
    equal "$(id 1)" "$before"
}

# A derived column that is an exact power gives an exact order, whatever the ratio of the grids.
test_orders_follow_the_refined_key_within_each_block() {
    sweep scheme=heun-u2 coarse=ideal 'm=[2, 4]' 'nx=[16, 48]' 'derived={e2: m/nx^2, e3: 1/nx^3}' \
        'table={rows: [m, nx, nt], value: [order(e2), order(e3)]}'
    shows '2 48 × 48 2.00 3.00'
    shows '4 16 × 16 – –'
    shows '4 48 × 48 2.00 3.00'
    sweep "${small[@]}" 'cfl=[cfl_max/2, cfl_max/8]' 'derived={err: cfl^1.5}' 'table={value: order(err)}'
    shows 'cfl_max/8 1.50'
}

test_an_order_study() {
    PINTLAB_GNUPLOT=gnuplot sweep 'scheme=[heun-u2, rk4-u4]' 'nx=[128, 256]' final_time=0.25 levels=1 \
        'table={rows: nx, columns: scheme, value: [error_vs_exact_l2, order(error_vs_exact_l2)]}' \
        'plots={name: order, x: nx, y: error_vs_exact, slopes: [-2, -4]}'
    local orders=($(cells r/results.csv 'order(error_vs_exact_l2)'))
    holds "(${orders[0]} - 2)^2 < 0.01 && (${orders[1]} - 4)^2 < 0.01"
    contains r/plots/order.svg 'slope -4'
    sweep scheme=heun-u2 'nx=[16, 32]' levels=1
    equal "$(ls r/plots/*.gp)" r/plots/error_vs_exact-nx.gp
}

# Upwind Euler at CFL 1/2 takes cos(pi x) to cos(pi dx/2)^nt times the exact solution, and the mean
# of its square over the length 2 is 1/2.
test_the_l2_error() {
    sweep scheme=euler-u1 cfl=0.5 nx=16 nt=10 levels=1 'initial=cos(pi*x)'
    holds "($(cells r/results.csv error_vs_exact_l2) - 1 + cos(atan2(0, -1) / 16)^10)^2 < 1e-26"
}

test_a_column_has_one_number_format() {
    sweep "${small[@]}" 'seed=[1, 2]' 'derived={a: 0.00317/seed^4, b: 100/seed^5}' 'table={value: [a, b]}'
    shows '1 3.17e-3 100.00'
    shows '2 1.98e-4 3.12'
}

test_names_are_text_in_tables_and_plots() {
    PINTLAB_GNUPLOT=gnuplot sweep scheme=heun-u2 nx=16 'm=[2, 4]' 'levels=[2, max]' coarse=ideal \
        'names={m: "$f_`touch touched`", iterations: <i>, levels=2: two, max: many, heun-u2: Heun}' \
        'table={rows: m, columns: levels}'
    shows '$f_`touch touched` two many'
    shows '2 1 1'
    contains r/table.tex '$\$$f\_\`{}touch'
    lacks r/report.html '<p><i>'
    contains r/plots/iterations-m.svg '$f_`touch touched`'
    contains r/plots/iterations-m.svg Heun
    equal "$(find . -name touched)" ''
}

test_resolved_yaml_reads_back_after_an_override() {
    printf '%s\n' 'scheme: [heun-u2, euler-u1]' 'names: {euler-u1: Euler, heun-u2: Heun}' \
        'derived: {h: 2/nx}' 'plots: [{name: a, x: h, y: bound}]' >e.yaml
    sweep e.yaml "${small[@]}"
    cp r/resolved.yaml again.yaml
    sweep again.yaml
    shows 'scheme Heun'
    contains r/plots/a.dat "$(id 1)"
}

test_keys_that_a_plot_leaves_out_become_curves_and_then_panels() {
    sweep 'scheme=[euler-u1, heun-u2]' nx=16 coarse=ideal 'm=[2, 4]' 'seed=[1, 2, 3, 4, 5]' \
        'plots=[{name: a, x: seed, y: iterations}, {name: b, x: m, y: iterations, by: seed}]'
    equal "$(curves a)" 'euler-u1, m = 2|euler-u1, m = 4|heun-u2, m = 2|heun-u2, m = 4'
    equal "$(curves b | cut -d '|' -f 1,5,6)" 'euler-u1; seed = 1|euler-u1; seed = 5|heun-u2; seed = 1'
    equal "$(grep -o 'index [0-9]* .* ls 5$' r/plots/b.gp | cut -d ' ' -f 2 | xargs)" '4 9'
}

test_a_curve_never_leads_from_one_scheme_to_another() {
    sweep nx=16 coarse=ideal 'cases=[{scheme: euler-u1, m: 2}, {scheme: heun-u2, m: 4}]' \
        'plots={name: a, x: m, y: iterations}'
    equal "$(curves a)" 'euler-u1|heun-u2'
}

test_a_result_as_x_follows_the_free_key() {
    sweep scheme=heun-u2 'nx=[32, 16, 64]' 'm=[2, 4]' coarse=ideal 'derived={a: iterations/nx}' \
        'plots={name: a, x: a, y: [nx, m]}'
    equal "$(curves a)" 'm = 2: nx|m = 2: m|m = 4: nx|m = 4: m'
    equal "$(points a | cut -d ' ' -f 1-9)" '0.0625 16 0 0.03125 32 0 0.015625 64 0'
}

test_a_plot_says_what_it_does_not_show() {
    PINTLAB_GNUPLOT=gnuplot sweep "${small[@]}" "seed=[$(seq -s, 50)]" 'derived={a: seed - 2}' \
        'plots=[{name: a, x: seed, y: a, log: y, where: seed <= 4},
                {name: b, x: nx, y: a, where: {seed: [3, 2^2], coarse: ideal}},
                {name: c, x: seed, y: a, where: seed > 50}]'
    contains r/plots/a.svg '2 not positive'
    contains r/plots/a.svg '4 of 50'
    equal "$(points b)" '16 1 0 16 2 0'
    contains err 'c is left out'
    exits 0 pintlab report r 'plots={name: d, kind: residuals, panels: seed}'
    contains r/plots/d+4.gp 'Panels 37 to 48 of 50'
    contains err '48 of 50 runs'
    sweep "${small[@]}" 'm=[2, 4]' --shard 0/2
    exits 0 pintlab report r
    contains r/plots/iterations-m.gp 'Not shown: 1 pending'
}

test_a_released_folder_takes_new_keys_and_stays_as_it_was() {
    cp -r "$SRCDIR/tests/store/format-1" r
    chmod -R u+w r
    exits 0 pintlab report r 'derived={a: 4*cfl}' 'plots={x: cfl, y: a}' 'table={value: a}' title=New
    shows New
    shows '1/nx 1'
    equal "$(points a-cfl)" '0.25 1 0 1 4 0'
    diff -r "$SRCDIR/tests/store/format-1/runs" r/runs
    cmp "$SRCDIR/tests/store/format-1/manifest.txt" r/manifest.txt
    exits 0 pintlab report r
    shows 'A folder of format 1'
    [ ! -e r/plots/a-cfl.gp ] || fail "the keys outlived their report"
}

test_joined_folders_are_a_results_folder() {
    exits 0 pintlab run --quiet -o m=a scheme=heun-u2 'nx=[16, 64]' coarse=ideal save=final
    exits 0 pintlab run --quiet -o b scheme=heun-u2 'nx=[32, 64]' coarse=ideal save=final
    exits 0 pintlab report m=a b -o r 'derived={err: 1/nx}' 'table={value: order(err)}'
    equal "$(grep '^2^' out | xargs)" '2^4 – 2^5 1.00 2^6 1.00'
    rm -r m=a b
    exits 0 pintlab report r
    shows '2^6 1.00'
    equal "$(ls r/runs/*/solution.npy | wc -l)" 3
    cp -r "$SRCDIR/tests/store/format-1" old
    chmod -R u+w old
    exits 0 pintlab report r old -o r
    equal "$(cells r/results.csv status | grep -c converged)" 4
    exits 0 pintlab analyze --quiet -o analyzed "${small[@]}"
    exits 2 pintlab report r analyzed -o both
    [ ! -e both ] || fail "a refused command made its folder"
}

test_all_shows_the_runs_of_earlier_sweeps() {
    for m in 8 2 4; do sweep "${small[@]}" nt=64 m=$m 'table={value: iterations}'; done
    exits 0 pintlab report r --all
    equal "$(grep '^heun' out | xargs)" 'heun-u2 2 1 heun-u2 4 1 heun-u2 8 1'
    equal "$(points iterations-m)" '2 1 0 4 1 0 8 1 0'
}

test_mistakes_in_new_keys_change_nothing() {
    sweep "${small[@]}" 'derived={a: nx}' 'table={value: a}'
    local before=$(ls -lR --time-style=full-iso r) keys
    for keys in nx=32 'plots={x: nx, y: eror}' 'names={rk4-u4: RK}' 'derived={b: nx}'; do
        exits 2 pintlab report r "$keys"
    done
    exits 2 pintlab report r title=a title=b
    equal "$(ls -lR --time-style=full-iso r)" "$before"
}

run_tests
