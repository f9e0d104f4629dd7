# What containers and schedulers impose, by mock files and by variables that are set by hand.
. "$SRCDIR/tests/cli/sweeps-lib.sh"

# within CPUS COMMAND...: runs it as if the parent of its control group had this quota.
within() {
    mkdir -p mock/proc/self mock/sys/fs/cgroup/job
    echo 0::/job/step >mock/proc/self/cgroup
    echo "${1}00000 100000" >mock/sys/fs/cgroup/job/cpu.max
    [ -e mock.so ] || $CC -shared -fPIC -o mock.so "$SRCDIR/tests/cli/mock-groups.c" -ldl
    ASAN_OPTIONS=$ASAN_OPTIONS:verify_asan_link_order=0 LD_PRELOAD=$PWD/mock.so "${@:2}"
}

test_the_default_threads_keep_to_the_quota() {
    unset OMP_NUM_THREADS
    local sweep=(pintlab run "${tiny[@]}" nt=256 --fresh) cores=$(within 100000 nproc)
    exits 0 within 1 "${sweep[@]}"
    equal "$(column threads_used)" 1
    contains d/manifest.txt $'threads\t1'
    exits 0 within 100000 "${sweep[@]}"
    contains d/manifest.txt $'threads\t'"$cores"
    OMP_NUM_THREADS=2 exits 0 within 1 "${sweep[@]}"
    equal "$(column threads_used)" 2
    exits 0 within 1 "${sweep[@]}" threads=3
    equal "$(column threads_used)" 3
    exits 0 within 1 pintlab tune scheme=heun-u2 nx=16
    grep -qw '1 core' out || fail "not tuned for one core: $(cat out)"
}

# A build with MPI has these in mpi.sh, under a real launcher.
test_launched_processes_may_each_do_a_shard() {
    pintlab --version | grep -q 'MPI: no' || return 0
    local sweep=(pintlab run "${tiny[@]}" 'seed=[0, 1, 2]')
    exits 2 env PMI_SIZE=2 "${sweep[@]}"
    contains err 'give each its own --shard I/2'
    exits 2 env PMI_SIZE=3 "${sweep[@]}" --shard 0/2
    exits 0 env PMI_SIZE=2 "${sweep[@]}" --shard 0/2
    equal "$(column seed)" '0 2'
    exits 0 env PMIX_RANK=1 SLURM_STEP_NUM_TASKS=2 "${sweep[@]}" --shard 1/2
    equal "$(column seed)" '0 1 2'
}

run_tests
