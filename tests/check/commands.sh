# pintlab plugins, plugin new and plugin check.
. "$SRCDIR/tests/check/lib.sh"

test_every_shipped_plugin_passes() {
    for source in "$SRCDIR"/plugins/*.c; do
        exits 0 pintlab plugin check "$(basename "$source" .c)"
        lacks out 'negative speed'
    done
    build tests/check/heun-step.c heun-step
    exits 0 pintlab plugin check ./heun-step.so
    equal "$(grep -c '^ok' out)" 8
}

test_order_conditions_are_counted_like_rooted_trees() {
    exits 0 pintlab plugin check rk4-u4
    contains out 'order 4 hold (8 in all)'
}

test_checking_with_options() {
    exits 0 pintlab plugin check theta option.upwind=5
    contains out 'dx u_x to order 5'
    exits 1 pintlab plugin check theta option.theta=1
    contains out 'FAIL  tableau'
    exits 1 pintlab plugin check theta option.thta=1
    contains out "did you mean 'theta'?"
}

test_reaction_is_no_fault_of_the_scheme() {
    exits 0 pintlab plugin check lax-wendroff reaction=1
    exits 0 pintlab plugin check heat diffusion=0.01 reaction=-3 nx=32
}

test_checking_up_to_a_final_time() {
    exits 0 pintlab plugin check euler-u1 final_time=0.5 nt=32
    contains out 'no mode grows at cfl 0.5'
    contains out 'at t = 0.5'
    exits 1 pintlab plugin check euler-u1 final_time=4
    contains out 'cfl is 2, over the limit'
    exits 2 pintlab plugin check euler-u1 final_time=1 cfl=0.5
}

# Radau IIA of two stages has order 3, and this stencil order 5.
test_checking_a_custom_scheme() {
    local radau=('tableau={a: [[5/12, -1/12], [3/4, 1/4]], b: [3/4, 1/4]}'
        'stencil={-3: -1/30, -2: 1/4, -1: -1, 0: 1/3, 1: 1/2, 2: -1/20}')
    for name in custom scheme=custom; do
        exits 0 pintlab plugin check $name "${radau[@]}"
        contains out 'order 3 hold'
        contains out 'dx u_x to order 5'
    done
    exits 1 pintlab plugin check custom 'tableau={a: [[0]], b: [1]}' 'stencil={-1: -1/2, 1: 1/2}'
    contains out 'unstable at every CFL number'
    exits 2 pintlab plugin check heun-u2 "${radau[@]}"
    contains err 'tableau belongs to scheme=custom'
    exits 0 pintlab run -o results --no-plots scheme=custom "${radau[@]}" nx=16
    contains results/results.csv 'The tableau has order 3, and the stencil order 5.'
    cat out err >both
    contains both 'The tableau has order 3'
    lacks both Rounded
    exits 0 pintlab run -o results --no-plots scheme=custom "${radau[1]}" nx=16 \
        'tableau={a: [[0.41667, -0.08333], [0.75, 0.25]], b: [0.75, 0.25]}'
    contains results/results.csv 'order 1, and the stencil order 5. Rounded entries'
}

# Euler with upwinding is stable up to cfl + 2 diffusion dt / dx^2 = 1: here cfl (1 + 2.56) = 1.
test_checking_another_problem() {
    exits 1 pintlab plugin check euler-u1 diffusion=0.01
    contains out 'over the limit of 0.2808'
    exits 1 pintlab plugin check euler-u1 cfl=1.5
    contains out 'cfl is 1.5, over the limit of 1'
    exits 0 pintlab plugin check heat
    contains out 'add diffusion=VALUE'
    exits 0 pintlab plugin check heat diffusion=0.1 reaction=2 nx=32
    lacks out 'add diffusion=VALUE'
}

test_keys_are_read_as_in_an_experiment() {
    exits 0 pintlab plugin check theta nx=32 option.upwind=3
    mv out plain
    exits 0 pintlab plugin check theta NX=2^5 option.upwind=1+2
    cmp out plain
    exits 1 pintlab plugin check euler-u1 'cfl=1.5*cfl_max'
    contains out 'cfl is 1.5, over the limit of 1'
    exits 2 pintlab plugin check theta 'nx=[8, 16]'
    contains err 'not a list'
}

test_slips_with_files() {
    build plugins/heun-u2.c mine
    for name in mine mine.c; do
        exits 2 pintlab plugin check $name
        contains err "say './mine.so'"
    done
    exits 0 pintlab plugin check ./mine.so
    lacks err newer
    touch -d '1 minute ago' mine.so
    exits 0 pintlab plugin check ./mine.so
    contains err './mine.c is newer than ./mine.so'
}

test_rounded_weights() {
    exits 2 pintlab run scheme=custom 'tableau={a: [[1]], b: [1]}' \
        'stencil={-2: 0.0833, -1: -0.6667, 1: 0.6667, 2: -0.0833}'
    contains err 'write them as fractions'
}

test_listing() {
    exits 0 pintlab plugins
    contains out "plugins/.libs/heun-u2.so"
    contains out 'CFL limit 1.62589, default 1.4; order 3'
    contains out 'option.theta=0.5'
    lacks out unusable
}

test_the_plugin_path_comes_first() {
    mkdir 'my plugins'
    build plugins/heun-u2.c 'my plugins/Heun_U2' "s/Heun's method/My method/"
    export PINTLAB_PLUGIN_PATH="absent::$PWD/my plugins"
    exits 0 pintlab plugins
    contains out 'My method'
    contains out "hidden by $PWD/my plugins/Heun_U2.so"
}

configured() { sed -n "s/^#define PL_$1 \"\(.*\)\"/\1/p" "$BUILDDIR/folders.h"; }

# Even one that was moved, and lies inside something that looks like a build tree.
test_an_installation_uses_its_own_plugins() {
    local bin=moved/$(configured BINDIR) plugins=moved/$(configured PLUGINSDIR)
    mkdir -p "$bin" "$plugins" .libs plugins/.libs
    cp "$BUILDDIR/pintlab" "$bin"
    cp "$BUILDDIR/plugins/.libs/theta.so" "$plugins"
    cp "$BUILDDIR/plugins/.libs/heat.so" plugins/.libs
    exits 0 "$bin/pintlab" plugins
    equal "$(grep -v '^ ' out | xargs)" "theta $(realpath "$plugins")/theta.so"
}

test_threads_do_not_pass_untested() {
    OMP_THREAD_LIMIT=1 exits 0 pintlab plugin check heat
    contains out 'ok    threads'
}

test_new_plugins_work_as_they_stand() {
    for kind in '' --step --2d; do
        exits 0 pintlab plugin new "mine$kind" $kind
        (
            cd "mine$kind"
            exits 0 env -u MAKEFLAGS "$MAKE" CFLAGS='-O2 -Wall -Wextra -Werror'
            exits 0 pintlab plugin check "./mine$kind.so"
            exits 0 pintlab run "mine$kind.yaml" -o results
            equal "$(cells results/results.csv status | sort -u)" converged
        )
    done
}

test_new_overwrites_nothing() {
    mkdir mine
    echo precious >mine/mine.c
    exits 2 pintlab plugin new mine
    contains err 'exists already'
    equal "$(cat mine/mine.c)" precious
}

test_misuse() {
    for arguments in plugin 'plugin make' 'plugin new' 'plugin new a b' 'plugin new a/b' \
        'plugin new custom' 'plugin check' 'plugin check a b' 'plugin check theta --timeout' \
        'plugin check theta --timeout=0' 'plugins all' 'plugin check custom' \
        'plugin check theta '{theta=1,nx=2,nx=8.5,cfl=0,cfl=x,diffusion=-1}; do
        exits 2 pintlab $arguments
        contains err --help
    done
    exits 2 pintlab plugin check hen-u2
    contains err "did you mean 'heun-u2'?"
    exits 0 pintlab plugin new --help
    contains out --step
    exits 0 pintlab plugins --help
    contains out PINTLAB_PLUGIN_PATH
}

run_tests
