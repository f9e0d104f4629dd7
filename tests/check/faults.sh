# Faulty plugins, each made by one slip in a sound one. The checker must name the check and the slip.
. "$SRCDIR/tests/check/lib.sh"

described=plugins/heun-u2.c
direct=plugins/lax-wendroff.c
stepping=tests/check/heun-step.c
system=tests/check/waves.c

# first_failure CHECK WORDS: of ./faulty.so.
first_failure() {
    exits 1 pintlab plugin check ./faulty.so "${@:3}"
    grep -m1 '^FAIL' out >first
    contains first "FAIL  $1 "
    contains first "$2"
}

# caught CHECK WORDS SOURCE SED-SCRIPT
caught() {
    build "$3" faulty "$4"
    first_failure "$1" "$2" "${@:5}"
}

# A script that adds a statement at the end of the stepping plugin's step.
then_do() { echo "s/    return PINTLAB_SUCCESS;/$1; &/"; }

test_files_that_are_no_plugins() {
    exits 2 pintlab plugin check ./faulty.so
    contains err 'no such file'
    cp "$SRCDIR/$described" faulty.so
    first_failure abi 'not a shared object'
    build $described whole
    head -c 5000 whole.so >faulty.so
    first_failure abi 'cut short'
    caught abi 'lacks the symbol pintlab_descriptor' $described 's/^PINTLAB_PLUGIN/struct pintlab_plugin p/'
    caught abi 'undefined symbol: absent' $stepping "$(then_do 'void absent(void); absent()')"
}

test_abi() {
    caught abi 'built for ABI version 7' $described 's/= PINTLAB_ABI/= {7, 64}/'
    contains out 'mend abi first'
    caught abi 'the stencil is NaN' $described 's/-2, 1.5/-2, 0.0 \/ 0.0/'
    caught abi 'the stencil is empty' $described '/\.derivative/d'
    caught abi 'Phi_E is empty' $direct 's/\.count = 3/.count = 0/'
    caught abi 'the tableau has 0 stages' plugins/theta.c '/stages = 1/d'
    caught abi 'must define .initial' $stepping 's/^PINTLAB_PLUGIN = {/size_t n(struct pintlab_context *c) { return 2; }\n& .state_size = n,/'
}

test_tableau() {
    caught tableau 'order 1 needs sum(b) = 1, but it is 0' $described 's/{0.5, 0.5}/{1 \/ 2, 1 \/ 2}/'
    caught tableau 'order 2 needs sum(b c) = 1/2' $described 's/{1, 0}/{0.9, 0}/'
    caught tableau 'order 3 needs sum(b c c) = 1/3' plugins/ssprk3-u3.c 's/{1}, {0.25, 0.25}/{0.5}, {0.125, 0.5}/'
    caught tableau 'order 3 needs sum(b A(c)) = 1/6' plugins/ssprk3-u3.c 's/{0.25, 0.25}/{0.5, 0}/'
}

test_jacobian() {
    local lorenz=plugins/lorenz.c
    exits 0 pintlab plugin check lorenz
    contains out 'ok    jacobian'
    caught jacobian 'derivative of the whole step' $lorenz 's/ - u\[0\] \* v\[2\]//'
    caught jacobian 'unset' $lorenz 's/i = 0; i < SIZE/i = 1; i < SIZE/'
    caught jacobian 'changes u or v' $lorenz 's/product\[i\] =/((double *)v)[i] = &/'
    caught abi '.jacobian, .guess and .validate belong' $described 's/^PINTLAB_PLUGIN = {/int j() { return 0; }\n& .jacobian = j,/'
}

test_stencil() {
    caught stencil 'must sum to 0' $described 's/count = 3/count = 2/'
    caught stencil 'approximates 2 times' $described 's/0.5, -2, 1.5/1, -4, 3/'
    caught stencil 'has order 1, but .order is 2' $described 's/first_offset = -2/first_offset = -1/'
    caught stencil 'multiplies a constant' $direct 's/1 - c \* c/1 - c/'
    caught stencil 'moves a straight line by -0.2' $direct 's/first_offset = -1/first_offset = 0/'
}

