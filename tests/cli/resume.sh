# What a results folder keeps, and what is done again.
. "$SRCDIR/tests/cli/sweeps-lib.sh"

test_only_new_runs_are_done() {
    exits 0 pintlab run "${moody[@]}" 'option.tag=[1,2]'
    equal "$(begun)" '1 2'
    cp d/results.csv first.csv
    exits 0 pintlab run "${moody[@]}" 'option.tag=[1,2]' --jobs 2
    equal "$(begun)" ''
    cmp d/results.csv first.csv
    exits 0 pintlab run "${moody[@]}" 'option.tag=[3,2]'
    equal "$(begun),$(column option.tag)" '3,3 2'
    exits 0 pintlab run "${moody[@]}" 'option.tag=[1,2,3]'
    equal "$(begun)" ''
}

id_of() { pintlab run --dry-run "$@" 2>err | awk 'NR == 2 { print $2 } END { exit NR != 2 }'; }

test_ids_follow_what_changes_a_result() {
    base=(scheme=heun-u2 coarse=rediscretize)
    id=$(id_of "${base[@]}")
    cp "$BUILDDIR/plugins/.libs/heun-u2.so" moved.so
    equal "$(id_of scheme=./moved.so coarse=rediscretize)" "$id"
    for key in nx=2^8 nt=nx M=2.0 label=a timeout=9 weight=1 title=b coarse_scheme=heun-u2; do
        equal "$key $(id_of "${base[@]}" $key)" "$key $id"
    done
    for key in nx=255 nt=255 cfl=0.40000000000000013 speed=-1 diffusion=1e-4 reaction=1 initial=x \
        boundary=inflow m=3 levels=3 relaxation=F relaxation_weight=0.9 cycle=F guess=zero seed=1 \
        tolerance=1e-9 absolute_tolerance=1e-9 max_iterations=9 coarse_scheme=euler-u1 threads=1 \
        save=final save=all; do
        other=$(id_of "${base[@]}" $key)
        [ "$other" != "$id" ] || fail "$key leaves the id as it is"
    done
}

test_a_rebuilt_plugin_or_a_changed_operator_runs_again() {
    build_moody p.so
    exits 0 pintlab run scheme=./p.so nx=16 -o d
    touch p.so
    exits 0 pintlab run scheme=./p.so nx=16 -o d
    contains err '0 runs to do'
    build_moody p.so -O0
    exits 0 pintlab run scheme=./p.so nx=16 -o d
    contains err '1 run to do'
    for weight in 0.5 0.4; do
        echo "explicit: {-1: $weight, 0: 0.5}" >psi.yaml
        exits 0 pintlab run "${tiny[@]}" coarse=file coarse_file=psi.yaml
        contains err '1 run to do'
    done
}

test_equal_runs_are_done_once_and_keep_their_rows() {
    exits 0 pintlab run "${tiny[@]}" 'label=[a,b]' 'timeout=[1e-9,100]' --jobs 2
    contains err '1 run to do'
    equal "$(column label),$(column status)" 'a a b b,converged converged converged converged'
}

