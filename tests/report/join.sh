# Joining folders whose runs have the same ids, and reports that cannot be written.
. "$SRCDIR/tests/report/common.sh"

# machine FOLDER SECONDS KEY...: a sweep in which every solve is said to have taken that long.
machine() {
    exits 0 pintlab run --quiet --fresh -o "$1" scheme=heun-u2 nx=16 'seed=[0, 1]' "${@:3}"
    sed -i "s/^solve_seconds.*/solve_seconds\t$2/" "$1"/runs/*/run.txt
}

# timings FOLDER: the label, seed and seconds of each finished row.
timings() { rows "$1" label seed solve_seconds | paste -sd ,; }

old_folder() {
    cp -r "$SRCDIR/tests/store/$1" "$2"
    chmod -R u+w "$2"
}

test_each_label_has_its_own_timings() {
    machine A 1 label=a
    machine B 2 label=b
    machine C 3 label=c
    exits 0 pintlab report A B C -o J
    equal "$(timings J)" 'a 0 1,a 1 1,b 0 2,b 1 2,c 0 3,c 1 3'
    exits 0 pintlab report B A -o J
    equal "$(timings J)" 'b 0 2,b 1 2,a 0 1,a 1 1'
    exits 0 pintlab report A J -o K
    equal "$(timings K)" 'a 0 1,a 1 1,b 0 2,b 1 2'
    exits 0 pintlab report B A -o A
    rm -r B
    for all in '' --all; do
        exits 0 pintlab report A $all
        equal "$(timings A)" 'b 0 2,b 1 2,a 0 1,a 1 1'
    done
    exits 0 pintlab run -o A scheme=heun-u2 nx=16 'seed=[0, 1]' label=a
    equal "$(timings A)" 'a 0 1,a 1 1'
}

test_a_label_waits_for_its_own_run() {
    machine A 1 label=a
    machine B 2 label=b --shard 0/2
    exits 0 pintlab report A -o J
    for folders in 'B A -o J' 'A B -o A' 'A B -o A'; do
        exits 0 pintlab report $folders
        equal "$(timings "${folders##* }" | tr , '\n' | sort | xargs)" 'a 0 1 a 1 1 b 0 2'
    done
    machine B 4 label=b
    exits 0 pintlab report A B -o A
    equal "$(timings A)" 'a 0 1,a 1 1,b 0 2,b 1 4'
}

test_under_one_label_the_first_finished_run_counts() {
    machine A 1 --shard 1/2
    machine B 2
    exits 0 pintlab report A B -o J
    equal "$(timings J)" '- 0 2,- 1 1'
    exits 0 pintlab report A B -o B
    equal "$(timings B)" '- 0 2,- 1 2'
}

test_another_sweep_is_not_replaced() {
    machine A 1 label=a
    machine B 2 label=b
    machine T 3 label=t
    local before=$(sha256sum T/*.* T/runs/*/*) folders
    for folders in 'A B' A; do
        exits 2 pintlab report $folders -o T
        contains err "add 'T' to the folders"
    done
    equal "$(sha256sum T/*.* T/runs/*/*)" "$before"
    exits 0 pintlab report A B ./T/ -o T
    equal "$(timings T)" 'a 0 1,a 1 1,b 0 2,b 1 2,t 0 3,t 1 3'
    exits 2 pintlab report A B -o T
}

test_runs_outside_the_last_sweep_stay() {
    machine A 1
    machine T 3
    exits 0 pintlab run -o T scheme=heun-u2 nx=8
    exits 0 pintlab report T A -o T
    exits 0 pintlab run -o T scheme=heun-u2 nx=16 'seed=[0, 1]'
    equal "$(timings T)" '- 0 3,- 1 3'
}

# The folder of the first release has 16 runs, under names that are not their ids.
test_two_releases_share_their_runs() {
    old_folder format-1-shipped old
    exits 0 pintlab run --quiet old/resolved.yaml -o new
    rm -r "old/runs/$(ls old/runs | head -1)"
    for folders in 'old new' 'new old' 'old new --all'; do
        exits 0 pintlab report $folders -o J
        equal "$(cells J/results.csv run | wc -l)" 16
    done
    exits 0 pintlab report old new -o old
    exits 0 pintlab run new/resolved.yaml -o old
    contains err '0 runs to do and 16 already stored'
}

test_runs_of_the_first_release_that_disagree_stay_apart() {
    old_folder format-1-shipped old
    old_folder format-1-shipped other
    local name=$(grep -l '^status.converged' old/runs/*/run.txt | head -1 | cut -d / -f 3)
    mv "other/runs/$name" other/runs/0123456789abcdef
    sed -i "s/$name/0123456789abcdef/" other/manifest.txt
    exits 0 pintlab report old other -o J
    equal "$(cells J/results.csv run | wc -l)" 16
    sed -i 's/^residual_ratio.*/residual_ratio\t1e-11/' other/runs/0123456789abcdef/run.txt
    exits 0 pintlab report old other -o J
    equal "$(cells J/results.csv run | wc -l)" 17
}

test_a_limit_on_file_size_is_an_error() {
    machine A 1
    local before=$(sha256sum A/report.html) status=0 output
    (ulimit -f 4; exits 1 pintlab report A)
    contains err 'limit on file size'
    equal "$(sha256sum A/report.html)" "$before"
    output=$(ulimit -f 0; pintlab plugin new mine 2>&1) || status=$?
    holds "$status == 1 || $status == 2"
    contains <(echo "$output") 'too large'
}

test_markup_in_text_leaves_the_pictures_well_formed() {
    command -v gnuplot >/dev/null && command -v python3 >/dev/null ||
        { echo "gnuplot or python3 is missing: no picture is parsed"; return; }
    local text='a ]]> ]]]>> <![CDATA[ <!-- --> <?x ?> &amp; &#x'
    PINTLAB_GNUPLOT=gnuplot sweep scheme=heun-u2 nx=16 'm=[2, 4]' "title='$text'" \
        "label=['$text', ']]>']" "names={m: '$text'}" 'plots={x: m, y: iterations, by: label}'
    grep -q CDATA r/plots/iterations-m.svg || fail "the text is not in the picture"
    python3 -c 'import sys, xml.dom.minidom as x; [x.parse(f) for f in sys.argv[1:]]' r/plots/*.svg
}

run_tests
