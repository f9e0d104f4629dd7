# Operator files, through the command. Release 1.0.0 wrote those in format-1/, from these keys.
# shellcheck shell=bash source=tests/support/lib.sh
. "$SRCDIR/tests/support/lib.sh"

released=$SRCDIR/tests/experiment/format-1
stiff=(scheme=sdirk3-u3 nx=1024 nt=64 final_time=1 diffusion=1 m=4 guess=zero)
mild=(scheme=sdirk2-u2 nx=16 nt=16 cfl=2 m=4)

# solve FOLDER KEY...
solve() { exits 0 pintlab run "${@:2}" threads=1 --no-plots -o "$1"; }

test_a_stiff_operator_reads_back_the_same() {
    solve made "${stiff[@]}" levels=3 coarse=rediscretize
    cp made/runs/*/operator.yaml .
    contains operator.yaml "format: 2"
    solve read "${stiff[@]}" levels=3 coarse=file coarse_file=operator.yaml
    cmp made/runs/*/history.csv read/runs/*/history.csv
    cmp made/runs/*/modes.csv read/runs/*/modes.csv
    cmp operator.yaml read/runs/*/operator.yaml
}

test_a_file_that_needs_nothing_new_is_the_releases() {
    solve made "${mild[@]}" coarse=rediscretize
    cmp made/runs/*/operator.yaml "$released/mild.yaml"
}

test_the_releases_files_open_whole() {
    solve mild "${mild[@]}" coarse=file coarse_file="$released/mild.yaml"
    cmp mild/runs/*/operator.yaml "$released/mild.yaml"
    solve stiff "${stiff[@]}" coarse=file coarse_file="$released/stiff.yaml"
    cmp stiff/runs/*/operator.yaml "$released/stiff.yaml"
    equal "$(cells stiff/results.csv status)" converged
}

# A row has only nx places, and these stencils are wider.
test_a_row_has_at_most_nx_entries() {
    solve narrow 'scheme=[ssprk3-u3, sdirk3-u3]' nx=8 cfl=0.1 'coarse=[rediscretize, ideal]'
    equal "$(cells narrow/results.csv coarse_nonzeros | xargs)" "8 8 8 8"
}

plane=(scheme=sdirk2-u2 nx=18 ny=12 speed_y=-0.5 nt=32 cfl=2 m=4 levels=3)

test_a_file_of_two_dimensions_repeats_its_run() {
    local coarse
    for coarse in auto linear-fit rediscretize; do
        solve "$coarse" "${plane[@]}" coarse="$coarse"
        cp "$coarse"/runs/*/operator.yaml .
        contains operator.yaml "format: 3"
        solve "read-$coarse" "${plane[@]}" coarse=file coarse_file=operator.yaml
        cmp "$coarse"/runs/*/history.csv "read-$coarse"/runs/*/history.csv
        cmp operator.yaml "read-$coarse"/runs/*/operator.yaml
    done
    equal "$(head -1 auto/runs/*/modes.csv)" theta,abs_lambda,abs_mu,bound,exact_norm,lfa,theta_y
}

# refused WORDS KEY...
refused() {
    exits 2 pintlab run "${@:2}" --no-plots -o refused
    contains err "$1"
}

test_what_is_for_the_other_dimension_is_refused() {
    echo "{format: 3, explicit: {'(0, 0)': 1}}" >plane.yaml
    refused "is for two dimensions" "${mild[@]}" coarse=file coarse_file=plane.yaml
    refused "is for one dimension" "${plane[@]}" coarse=file coarse_file="$released/mild.yaml"
    refused "an offset is a pair" "${plane[@]}" coarse=truncate 'pattern={explicit: [-1, 0]}'
    refused "an offset is one number" "${mild[@]}" coarse=truncate 'pattern={explicit: [[-1, 0]]}'
    refused "give ny" "${mild[@]}" coarse=linear-fit 'weight=1+theta_y^2'
}

run_tests