test_analyze_and_run_keep_each_other() {
    exits 0 pintlab analyze "${tiny[@]}"
    predicted=$(column predicted_iterations)
    exits 0 pintlab run "${tiny[@]}"
    equal "$(column status),$(column predicted_iterations)" "converged,$predicted"
    sha256sum d/runs/*/{run.txt,history.csv,modes.csv,operator.yaml} >sums
    exits 0 pintlab analyze "${tiny[@]}" 'seed=[0,1]' --fresh
    contains err '2 runs to do'
    equal "$(column status)" 'converged analyzed'
    sha256sum --quiet -c sums
    exits 0 pintlab run "${tiny[@]}" 'seed=[0,1]'
    contains err '1 run to do'
}

test_fresh_names_the_key_whose_file_it_would_remove() {
    exits 0 pintlab run "${tiny[@]}" 'save=[final, all]'
    local runs=($(column run)) keys
    for keys in "initial_file=d/runs/${runs[0]}/solution.npy" \
        "guess_file=d/runs/${runs[1]}/solution.npy guess=file" \
        "coarse_file=d/runs/${runs[0]}/operator.yaml coarse=file"; do
        exits 2 pintlab run "${tiny[@]}" --fresh $keys
        contains err 'copy it out'
        contains err "${keys%%=*}"
    done
}

test_fresh_removes_only_what_pintlab_wrote() {
    exits 0 pintlab run "${tiny[@]}" 'seed=[1,2]' save=final
    set -- $(column run)
    mkdir -p d/runs/mine d/plots elsewhere
    ln -s ../../elsewhere d/runs/0123456789abcdef
    mine=(d/notes.txt d/plots/mine.svg d/runs/mine/history.csv "d/runs/$1/notes" elsewhere/run.txt)
    touch "${mine[@]}"
    exits 2 pintlab run "${tiny[@]}" --fresh m=1
    exits 2 pintlab run "${tiny[@]}" --fresh coarse=file "coarse_file=d/runs/$2/operator.yaml"
    contains err 'copy it out'
    [ -f "d/runs/$2/run.txt" ]
    exits 0 pintlab run "${tiny[@]}" --fresh
    ls "${mine[@]}" >/dev/null
    equal "$(ls "d/runs/$1")" notes
    [ ! -e "d/runs/$2" ]
}

# No machine has the memory for this run, so its record is that of another.
test_a_stored_run_need_not_fit_in_memory() {
    exits 0 pintlab run "${tiny[@]}"
    mv d/runs/* "d/runs/$(id_of "${tiny[@]}" nt=2^40)"
    exits 0 pintlab run "${tiny[@]}" nt=2^40
    exits 2 pintlab run "${tiny[@]}" nt=2^40 --fresh
    contains err 'of memory'
}

test_a_foreign_folder_is_left_alone() {
    for name in results.csv manifest.txt; do
        rm -rf d && mkdir d && echo mine >d/$name
        exits 2 pintlab run "${tiny[@]}" --fresh
        contains err "$name"
        equal "$(ls -A d) $(cat d/$name)" "$name mine"
    done
}

test_a_damaged_record_is_done_again() {
    exits 0 pintlab run "${moody[@]}" 'option.tag=[1,2,3]'
    set -- $(column run)
    rm log
    truncate -s -10 "d/runs/$1/run.txt" d/manifest.txt
    rm -r "d/runs/$3"
    exits 0 pintlab run "${moody[@]}" 'option.tag=[1,2,3]'
    equal "$(begun)" '1 3'
}

test_a_folder_of_the_first_release_opens_and_resumes() {
    cp -r "$SRCDIR/tests/store/format-1" d
    chmod -R u+w d
    records >before
    exits 0 pintlab report d
    equal "$(column status)" 'converged max-iterations'
    exits 0 pintlab run d/resolved.yaml -o d
    contains err '0 runs to do'
    equal "$(records)" "$(cat before)"
}

test_the_resolved_experiment_finds_its_files() {
    mkdir 'my work'
    cp "$BUILDDIR/plugins/.libs/heun-u2.so" 'my work/fine.so'
    cp "$BUILDDIR/plugins/.libs/euler-u1.so" coarse.so
    echo 'explicit: {-2: 1/4, -1: 1/2, 0: 1/4}' >'my work/psi.yaml'
    cat >'my work/s.yaml' <<EOF
scheme: [./fine.so, euler-u1]
nx: 16
cases: [{coarse: file, coarse_file: psi.yaml}, {coarse: rediscretize}]
EOF
    exits 0 pintlab run 'my work/s.yaml' coarse_scheme=./coarse.so -o d
    ids=$(column run)
    exits 0 pintlab run d/resolved.yaml -o d
    contains err '0 runs to do and 4 already stored'
    equal "$(column run)" "$ids"
}

test_a_newer_format_is_refused() {
    exits 0 pintlab run "${tiny[@]}"
    sed -i '1s/1$/2/' d/manifest.txt
    sha256sum d/*.* d/runs/*/* >sums
    for command in "run ${tiny[*]}" "run --fresh ${tiny[*]}" "run --dry-run ${tiny[*]}" 'report d'; do
        exits 2 pintlab $command
        contains err 'format 2'
        contains err 'use a newer pintlab'
    done
    sha256sum --quiet -c sums
}

