# Sweeps that meet crashes, signals and full disks.
. "$SRCDIR/tests/cli/sweeps-lib.sh"

test_each_failure_costs_one_row() {
    cat >s.yaml <<EOF
cases:
  - {option.mood: [crash, abort, killed, exit, fail]}
  - {option.mood: hang, timeout: 0.2}
  - {option.tag: 1}
EOF
    for jobs in 1 3; do
        exits 1 pintlab run s.yaml "${moody[@]}" --jobs $jobs --fresh --quiet
        equal "$(column status)" 'failed failed failed failed failed failed converged'
        row=0
        for cause in SIGSEGV SIGABRT SIGKILL 'exited with status 0' 'not in the mood' 'timeout of 0.2 s'; do
            row=$((row + 1))
            cells d/results.csv message | sed -n "${row}p" >message
            contains message "$cause"
            contains err "$cause"
        done
        contains err '6 of 7 runs failed'
    done
    touch calm
    rm log
    sed -i 's/0.2/100/' s.yaml
    exits 0 pintlab run s.yaml "${moody[@]}"
    equal "$(begun),$(cells d/results.csv status | uniq)" 0,converged
}

test_a_stack_overflow_names_its_cure() {
    ulimit -S -s 8192
    deep=("${moody[@]}" nt=64 option.mood=stack --fresh)
    OMP_STACKSIZE=1M exits 1 pintlab run "${deep[@]}" 'threads=[1,2]'
    equal "$(column status)" 'converged failed'
    contains d/results.csv OMP_STACKSIZE
    OMP_STACKSIZE=16M exits 0 pintlab run "${deep[@]}" threads=2
    (ulimit -S -s 2048 && exits 1 pintlab run "${deep[@]}" threads=1)
    contains d/results.csv 'ulimit -s'
    exits 1 pintlab run "${moody[@]}" nt=64 option.mood=crash threads=2
    lacks err stack
}

# No address space has room for such a stack.
test_a_refused_thread_is_not_the_fault_of_the_plugin() {
    OMP_STACKSIZE=1000000G exits 1 pintlab run "${tiny[@]}" nt=64 threads=2
    contains d/results.csv 'refused to start a thread'
    lacks err plugin
}

test_a_crash_in_validation_is_named() {
    exits 2 pintlab run "${moody[@]}" 'option.mood=[calm,crash-early]'
    contains err 'nothing ran: while row 2 was checked, crashed with SIGSEGV'
    [ ! -e d ]
}

test_a_signal_stops_validation() {
    pintlab run "${moody[@]}" option.mood=hang-early 2>err &
    eventually test -s log
    kill -INT $!
    ends_with 130 $!
    contains err 'stopped by SIGINT before any run'
}

test_a_plugin_that_starts_threads_in_validation_hangs_no_worker() {
    build_moody threads.so -fopenmp
    exits 0 pintlab run scheme=./threads.so nx=16 threads=2 timeout=60
}

test_closed_streams_harm_no_file() {
    pintlab run "${moody[@]}" option.mood=chatty <&- >&- 2>&-
    equal "$(column status)" converged
    ! grep -rE 'chatter|pintlab: ' d || fail "messages went into the folder"
}

# Leaves $! in its second run, and the worker's process in $worker.
start_and_hang() {
    rm -rf d log calm
    echo 'cases: [{option.tag: 1}, {option.tag: 2, option.mood: hang}, {option.tag: 3}]' >s.yaml
    pintlab run s.yaml "${moody[@]}" "$@" >out 2>err &
    eventually grep -q '^2 ' log
    worker=$(awk 'END { print $2 }' log)
}

resumes() {
    touch calm
    rm log
    exits 0 pintlab run s.yaml "${moody[@]}"
    equal "$(begun)" '2 3'
}

test_signals_stop_the_sweep_and_its_worker() {
    for signal in INT TERM; do
        start_and_hang --fresh
        kill -$signal $!
        [ $signal = INT ] || kill -TERM "$worker" 2>/dev/null || true # as a scheduler does
        ends_with $((128 + $(kill -l $signal))) $!
        ended "$worker"
        contains err "stopped by SIG$signal"
        contains err 'run the same command again, without --fresh'
        equal "$(column status)" converged
        resumes
    done
}

test_a_worker_dies_with_a_killed_parent() {
    start_and_hang
    kill -KILL $!
    ends_with 137 $!
    eventually ended "$worker"
    resumes
}

test_nohup_is_respected() {
    trap '' HUP
    start_and_hang
    kill -HUP $!
    touch calm
    ends_with 0 $!
}

test_random_kills() {
    bash "$SRCDIR/tests/cli/kills.sh" 12 1 >out
    contains out '12 kills'
}

# runs_out_of_room CAUSE COMMAND...: COMMAND runs its arguments with room for only the first run.
runs_out_of_room() {
    sweep=(pintlab run scheme=heun-u2 nx=64 'nt=[8,4000,16]' save=all -o d/r)
    exits 1 "${@:2}" "${sweep[@]}"
    contains err "solution.npy': $1"
    contains err 'make room'
    contains err 'run the same command again'
    equal "$(column status d/r),$(ls d/r/runs | wc -l)" converged,1
    no_drafts
    records d/r >before
    exits 0 "${sweep[@]}"
    equal "$(records d/r | grep -cFf before),$(column nt d/r)" '1,8 4000 16'
}

test_a_limit_on_file_size() {
    runs_out_of_room 'File too large' bash -c 'ulimit -f 500 && exec "$@"' -
}

# A small file system that only this test sees, where the system lets it make one.
test_a_full_disk() {
    mkdir d kept
    if ! unshare -rm mount -t tmpfs -o size=512k none d 2>/dev/null; then
        echo "skipped test_a_full_disk: no private mounts here"
        return
    fi
    runs_out_of_room 'No space left' unshare -rm bash -c \
        'mount -t tmpfs -o size=512k none d && "$@"; s=$?; cp -a d/r kept && umount d && mv kept/r d; exit $s' -
    unshare -rm bash -c 'mount -t tmpfs -o size=512k none kept && mkdir kept/r &&
        cp d/r/*.* kept/r && ! cat /dev/zero >kept/rest 2>/dev/null
        pintlab run scheme=heun-u2 -o kept/r 2>err
        [ $? = 2 ] && cmp d/r/manifest.txt kept/r/manifest.txt && cmp d/r/results.csv kept/r/results.csv'
    contains err 'No space left'
}

test_an_unwritable_folder() {
    touch file
    exits 2 pintlab run scheme=heun-u2 -o file/d
    contains err "cannot make the folder 'file'"
    exits 0 pintlab run "${tiny[@]}"
    as_user=()
    if [ "$(id -u)" = 0 ]; then
        as_user=(setpriv --bounding-set -dac_override)
        "${as_user[@]}" true 2>/dev/null || return 0
    fi
    sha256sum d/*.* d/runs/*/* >sums
    for part in d/runs d; do
        chmod -R a-w $part
        exits 2 "${as_user[@]}" pintlab run "${tiny[@]}" seed=1
        contains err 'Permission denied'
        sha256sum --quiet -c sums
    done
}

run_tests
