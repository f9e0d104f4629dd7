# Stored runs after a rebuild or an upgrade.
. "$SRCDIR/tests/cli/sweeps-lib.sh"

# Records that the first release wrote, for shipped plugins whose bytes no other build has.
old_folder() {
    cp -r "$SRCDIR/tests/store/$1" d
    chmod -R u+w d
    records >before
}

test_the_checksums_are_those_of_the_shipped_plugins() {
    (cd "$SRCDIR/plugins" && sha256sum *.c | sort | cmp - <(sort checksums)) ||
        fail "run 'sha256sum *.c >checksums' in plugins/. If an edit changes results, see CONTRIBUTING.md"
}

# build_shipped FOLDER [COMPILER OPTION ...]: FOLDER/heun-u2.so, linked as make does.
build_shipped() {
    $CC -shared -fPIC -I"$SRCDIR/core/include" "${@:2}" -o "$1/heun-u2.so" "$1/heun-u2.c" \
        $(sh "$SRCDIR/plugins/mark-shipped" "$1" plugins/heun-u2.la)
}

test_a_rebuilt_scheme_is_found_and_an_edited_one_is_not() {
    sweep=("${tiny[@]}" 'coarse=[auto,rediscretize]')
    exits 0 pintlab run "${sweep[@]}"
    mkdir other
    cp "$SRCDIR"/plugins/{heun-u2.c,checksums} other
    export PINTLAB_PLUGIN_PATH=$PWD/other
    build_shipped other -O0
    ! cmp -s other/heun-u2.so "$BUILDDIR/plugins/.libs/heun-u2.so" || fail "the builds are equal"
    exits 0 pintlab run "${sweep[@]}"
    contains err '0 runs to do and 2 already stored'
    sed -i "s/Heun's method/My method/" other/heun-u2.c
    build_shipped other
    exits 0 pintlab run "${sweep[@]}"
    contains err '2 runs to do'
}

test_the_runs_of_the_first_release_are_found() {
    old_folder format-1-shipped
    exits 0 pintlab run d/resolved.yaml -o d
    contains err '0 runs to do and 16 already stored'
    equal "$(records)" "$(cat before)"
    equal "$(cells d/results.csv run | sort)" "$(ls d/runs)"
    exits 0 pintlab run d/resolved.yaml -o d seed=1 --dry-run
    contains err '16 of 16 runs to do'
}

small=(scheme=heun-u2 nx=16 nt=8 -o d)

test_such_a_run_keeps_its_folder() {
    old_folder format-1-shipped
    exits 0 pintlab analyze "${small[@]}"
    name=$(column run)
    contains before "$name"
    equal "$(column status)" converged
    exits 0 pintlab run "${small[@]}" --fresh --shard 0/2
    exits 0 pintlab run "${small[@]}"
    contains err '0 runs to do'
    equal "$(column run)" "$name"
}

test_a_plugin_of_the_same_name_does_not_take_them() {
    old_folder format-1-shipped
    mkdir mine
    $CC -shared -fPIC -I"$SRCDIR/core/include" -o mine/heun-u2.so "$SRCDIR/plugins/heun-u2.c"
    PINTLAB_PLUGIN_PATH=mine exits 0 pintlab run "${small[@]}" 'seed=[0,1]'
    contains err '2 runs to do'
    exits 0 pintlab run "${small[@]}" 'seed=[0,1]'
    contains err '1 run to do and 1 already stored'
}

test_runs_of_two_builds_are_used_only_if_they_agree() {
    old_folder format-1-shipped
    exits 0 pintlab run "${small[@]}"
    cp -r "d/runs/$(column run)" d/runs/0123456789abcdef
    exits 0 pintlab run "${small[@]}" --dry-run
    contains out stored
    sed -i 's/^residual_ratio.*/residual_ratio\t1e-11/' d/runs/0123456789abcdef/run.txt
    exits 0 pintlab run "${small[@]}" --dry-run
    contains out 'to do'
}

# Each run of this folder has a result that a fix has corrected.
test_corrected_results_are_done_again_once() {
    old_folder format-1-corrected
    exits 0 pintlab report d
    equal "$(records)" "$(cat before)"
    exits 0 pintlab run d/resolved.yaml -o d --dry-run
    equal "$(grep -c ' redo ' out)" 7
    exits 0 pintlab run d/resolved.yaml -o d
    contains err 'a fix may change 7 stored results'
    equal "$(records | grep -cFf before)" 0
    exits 0 pintlab run d/resolved.yaml -o d
    contains err '0 runs to do'
    exits 0 pintlab analyze scheme=heun-u2 nx=16 boundary=inflow -o d --dry-run
    contains out redo
}

# Release 1.1.0 wrote this folder. Each run lies just outside a rule of core/store/legacy/outdated.c.
test_a_folder_of_the_second_release_opens_and_resumes() {
    old_folder format-1-1.1.0
    exits 0 pintlab report d
    equal "$(column iterations)" '5 5 5 8 4 5 5 1'
    contains d/report.html 1.1.0
    rm -r "d/runs/$(cells d/results.csv run | head -1)"
    exits 0 pintlab run d/resolved.yaml -o d
    contains err '1 run to do and 7 already stored'
    equal "$(records | grep -cFf before)" 7
    equal "$(cells d/results.csv run | sort)" "$(ls "$SRCDIR/tests/store/format-1-1.1.0/runs")"
}

# Each run of this folder meets one of those rules.
test_its_corrected_results_are_done_again_once() {
    old_folder format-1-1.1.0-corrected
    exits 0 pintlab report d
    equal "$(records)" "$(cat before)"
    exits 0 pintlab run d/resolved.yaml -o d
    contains err 'a fix may change 7 stored results'
    equal "$(records | grep -cFf before)" 0
    exits 0 pintlab run d/resolved.yaml -o d
    contains err '0 runs to do'
}

# states_if_stored_by VERSION KEY...: what a dry run says of the runs in d, given that version.
states_if_stored_by() {
    sed -i "s/^version.*/version\t$1/" d/runs/*/run.txt
    exits 0 pintlab run "${@:2}" -o d --dry-run
    grep -owE 'stored|redo' out | xargs
}

test_a_plugin_that_was_loaded_twice_is_run_again() {
    build_moody plain.so -Wl,-rpath,/absent
    build_moody origin.so '-Wl,-rpath,$ORIGIN/lib'
    build_moody braces.so '-Wl,-rpath,${ORIGIN}'
    local sweep=(nx=16 coarse=rediscretize 'cases=[{scheme: [./plain.so, ./origin.so, ./braces.so]},
        {scheme: ./plain.so, coarse_scheme: ./origin.so}]') version
    exits 0 pintlab run "${sweep[@]}" -o d
    equal "$(states_if_stored_by 1.1.0 "${sweep[@]}")" 'stored redo redo redo'
    for version in 1.0.0 1.2.0 1.10.0; do
        equal "$(states_if_stored_by $version "${sweep[@]}")" 'stored stored stored stored'
    done
}

test_only_plainly_smooth_formulas_keep_their_exact_error() {
    local sweep=(scheme=heun-u2 nx=8 levels=1 'source=["sin(pi*x)^9/2e1 - t", "sin(pi*x)^200",
        "1/(1 + t*t)", "exp(-t)", "t^0.5", "2^t", "max(t, 1)"]')
    exits 0 pintlab run "${sweep[@]}" -o d
    equal "$(states_if_stored_by 1.1.0 "${sweep[@]}")" 'stored redo redo redo redo redo redo'
}

run_tests
