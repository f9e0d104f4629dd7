#!/bin/bash
# Files as people write them, through the command.
. "$SRCDIR/tests/support/lib.sh"

clean() { printf 'scheme: heun-u2\nnx: [16, 32]\ncfl: 0.5\nlabel: café €\n'; }

# The ids of a sweep's runs, which cover their keys, and its labels.
runs_of() {
    rm -rf results
    exits 0 pintlab run "$@" -o results --quiet
    cells results/results.csv run
    cells results/results.csv label
}

# refused MESSAGE ARGUMENT...: with status 2, and before anything is written.
refused() {
    exits 2 pintlab run "${@:2}" -o refused
    contains err "$1"
    [ ! -e refused ] || fail "a refused sweep made its folder"
}

test_each_form_gives_the_runs_of_the_clean_file() {
    clean >clean.yaml
    { printf '\xef\xbb\xbf'; clean; } >bom.yaml
    clean | LC_ALL=C sed 's/é/\xe9/; s/€/\x80/' >windows-1252.yaml
    { printf '\xff\xfe'; clean | LC_ALL=C sed -z 's/é/\xe9/; s/€/\xac/; s/./&\x00/g; s/\xac\x00/\xac\x20/' |
        head -c $((2 * 51)); } >utf-16.yaml
    clean | sed 's/$/\r/' >crlf.yaml
    { echo ---; clean | sed G; echo ...; } >markers.yaml
    printf 'SCHEME: Heun_U2\nNx: [16.0, 2**5]\nCFL: 5d-1\nLabel: café €\n' >spelling.yaml
    printf '<<: {scheme: heun-u2, cfl: 0.1}\ncases:\n- &a {nx: 16, label: café €}\n- {<<: *a, nx: 32}\ncfl: .5\n' \
        >anchors.yaml
    local expected form
    expected=$(runs_of clean.yaml)
    equal "$(tail -n 1 <<<"$expected")" 'café €'
    for form in bom windows-1252 utf-16 crlf markers spelling anchors; do
        equal "$(runs_of $form.yaml)" "$expected"
    done
    equal "$(runs_of Scheme=HEUN_U2 'nx=[1.6e1,2**5]' cfl=5d-1 $'label=caf\xe9 \x80')" "$expected"
    mkfifo pipe
    clean >pipe &
    equal "$(runs_of pipe)" "$expected"
}

test_paths_are_relative_to_the_file_and_may_hold_spaces() {
    mkdir -p 'my work/the parts'
    cp "$BUILDDIR/plugins/.libs/euler-u1.so" 'my work/the parts/my scheme.so'
    # Two upwind steps at CFL 1/2: with this Psi one cycle is exact.
    echo 'explicit: {-2: 1/4, -1: 1/2, 0: 1/4}' >'my work/the parts/my psi.yaml'
    printf '%s\n' 'scheme: the parts/my scheme.so' 'nx: 16' 'cfl: 0.5' 'coarse: file' \
        'coarse_file: the parts/my psi.yaml' >'my work/a sweep.yaml'
    exits 0 pintlab run 'my work/a sweep.yaml' -o a
    equal "$(cells a/results.csv iterations)" 1
    exits 0 pintlab run 'my work/a sweep.yaml' 'coarse_file=my work/the parts/my psi.yaml' -o b
    HOME=$PWD/'my work' exits 0 pintlab run 'my work/a sweep.yaml' 'scheme=~/the parts/my scheme.so' -o c
}

test_a_stored_operator_gives_the_same_history() {
    exits 0 pintlab run scheme=sdirk3-u3 nx=32 m=4 levels=3 coarse=nonlinear-fit -o a
    local file=(a/runs/*/operator.yaml)
    exits 0 pintlab run scheme=sdirk3-u3 nx=32 m=4 levels=3 coarse=file "coarse_file=$file" -o b
    equal "$(cat b/runs/*/history.csv)" "$(cat a/runs/*/history.csv)"
    refused 'was made for m = 4, not 2' scheme=sdirk3-u3 coarse=file "coarse_file=$file"
    exits 0 pintlab run scheme=sdirk3-u3 nx=16 m=4 coarse=file "coarse_file=$file" -o c
    contains c/results.csv 'made for nx = 32'
}

test_a_mistake_anywhere_stops_the_whole_sweep() {
    printf 'scheme: heun-u2\n\nrelaxtion: F\n' >sweep.yaml
    refused "sweep.yaml:3:1: unknown key 'relaxtion'; did you mean 'relaxation'?" sweep.yaml
    printf 'scheme: heun-u2\nm: [2, 4, 1]\n' >sweep.yaml
    refused 'sweep.yaml:2:11: m must be at least 2, not 1' sweep.yaml
    : >sweep.yaml
    refused 'sweep.yaml:1:1: this is empty' sweep.yaml
    refused 'absent.yaml: cannot open it' absent.yaml
    refused '.: cannot read it' .
    refused "cfl: cannot read '0,5'" scheme=heun-u2 cfl=0,5
    printf 'explicit: {0: 1}\nimplicit: {-1: -1, 0: 1}\n' >psi.yaml
    refused singular scheme=heun-u2 coarse=file coarse_file=psi.yaml
    printf 'explicit:\n\t0: 1\n' >psi.yaml
    refused 'psi.yaml:2:1: this line is indented with a tab' scheme=heun-u2 coarse=file \
        coarse_file=psi.yaml
}

test_warnings_are_shown() {
    exits 0 pintlab run scheme=heun-u2 nx=16 cfl=0.6 coarse=ideal weight=1 -o results
    contains err 'stability limit of heun-u2, 0.5'
    contains results/results.csv 'stability limit of heun-u2, 0.5'
    contains err 'No run uses the key weight'
}

test_limits_are_stated() {
    truncate -s 1G large.yaml
    refused 'the limit is 4 MiB' large.yaml
    mkfifo endless
    yes '# and on' >endless &
    refused 'the limit is 4 MiB' endless
    refused 'the limit is 64 MiB' scheme=heun-u2 coarse=file coarse_file=large.yaml
    { printf 'nx: '; head -c 100000 /dev/zero | tr '\0' '['; } >deep.yaml
    refused 'the limit is 32 levels' deep.yaml
    awk 'BEGIN { print "a0: &a0 [1]"; for (i = 1; i < 40; i++) printf "a%d: &a%d [*a%d]\n", i, i, i - 1 }' \
        >deep.yaml
    refused 'the limit is 32 levels' deep.yaml
    awk 'BEGIN { print "a0: &a0 1"
        for (i = 1; i < 30; i++) printf "a%d: &a%d [*a%d, *a%d, *a%d]\n", i, i, i - 1, i - 1, i - 1 }' \
        >aliases.yaml
    refused 'the limit is 262144 values' aliases.yaml
    local key hundred="[$(seq -s ', ' 101)]"
    for key in nx nt seed; do echo "$key: $hundred"; done >many.yaml
    refused 'many.yaml:3:1: with seed, the sweep has too many runs; the limit is 1000000' many.yaml
    seq 65 | sed 's/.*/option.o&: 1/' >options.yaml
    refused 'the limit is 64' options.yaml
    refused 'the limit is 16384 bytes' "label=$(seq -s ' ' 5000)"
}

run_tests