test_memory() {
    caught memory 'step writes next[256]' $stepping "$(then_do 'next[context->nx] = 0')"
    caught memory 'step writes next[-1]' $stepping "$(then_do 'next[-1] = next[0]')"
    caught memory 'raise .scratch_states' $stepping '/scratch_states/d'
    caught memory 'step changes u' $stepping "$(then_do '((double *)u)[3] = 0')"
    caught memory 'does not set next[255]' $stepping 's/j < nx;/j + 1 < nx;/'
    caught memory 'reads outside' $stepping 's/u\[(j + upwind) % nx\]/u[j - 1]/'
    caught memory 'NaN or infinite' $stepping "$(then_do 'next[5] \/= t')"
    caught memory 'exact writes u[256]' plugins/burgers.c 's/u\[j\] = pintlab/u[j + 1] = pintlab/'
}

test_repeatability() {
    caught repeatability 'must not remember' $stepping "$(then_do 'next[0] += 1e-20 * rand()')"
    caught repeatability 'what scratch or next held' $stepping \
        's/double \*stage = .*/& double old = *stage;/;'"$(then_do 'next[0] += old; *stage = 0')"
    caught repeatability 'each level has its own dt' $stepping \
        's/const double cfl = /static double cfl; if (!cfl) cfl = /'
    caught repeatability 'described different schemes' $direct \
        's/(void)context;/static int calls; c += 1e-13 * calls++;/'
}

test_threads() {
    caught threads 'disturb each other' $stepping 's/double \*stage = .*/static double stage[4096];/'
    OMP_THREAD_LIMIT=1 first_failure threads 'disturb each other'
    OMP_MAX_ACTIVE_LEVELS=0 first_failure threads 'disturb each other'
}

test_claims() {
    caught linearity 'a step from u = 0 is not 0' $stepping 's/next\[j\]) \/ 2/& + dt * dt * dt/'
    caught linearity 'step(a u + b v) differs' $stepping 's/fabs(cfl) \* slope/& * (1 + 1e-6 * u[j])/'
    caught shift-invariance 'turned by one point' $stepping "$(then_do 'next[0] = 0')"
    caught shift-invariance 'another time' $stepping 's/context->speed \* dt/(1 + t) * dt/'
}

test_claims_of_a_system() {
    build $system waves
    exits 0 pintlab plugin check ./waves.so nx=32
    equal "$(grep -cE '^ok +(linearity|time-invariance|components|order) ' out)" 4
    build $system waves 's/PINTLAB_AFFINE/PINTLAB_LINEAR | PINTLAB_SHIFT_INVARIANT/'
    exits 0 pintlab plugin check ./waves.so nx=32 option.force=0
    exits 2 pintlab analyze scheme=./waves.so
    contains err 'has 2 components'
    caught linearity '(1 - a - b) step(0)' $system 's/= here - /= here + 1e-6 * here * here - /' nx=32
    caught time-invariance 'linear part changes' $system 's/cfl = dt/cfl = (1 - t \/ 99) * dt/' nx=32
    caught time-invariance 'the step changes' $system 's/PINTLAB_AFFINE | //' nx=32
    caught components 'u[j * components + c]' $system 's/j % nx \* 2 + component/j % nx + nx * component/' nx=32
}

test_uneven_steps_and_the_guess() {
    caught uneven-steps 'renew what depends on dt' plugins/heat.c 's/flags =/& PINTLAB_UNEVEN_STEPS |/'
    caught memory 'guess writes u[256]' $stepping 's/^PINTLAB_PLUGIN = {/int guess(struct pintlab_context *c, double t, double *u) {\
        for (size_t j = 0; j <= c->nx; j++) u[j] = t; return 0; }\n& .guess = guess,/'
}

