# Sourced by the shell tests. Defines test_* functions' helpers; a script ends in `run_tests`,
# which runs each such function under `set -e` in a scratch folder of its own.
: "${SRCDIR:?run this through make check}" "${BUILDDIR:?run this through make check}"
PATH=$BUILDDIR:$PATH

# Fails the test even from inside $(...) or a pipeline, whose status the shell may drop.
fail() {
    echo "$*" >&2
    [ -z "${failure_mark-}" ] || : >"$failure_mark"
    exit 1
}

# exits STATUS COMMAND...: runs it with its output in ./out and ./err.
exits() {
    local expected=$1 status=0
    shift
    "$@" >out 2>err || status=$?
    [ "$status" = "$expected" ] || fail "'$*' gave status $status, not $expected: $(cat out err)"
}

contains() { grep -qF -- "$2" "$1" || fail "$1 lacks '$2': $(head -c 2000 "$1")"; }
lacks() { ! grep -qF -- "$2" "$1" || fail "$1 has '$2'"; }
equal() { [ "$1" = "$2" ] || fail "'$1' is not '$2'"; }

# holds CONDITION: an awk expression on finite numbers, such as "$error < 1e-9". Awk reads inf, nan
# and any other word as 0, and an empty cell before " - 1" as a sign, so the form is checked first.
# Some awks take a computed NaN as equal to anything, so the sum of all sides must be finite too.
holds() {
    local gap='[[:space:]]*' number='([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?' sides
    local opening="(sqrt|exp|log|sin|cos|atan2|int)?\($gap" relation='[<>]=?|[=!]=|&&|\|\|'
    local term="$gap([-!]|$opening)*$number($gap\))*$gap"
    local form="^$term(([-+*/%^,?:]|$relation)$term)*\$"
    [[ $1 =~ $form ]] || fail "not a condition on numbers: $1"
    sides=$(sed -E "s/$relation/)+(/g" <<<"${1//$'\n'/ }")
    awk "BEGIN { exit sprintf(\"%g\", ($sides)) ~ /inf|nan/ || !($1) }" || fail "not true: $1"
}

# all_finite: the standard input has words, and each is a finite number. It goes before any other
# awk program that compares them.
all_finite() {
    awk '{ for (i = 1; i <= NF; i++) { n++; if ($i !~ /^[-+]?[0-9.]+([eE][-+]?[0-9]+)?$/) bad++ } }
        END { exit bad || !n }' || fail "no numbers, or one that is not finite"
}

# cells FILE NAME: a CSV file's column, one cell a line. Cells must not hold line breaks.
cells() {
    awk -v name="$2" '{
        sub(/\r$/, ""); n = 1; quoted = 0; split("", cell)
        for (i = 1; i <= length($0); i++) {
            c = substr($0, i, 1)
            if (c == "\"" && quoted && substr($0, i + 1, 1) == "\"") { cell[n] = cell[n] c; i++ }
            else if (c == "\"") quoted = !quoted
            else if (c == "," && !quoted) n++
            else cell[n] = cell[n] c
        }
        if (NR > 1) print cell[column]
        else { for (i = 1; i <= n; i++) if (cell[i] == name) column = i; if (!column) exit }
    } END { exit !column }' "$1" || fail "$1 has no column $2"
}

# require_python MODULE: sets $python to the first python3 on the PATH that has it, or skips.
require_python() {
    for python in $(type -ap python3); do
        "$python" -c "import $1" 2>/dev/null && return
    done
    echo "skipped: no python3 has $1 (Debian's python3-$1)"
    exit 77
}

# manual_block PAGE LANGUAGE N: the Nth block of that language on a page of the manual.
manual_block() {
    awk -v opening='```'"$2" -v wanted="$3" '
        /^```/ { inside = $0 == opening && ++seen == wanted; next }
        inside' "$SRCDIR/doc/$1"
}

# script_of PAGE: a script in which a block after a line that ends in `FILE`: is written to that
# file, and the sh blocks are run, in order.
script_of() {
    awk '
        /^```/ && inside { if (file) print "END-OF-FILE"; inside = 0; file = ""; next }
        /^```/ { inside = 1; shown = file || $0 == "```sh"
                 if (file) print "cat >" file " <<\"END-OF-FILE\""; next }
        inside { if (shown) print; next }
        /`[a-z\/-]+\.[a-z]+`:$/ { n = split($0, part, "`"); file = part[n - 1]; next }
        /./ { file = "" }' "$SRCDIR/doc/$1"
}

# rows FOLDER COLUMN...: those columns of its results, apart by spaces, and - for an empty cell.
rows() {
    local folder=$1 name
    shift
    for name; do cells "$folder/results.csv" "$name" | sed 's/^$/-/' >"column.$name"; done
    paste -d ' ' "${@/#/column.}"
}

# converged_within RUN STATUS CYCLES LEAST MOST
converged_within() {
    [[ $2 == converged && $3 =~ ^[0-9]+$ ]] && (($4 <= $3 && $3 <= $5)) ||
        fail "$1: $2 after $3 cycles, and not converged after $4 to $5"
}

# Prints its totals in the form that check does. TEST_ONLY=name runs one function.
run_tests() {
    local name scratch failure_mark status total=0 failures=0
    for name in ${TEST_ONLY:-$(compgen -A function test_)}; do
        scratch=$(mktemp -d)
        failure_mark=$scratch.failed
        (set -e; cd "$scratch"; "$name")
        status=$?
        [ ! -e "$failure_mark" ] || status=1
        chmod -R u+w "$scratch"
        rm -rf "$scratch" "$failure_mark"
        total=$((total + 1))
        if [ "$status" != 0 ]; then
            echo "FAILED: $name"
            failures=$((failures + 1))
        fi
    done
    echo "$((100 * (total - failures) / total))%: Checks: $total, Failures: $failures, Errors: 0"
    [ "$failures" = 0 ]
}
