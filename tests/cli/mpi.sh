# `run` under mpirun: oversubscribed, and on shared memory alone.
. "$SRCDIR/tests/cli/sweeps-lib.sh"

export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMP_NUM_THREADS=1
export ASAN_OPTIONS=$ASAN_OPTIONS:detect_leaks=0 # Open MPI keeps memory to the end
launch=(mpirun --oversubscribe --bind-to none --mca pml ob1 --mca btl self,vader
    --mca oob_tcp_if_include lo --mca mpi_yield_when_idle 1 --mca odls_base_sigkill_timeout 1)

# on RANKS ARGUMENT...: a hang ends in status 124.
on() { timeout 300 "${launch[@]}" -np "$1" pintlab "${@:2}" </dev/null; }

once() { equal "$(grep -cF -- "$2" "$1") $2" "1 $2"; }

test_ranks_give_the_bits_of_one_process() {
    cat >s.yaml <<EOF
scheme: ssprk3-u3
nx: 32
nt: 101
save: all
max_iterations: 8
cases:
  - {nt: 1001, levels: 4, m: [2, 4], cycle: [V, F], save: final}
  - {nt: 7, levels: [2, max], relaxation: [F, FCF]}
  - {nt: [1, 2, 3], m: 2}
  - {nt: 5, m: 8}
  - {levels: 1}
  - {levels: max, m: [[8, 2]], guess: [nested, zero], relaxation: FCFCF, relaxation_weight: 0.9}
  - {scheme: sdirk3-u3, m: 4, coarse: [rediscretize, ideal, linear-fit, nonlinear-fit]}
  - {scheme: [burgers, heat, variable-speed], levels: [2, 3], cycle: F}
  - {speed: [2 + sin(pi*x), cos(pi*(x - t))], form: conservative, m: 3, levels: [2, max]}
  - {scheme: [acoustics, heat], coarse: auto, levels: 3, guess: nested}
  - {scheme: [heun-u2, sdirk3-u3], boundary: inflow, inflow: sin(3*t), speed: [1, -1], levels: 3}
  - {time_periodic: true, reaction: 1, levels: [2, 3], m: 4, nt: [64, 101, 9]}
  - {scheme: heat, diffusion: 1, time_periodic: true, levels: 3, nt: 101}
  - {scheme: [sdirk3-u3, burgers], coarse: rediscretize, space_coarsening: 2, levels: 3}
  - {levels: 3, relaxation: [[FCF, F]], stop: jump, track_error: true}
  - {threads: 3, levels: 3}
  - {cfl: 4, coarse: rediscretize, nt: 400, save: none}
EOF
    exits 0 pintlab run s.yaml -o alone
    mv out table
    for ranks in 2 3 5; do
        exits 0 on $ranks run s.yaml -o on$ranks
        same_results alone on$ranks
        equal "$(cells on$ranks/results.csv ranks | sort -u)" $ranks
        cmp out table
        once err '[1/'
    done
}

test_resuming_with_other_ranks() {
    exits 0 pintlab run "${moody[@]}" option.tag=1
    rm log
    exits 0 on 3 run "${moody[@]}" 'option.tag=[1,2,3]' --shard 1/2
    equal "$(begun),$(column ranks)" '2,1 3'
    exits 0 on 2 run "${moody[@]}" 'option.tag=[1,2,3]'
    equal "$(begun),$(column ranks)" '3,1 3 2'
}

test_analyze_and_dry_run() {
    exits 0 on 2 run "${tiny[@]}" --dry-run
    once out 'to do'
    exits 0 on 2 analyze "${tiny[@]}"
    exits 0 pintlab analyze scheme=heun-u2 nx=16 -o alone
    equal "$(column predicted_iterations)" "$(column predicted_iterations alone)"
}

