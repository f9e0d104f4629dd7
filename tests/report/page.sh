# report.html
. "$SRCDIR/tests/report/common.sh"

test_the_page_holds_its_pictures_and_the_users_text() {
    write_awkward
    PINTLAB_GNUPLOT=gnuplot sweep awkward.yaml
    contains r/report.html '=1+1 &lt;b&gt; $x_1 &amp; &quot;q&quot; 100%'
    contains r/report.html '<title>&lt;/title&gt;&lt;script&gt;x'
    lacks r/report.html '<b>'
    equal "$(grep -c '<script>' r/report.html)" 1
    equal "$(grep -oE ' (src|href)="[^#].{4}' r/report.html | sort -u)" ' src="data:'
    sed -n 's/.*base64,\([^"]*\)".*plots\/residuals.gp.*/\1/p' r/report.html | base64 -d >shown.svg
    equal "$(cksum <shown.svg)" "$(cksum <r/plots/residuals.svg)"
}

test_the_page_has_each_runs_details_and_the_provenance() {
    sweep scheme=heun-u2 'nx=[16, 32]' 'coarse=[ideal, rediscretize]' max_iterations=2
    contains r/report.html '4 runs: <span class="converged">2 converged</span>, '
    contains r/report.html '<a href="#run-4">DNC</a>'
    contains r/report.html '<dt>compiler</dt>'
    grep '^<details id="run-4"' r/report.html >run
    contains run "$(id 4)"
    contains run '<dt>nt</dt><dd>32</dd>'
    contains run '<polyline'
    contains run 'class="warning"'
    sed -n '/id="settings"/,/id="provenance"/p' r/report.html >settings
    contains settings '<dt>max_iterations</dt><dd>2</dd>'
    lacks settings '<dt>nt</dt>'
}

test_runs_that_share_the_only_cell_are_described() {
    sweep scheme=heun-u2 nx=32 coarse=rediscretize 'target_bound=[0.1, 0.01]'
    equal "$(grep -c '<summary><span class="soft">[12]</span><span>heun-u2' r/report.html)" 2
}

test_a_failed_run_shows_its_cause() {
    exits 1 pintlab run --quiet -o r scheme=heun-u2 nx=4096 nt=2^16 m=64 'timeout=[1e-3]' 'seed=[1, 2]'
    contains out failed
    contains r/report.html '<span class="failed">2 failed</span>'
    grep '^<details id="run-1"' r/report.html | grep -q 'class="warning"' || fail "no cause is given"
}

test_a_very_large_page_says_what_it_leaves_out() {
    sweep scheme=heun-u2 nx=8 coarse=ideal "label=[$(seq -s, 2100)]" 'table={columns: [label]}'
    equal "$(grep -c '^<details' r/report.html)" 2000
    contains r/report.html '2000 of 2100 runs'
    contains r/report.html '2000 of 2100 columns'
    equal "$(wc -l <r/results.csv)" 2101
}

run_tests