test_stability() {
    caught stability 'is 0.6, over the limit of 0.5' $described 's/= 0.4/= 0.6/'
    caught stability 'unstable at every CFL number' $described \
        's/first_offset = -2/first_offset = 0/; s/0.5, -2, 1.5/-1.5, 2, -0.5/'
    caught stability 'lower .default_cfl' $stepping 's/= 0.4/= 0.6/; /cfl_limit/d'
    caught stability 'lower .cfl_limit' $stepping 's/cfl_limit = 0.5/cfl_limit = 0.7/'
    caught stability 'the solution passes' $stepping 's/= 0.4/= 0.6/; /cfl_limit/d; /flags/d'
}

test_order() {
    caught order 'not 3' $stepping 's/order = 2/order = 3/'
    caught order 'not 3' $direct 's/order = 2/order = 3/'
    caught order 'or .exact' plugins/variable-speed.c 's/context->dx, t))/context->dx, -t))/'
    caught order 'with diffusion or reaction' plugins/heat.c 's/ + context->reaction) \* cos/) * cos/'
    local one_way='s/cfl > 0 ? nx - 1 : 1/nx - 1/; s/fabs(cfl)/cfl/'
    caught order 'wrong for a negative speed' $stepping "$one_way"
    build $stepping refusing "$one_way; s/(void)t;/if (context->speed < 0) return pintlab_fail(context, \"no\");/"
    exits 0 pintlab plugin check ./refusing.so
}

test_the_order_of_a_hard_ode() {
    local ode=tests/check/odes.c orbit='1i #define ORBIT'
    build $ode stiff
    exits 0 pintlab plugin check ./stiff.so nx=4
    build $ode orbit "$orbit"
    exits 0 pintlab plugin check ./orbit.so
    caught order 'not 3' $ode 's/order = 2/order = 3/' nx=4 option.rate=1
    caught order 'mend the scheme' $ode 's/order = 2/order = 3/' nx=4
    caught order 'mend the scheme' $ode 's/theta = 0.5/theta = 1/' nx=4
    caught order 'is 1.00, not 2' $ode 's/theta = 0.5/theta = 1/; s/source = .*/source = 0;/; /\.exact/d' \
        option.rate=300
    caught order 'or .exact' $ode 's/= cos(t) + /= cos(t) + t * t * t + /' nx=4
    caught order 'mend the scheme' $ode 's/x\[i\] + dt \/ 2 \* next/x[i] + dt \/ 2 * u/;'"$orbit"
}

test_grids_that_are_no_power_of_two() {
    local wrap='s/cfl > 0 ? nx - 1 : 1/cfl > 0 ? -1 : 1/'
    caught order 'but not from nx = 80' $stepping "$wrap"
    caught order 'but not from nx = 80' $stepping "$wrap; /flags/d"
    build $stepping radix-2 "$wrap; s/(void)t;/if (context->nx % 5 == 0) return pintlab_fail(context, \"no\");/"
    exits 0 pintlab plugin check ./radix-2.so
}

# At diffusion 0 these steps are sound.
test_faults_that_need_diffusion() {
    local uses='s/flags = .*/flags = PINTLAB_USES_DIFFUSION,/'
    caught memory 'reads outside' $stepping "$uses; $(then_do 'next[0] += context->diffusion * u[-1] * 1e6')"
    caught threads 'disturb each other' $stepping \
        "$uses; s/double \*stage = .*/static double all[4096]; double *stage = context->diffusion ? all : context->scratch;/"
}

test_the_checker_outlives_the_plugin() {
    caught memory 'the plugin crashed (Abort' $stepping "$(then_do 'abort()')"
    caught memory 'ended the process, with status 0' $stepping "$(then_do 'exit(0)')"
    caught memory 'did not finish in 2 s' $stepping "$(then_do 'int pause(void); pause()')" --timeout 2
    caught memory 'from t = 0 on level 0: too hot' $stepping "$(then_do 'return pintlab_fail(context, "too hot")')"
    caught abi 'the plugin crashed' $stepping '$a __attribute__((constructor)) void early(void) { abort(); }'
    PINTLAB_PLUGIN_PATH=. exits 0 pintlab plugins
    contains out 'unusable: the plugin crashed'
    contains out 'ssprk3-u3'
}

run_tests