# Each shard's second run waits until both are under way.
test_two_shards_at_once() {
    cat >s.yaml <<EOF
cases: [{option.tag: [1, 2]}, {option.tag: [3, 4], option.mood: hang}, {option.tag: 5}]
EOF
    pintlab run s.yaml "${moody[@]}" --shard 0/2 >out0 2>err0 &
    first=$!
    pintlab run s.yaml "${moody[@]}" --shard 1/2 --fresh >out1 2>err1 &
    eventually grep -q '^3 ' log
    eventually grep -q '^4 ' log
    exits 2 pintlab run s.yaml "${moody[@]}" --fresh
    contains err 'another sweep is writing'
    exits 0 pintlab report d
    equal "$(column option.tag)" '1 2'
    touch calm
    ends_with 0 $first
    ends_with 0 $!
    equal "$(sort -u log | cut -d ' ' -f 1 | paste -sd ' ')" '1 2 3 4 5'
    exits 0 pintlab run s.yaml "scheme=$plugins/moody.so" nx=16 -o whole
    same_results d whole
    rm log
    exits 0 pintlab run s.yaml "${moody[@]}" --shard 1/2 --fresh
    equal "$(begun),$(column option.tag)" '2 4,1 2 3 4 5'
    exits 0 pintlab run s.yaml "${moody[@]}" --shard 8/9
}

# The first command ends after the second has started, and ended, in its folder.
test_a_command_prints_its_own_runs() {
    pintlab run "${moody[@]}" option.mood=hang m=2 >first 2>first-err &
    eventually test -s log
    exits 0 pintlab run "${moody[@]}" m=4
    grep -qE '^m +4$' out
    touch calm
    ends_with 0 $!
    grep -qE '^m +2$' first
    equal "$(column m)" 2
    exits 0 pintlab report d
    cmp out first
    contains d/resolved.yaml hang
}

# As on nodes whose locks do not see each other.
test_shards_need_no_locks() {
    $CC -shared -fPIC -o no-locks.so "$SRCDIR/tests/cli/no-locks.c"
    local shards=() sweep=("${tiny[@]}" "seed=[$(seq -s , 48)]" threads=1 save=all)
    for i in {0..15}; do
        ASAN_OPTIONS=$ASAN_OPTIONS:verify_asan_link_order=0 LD_PRELOAD=$PWD/no-locks.so \
            pintlab run "${sweep[@]}" --shard $i/16 -q >/dev/null 2>>err &
        shards+=($!)
    done
    for shard in "${shards[@]}"; do
        ends_with 0 $shard
    done
    equal "$(cat err),$(cells d/results.csv status | uniq -c | xargs)" ',48 converged'
    no_drafts
}

test_jobs_run_at_once_and_share_out_the_threads() {
    OMP_NUM_THREADS=5 pintlab run "${moody[@]}" nt=64 option.mood=hang 'option.tag=[1,2]' -j2 -q >out &
    eventually grep -q '^1 ' log
    eventually grep -q '^2 ' log
    touch calm
    ends_with 0 $!
    equal "$(column threads_used)" '3 2'
    OMP_PROC_BIND=true exits 0 pintlab run "${tiny[@]}" 'seed=[1,2]' --jobs 9
    contains err 'warning: OMP_PROC_BIND'
}

test_one_worker_does_all_the_runs() {
    exits 0 pintlab run "${moody[@]}" 'option.tag=[1,2,3]'
    equal "$(cut -d ' ' -f 2 log | sort -u | wc -l)" 1
}

run_tests
