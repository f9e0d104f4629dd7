# The folder plots/: what is drawn, its numbers, and what becomes of old and edited plots.
. "$SRCDIR/tests/report/common.sh"

# drawn NAME: a plot has its four files.
drawn() {
    contains "r/plots/$1.svg" '</svg>'
    contains "r/plots/$1.pdf" '%%EOF'
    contains "r/plots/$1.gp" "'$1.dat'"
    [ -s "r/plots/$1.dat" ] || fail "$1 has no data"
}

# draw ARGUMENT...: a sweep with gnuplot, which must draw everything.
draw() {
    PINTLAB_GNUPLOT=gnuplot sweep "$@"
    lacks err gnuplot
    lacks r/report.html 'Not drawn'
}

# worst NAME EXPRESSION [ROWS]: the largest size of an awk expression over a plot's data, or over
# the rows that meet the awk condition ROWS. The columns that it names must be finite there.
worst() {
    awk "/^[^#]/ && (${3:-1})" "r/plots/$1.dat" >chosen
    awk "{ print $(grep -o '\$[0-9]' <<<"$2" | paste -sd ,) }" chosen | all_finite
    awk "{ e = $2; if (e < 0) e = -e; if (e > w) w = e } END { print w + 0 }" chosen
}

# A stand-in for gnuplot, ./fake, that runs these shell commands.
fake() {
    printf '#!/bin/sh\n%s\n' "$1" >fake
    chmod +x fake
}

