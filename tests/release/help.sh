# The man page and the completion, against the command's help, which follows from the key table.
# shellcheck shell=bash source=tests/support/lib.sh
. "$SRCDIR/tests/support/lib.sh"
# shellcheck source=doc/completion/pintlab
. "$SRCDIR/doc/completion/pintlab"

commands=(run analyze tune report plugins plugin)

words() { tr -s ' ,' '\n' | sed '/^$/d' | sort -u; }
section() { sed -n "s/\\\\-/-/g; /^\.SH $1/,/^\.SH/p" "$SRCDIR/doc/pintlab.1"; }
long_options() { grep -o -- '--[a-z0-9][a-z0-9-]*' | sort -u; }
help_keys() { pintlab run --help | awk '/^Keys/ { on = 1 } on && /^  [a-z]/ { print $1 }' | sort; }

test_the_man_page_has_the_commands_and_options_of_the_help() {
    equal "$(section SYNOPSIS | awk '$2 == "pintlab" { print $3 }' | words)" \
        "$(_pintlab_help Commands pintlab | words)"
    equal "$(section OPTIONS | long_options)" \
        "$(for command in --help "${commands[@]}"; do pintlab "$command" --help; done | long_options)"
}

test_the_man_page_has_the_keys_of_the_help() {
    equal "$(section KEYS | grep -v '^[.A-Z]\|\.$' | words)" "$(help_keys)"
}

test_the_man_page_has_every_variable_that_the_code_reads() {
    equal "$(section ENVIRONMENT | grep -o 'PINTLAB_[A-Z_]*' | words)" \
        "$(grep -rho 'getenv("PINTLAB_[A-Z_]*' "$SRCDIR/core" | cut -d '"' -f 2 | words)"
}

test_the_man_page_s_examples_work() {
    section EXAMPLES | sed -n "s/\\\\(aq/'/g; /^pintlab/p" >examples.sh
    equal "$(wc -l <examples.sh)" 3
    PINTLAB_GNUPLOT='' exits 0 bash -e examples.sh
}

test_the_man_page_is_valid_roff() {
    command -v groff >/dev/null || { echo "skipped: there is no groff" && return; }
    equal "$(groff -man -ww -z -Tutf8 "$SRCDIR/doc/pintlab.1" 2>&1)" ""
}

# offers WORD...: the completions of the last word, with the words cut as bash cuts them.
offers() {
    COMP_WORDS=(pintlab "$@") COMP_CWORD=$#
    _pintlab || fail "completion failed"
    printf '%s\n' "${COMPREPLY[@]}" | sort | paste -sd ' '
}

test_completion_offers_commands_and_their_options() {
    equal "$(offers '')" "$(printf '%s\n' "${commands[@]}" | sort | paste -sd ' ')"
    equal "$(offers --v)" --version
    equal "$(offers plugin '')" "check new"
    equal "$(offers plugin new mine --s)" --step
    equal "$(offers plugin new mine --2)" --2d
    equal "$(offers run --)" "$(pintlab run --help | long_options | paste -sd ' ')"
    equal "$(offers report --n)" --no-plots
}

test_completion_offers_keys_files_and_schemes() {
    equal "$(offers run '' | tr -d = | words)" "$(help_keys | grep -vF .)"
    mkdir "next folder"
    touch "new sweep.yaml" new.txt new.so
    equal "$(offers analyze ne)" "new sweep.yaml next folder"
    equal "$(offers run -o ne)" "next folder"
    equal "$(offers run scheme = he)" "heat heun-u2"
    equal "$(offers run nx = 8 coarse = lin)" linear-fit
    equal "$(offers plugin check heu)" heun-u2
    equal "$(offers plugin check ./new)" ./new.so
}

# A value that is far from any gets an error that lists them all.
test_completion_offers_all_the_values_of_a_choice() {
    for key in coarse boundary time_periodic cycle guess save; do
        exits 2 pintlab run scheme=heun-u2 "$key=qqqqqqqqqqqq"
        equal "$(offers run $key = | words)" "$(sed -n 's/ or / /; s/.*; use //p' err | words)"
    done
}

run_tests
