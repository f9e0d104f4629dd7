# Sourced by the tests of reports.
. "$SRCDIR/tests/support/lib.sh"
export OMP_NUM_THREADS=1 PINTLAB_GNUPLOT=

# sweep ARGUMENT...: runs into the folder r.
sweep() { exits 0 pintlab run --quiet -o r "$@"; }

# shows LINE: the terminal's table has this line, whatever its spacing.
shows() { tr -s ' ' <out | sed 's/^ //' | grep -qxF -- "$1" || fail "no line '$1' in: $(cat out)"; }

# id ROW: the id of a run in r, from 1.
id() { cells r/results.csv run | sed -n "$1p"; }

# Alone, and inside a paper that loads only booktabs. Says so where there is no LaTeX.
compiles() {
    command -v pdflatex >/dev/null || { echo "pdflatex is missing: table.tex is not compiled"; return; }
    printf '%s\n' '\documentclass{article}\usepackage{booktabs}\begin{document}' \
        '\input{r/table}\par\input{r/table}\typeout{the paper goes on}\end{document}' >paper.tex
    exits 0 pdflatex -interaction=nonstopmode -halt-on-error -draftmode r/table.tex
    lacks out Overfull
    lacks table.log 'Missing character'
    exits 0 pdflatex -interaction=nonstopmode -halt-on-error -draftmode paper.tex
    contains out 'the paper goes on'
}

# An experiment, awkward.yaml, whose text means something in every language of the report.
write_awkward() {
    cat >awkward.yaml <<'END'
title: "</title><script>x</script> \\end{document} \e[2J Größe"
label:
  - '=1+1 <b> $x_1 & "q" 100%'
  - "[ä] `touch touched` @a \\1 &#x ^{ ~ ' %s\nλ 日本 þ"
scheme: heun-u2
nx: 16
coarse: [ideal, truncate]
table: {rows: [label], columns: [coarse]}
END
}