# As under srun, where each task takes its shard from its number.
test_ranks_with_different_shards_work_alone() {
    local task=(-np 1 pintlab run "${tiny[@]}" 'seed=[0, 1, 2]' --shard)
    exits 2 "${launch[@]}" "${task[@]}" 0/2 : "${task[@]}" 1/2 : "${task[@]}" 1/2 </dev/null
    contains err 'the 3 ranks differ in --shard'
    exits 0 "${launch[@]}" "${task[@]}" 0/2 : "${task[@]}" 1/2 </dev/null
    equal "$(column ranks)" '1 1 1'
    rm -r d
    exits 0 "${launch[@]}" "${task[@]}" 0/2 : "${task[@]}" 0/2 </dev/null
    equal "$(column ranks)" '2 2'
}

test_bad_input_is_said_once() {
    exits 2 on 3 run "${tiny[@]}" relaxtion=F
    once err relaxtion
    exits 2 on 2 run "${tiny[@]}" --jobs 2
    once err 'does not go with MPI'
    exits 2 "${launch[@]}" -np 1 pintlab run "${tiny[@]}" : -np 1 pintlab run "${tiny[@]}" m=4 </dev/null
    once err 'rank 1 has another experiment'
    [ ! -e d ]
}

# The second run misbehaves near the final time, which only the last rank reaches.
write_sweep() {
    echo "cases: [{option.tag: 1}, {option.tag: 2, option.mood: $1, option.from: 0.8$2}, {option.tag: 3}]" >s.yaml
}

test_a_failed_step_costs_one_row() {
    write_sweep fail
    exits 1 on 3 run s.yaml "${moody[@]}"
    once err 'not in the mood'
    equal "$(column status)" 'converged failed converged'
}

# ends_the_job MOOD CAUSE [KEYS]
ends_the_job() {
    write_sweep "$1" "$3"
    exits 1 on 3 run s.yaml "${moody[@]}"
    once err "$2"
    exits 0 pintlab report d
    equal "$(column status)" 'converged failed'
    contains d/results.csv "$2"
}

test_a_crash_ends_the_job_and_the_next_goes_past_it() {
    ends_the_job crash 'rank 2: crashed with SIGSEGV'
    rm log
    exits 1 on 3 run s.yaml "${moody[@]}"
    exits 0 pintlab report d
    equal "$(begun),$(column status)" '2 3,converged failed converged'
}

test_a_crash_on_all_ranks_is_said_once() {
    exits 1 on 3 run "${moody[@]}" option.mood=crash
    once err 'crashed with SIGSEGV'
}

test_a_stack_overflow_on_a_thread_is_named() {
    OMP_STACKSIZE=1M exits 1 on 2 run "${moody[@]}" nt=64 option.mood=stack threads=2
    contains err OMP_STACKSIZE
}

test_an_exit_ends_the_job() { ends_the_job exit 'rank 2: the plugin exited with status 0'; }
test_a_timeout_ends_the_job() { ends_the_job hang 'timeout of 0.5 s' ', timeout: 0.5'; }

test_signals_end_the_job() {
    write_sweep hang
    for target in launcher rank; do
        rm -rf d log
        "${launch[@]}" -np 2 pintlab run s.yaml "${moody[@]}" >out 2>err </dev/null &
        eventually awk '$1 == 2 && !seen[$2]++ { n++ } END { exit n != 2 }' log
        processes=($(cut -d ' ' -f 2 log | sort -nu))
        if [ $target = launcher ]; then kill -TERM $!; else kill -TERM "${processes[1]}"; fi
        eventually ended $!
        ! wait $! || fail "a stopped job reported success"
        for process in "${processes[@]}"; do
            eventually ended "$process"
        done
        contains err 'stopped by SIGTERM'
        exits 0 pintlab report d
        equal "$(column status)" converged
    done
}

# The limit leaves room for Open MPI's own shared memory.
test_a_full_disk_ends_the_job() {
    exits 1 timeout 300 "${launch[@]}" -np 2 bash -c 'ulimit -f 8192 && exec "$@"' - \
        pintlab run scheme=heun-u2 nx=512 'nt=[8,4000,16]' m=16 save=all -o d </dev/null
    once err 'File too large'
    equal "$(column status)" converged
    no_drafts
}

run_tests