test_all_seven_kinds_with_awkward_text() {
    write_awkward
    draw awkward.yaml 'threads=[1, 2]' save=all coarse=truncate
    for name in residuals iterations-label scaling "$(id 1)"-{spectra,entries,modes,solution}; do
        drawn "$name"
    done
    contains r/plots/residuals.svg '=1+1 &lt;b> $x_1 &amp; "q" 100%'
    contains r/plots/residuals.svg '`touch touched` @a \1 &amp;'
    contains r/plots/iterations-label.svg '&amp; "q" 100%'
    lacks r/plots/residuals.svg '&#x'
    cd r/plots
    rm ./*.svg ./*.pdf
    for name in residuals iterations-label scaling; do exits 0 gnuplot $name.gp; done
    cd ../..
    drawn residuals
    equal "$(find . -name touched)" ''
}

test_a_folder_of_any_name() {
    local folder='a `touch touched` "b" $(c) \é'
    PINTLAB_GNUPLOT=gnuplot exits 0 pintlab run scheme=heun-u2 nx=16 levels=1 save=final -o "$folder"
    contains "$folder"/plots/*-solution.svg '</svg>'
    equal "$(find . -name touched)" ''
}

# Upwind Euler at CFL 1/2 averages two neighbours, so Phi^2 is (1, 2, 1)/4 with |lambda^2| =
# cos^2(theta/2). Rediscretized, it runs at CFL 1, and is the shift with mu = exp(-i theta).
test_spectra_and_entries_are_the_operators() {
    sweep scheme=euler-u1 cfl=0.5 nx=16 coarse=rediscretize
    local spectra=$(id 1)-spectra entries=$(id 1)-entries
    holds "$(worst "$spectra" 'sqrt($2^2 + $3^2) - cos($1 / 2)^2') < 1e-8"
    holds "$(worst "$spectra" '($4 - cos($1))^2 + ($5 + sin($1))^2') < 1e-16"
    holds "$(worst "$entries" '$2 - ($1 == -1 ? 0.5 : $1 == 0 || $1 == -2 ? 0.25 : 0)') < 1e-9"
    holds "$(worst "$entries" '$3 - ($1 == -1)') < 1e-9"
}

test_rows_of_a_probed_psi_get_a_panel_each() {
    sweep scheme=heun-u2 nx=16
    printf '%s\n' point,offset,ideal,psi 0,-1,0.25, 0,0,0.75,1 8,0,1,0.5 >"r/runs/$(id 1)/rows.csv"
    PINTLAB_GNUPLOT=gnuplot exits 0 pintlab report r
    contains "r/plots/$(id 1)-rows.svg" 'row 8'
    equal "$(grep -v '^#' "r/plots/$(id 1)-rows.dat" | xargs)" '-1 0.25 NaN 0 0.75 1 0 1 0.5'
}

test_residuals_lie_under_the_bound() {
    sweep scheme=beuler-u1 nx=64 coarse=rediscretize 'relaxation=[F, FCF]'
    contains r/plots/residuals.gp 'two-level bound'
    holds "$(worst residuals '$3 > $4 * (1 + 1e-9)' '$1 > 0') == 0"
    holds "$(worst residuals '$3 - 1' '$1 == 0') == 0"
}

test_trends_follow_a_key_with_the_numbers_that_go_along() {
    draw scheme=sdirk3-u3 cfl=1 'nx=[16, 32, 128]' m=8 relaxation=F tolerance=1e-12 \
        max_iterations=6 coarse=rediscretize 'table={rows: [nx, nt], value: error_vs_exact}'
    equal "$(grep -v '^#' r/plots/iterations-nx.dat | cut -d ' ' -f 1-3 | xargs)" '16 2 0 32 4 0 128 NaN 1'
    contains r/plots/iterations-nx.svg DNC
    drawn error_vs_exact-nx
    [ ! -e r/plots/iterations-nt.gp ] || fail "nt has a plot of its own"
}

test_extremes_are_drawn() {
    draw scheme=heun-u2 nx=32 nt=2048 coarse=rediscretize m=8 save=all 'cases=[{cfl: 3}, {coarse: ideal}]'
    contains out DIV
    equal "$(grep -c ' NaN 2 ' r/plots/iterations-cfl.dat)" 2
    contains r/plots/iterations-cfl.svg '>DIV<'
    lacks r/plots/iterations-cfl.svg DNC
    draw scheme=sdirk2-u2 nx=4 nt=4 save=all initial=0 guess=zero 'diffusion=[0, 1e-4, 1e-2, 1]'
    draw scheme=heun-u2 nx=2000 nt=600 m=64 save=all
    for kind in spectra entries modes solution; do
        holds "$(wc -l <"r/plots/$(id 1)-$kind.dat") < 270"
    done
}

test_a_solution_is_drawn_at_its_own_times() {
    sweep scheme=heun-u2 nx=16 nt=32 start_time=2 final_time=3 save=all 'time_map=[s, s^1.1]'
    contains "r/plots/$(id 1)-solution.gp" '(2 + 0.03125*$2)'
    contains "r/plots/$(id 2)-solution.gp" '(0 + 1*$2)'
    contains "r/plots/$(id 2)-solution.gp" 'time step'
}

test_a_large_sweep_draws_a_few_runs_and_any_on_request() {
    sweep scheme=heun-u2 nx=16 "seed=[$(seq -s, 20)]" 'm=[2, 4]'
    equal "$(ls r/plots/*-modes.gp | wc -l)" 4
    equal "$(cat r/plots/residuals*.dat | awk '/^[^#]/ { print $5 }' | sort -u | wc -l)" 40
    contains r/report.html 'plotted for 4 of 40 runs'
    exits 0 pintlab report r --run 2 --run "$(id 3 | cut -c1-8)"
    for run in 2 3; do
        for kind in residuals spectra entries modes; do
            contains r/report.html "$(id $run)-$kind.gp"
        done
    done
}

test_only_what_changed_is_drawn_again() {
    draw scheme=heun-u2 nx=16
    fake 'cat >>"$0.log"'
    PINTLAB_GNUPLOT=./fake exits 0 pintlab report r
    [ ! -e fake.log ] || fail "gnuplot was started for nothing"
    rm r/plots/residuals.{pdf,dat}
    PINTLAB_GNUPLOT=./fake exits 0 pintlab report r
    equal "$(grep -c '^set output' fake.log)" 1
    PINTLAB_GNUPLOT=gnuplot exits 0 pintlab report r
    drawn residuals
}

test_stale_plots_go_and_the_users_files_stay() {
    draw scheme=heun-u2 nx=16
    local old=$(id 1)
    cp r/plots/residuals.gp r/plots/mine.gp
    touch r/plots/mine.svg r/plots/.drawing-1-residuals.svg
    sweep scheme=heun-u2 nx=24
    lacks r/report.html "$old"
    lacks r/report.html '<img'
    equal "$(ls -A r/plots | grep -c "$old\|drawing\|residuals.svg")" 0
    sweep scheme=heun-u2 nx=24 --fresh
    equal "$(ls r/plots/mine.* | wc -l)" 2
}

test_an_edited_script_is_kept_and_never_run() {
    sweep scheme=heun-u2 nx=16
    local modes=$(id 1)-modes
    echo 'set print "ran"' | tee -a "r/plots/$modes.gp" >>r/plots/residuals.gp
    draw scheme=heun-u2 nx=16
    contains r/plots/residuals.gp '"ran"'
    equal "$(find . -name ran)" ''
    sweep scheme=heun-u2 nx=24 --fresh
    contains err 'r/plots/edited/residuals-1'
    contains r/plots/edited/residuals-1/residuals.gp '"ran"'
    contains r/plots/edited/residuals-1/residuals.svg '</svg>'
    contains "r/plots/edited/$modes-1/$modes.gp" '"ran"'
    lacks r/plots/residuals.gp '"ran"'
    echo 'plot x' >r/plots/residuals.gp
    sweep scheme=heun-u2 nx=24 --fresh
    contains r/plots/edited/residuals-2/residuals.gp 'plot x'
}

test_a_missing_or_failing_gnuplot_is_a_warning() {
    PINTLAB_GNUPLOT=./missing sweep scheme=heun-u2 nx=16
    contains err gnuplot-nox
    contains r/report.html gnuplot-nox
    contains r/plots/residuals.gp 'relative residual'
    PINTLAB_GNUPLOT=./missing exits 0 pintlab report r --no-plots
    lacks err gnuplot

    fake 'sed "s/pdfcairo/no_such_terminal/" | gnuplot'
    PINTLAB_GNUPLOT=./fake exits 0 pintlab report r
    contains err 'could not draw all .pdf files'
    equal "$(ls -A r/plots | grep -c 'pdf$')" 0
    contains r/plots/residuals.svg '</svg>'

    fake 'exit 1'
    PINTLAB_GNUPLOT=./fake exits 0 pintlab report r
    contains err 'stopped without a message'
}

test_a_damaged_file_costs_only_its_plot() {
    sweep scheme=heun-u2 nx=16
    echo '{' >"r/runs/$(id 1)/operator.yaml"
    exits 0 pintlab report r
    contains err operator.yaml
    lacks r/report.html spectra.gp
    contains r/report.html modes.gp
}

run_tests
