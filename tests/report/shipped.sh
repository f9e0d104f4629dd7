# Each shipped experiment declares plots that hold all its runs, and its table fits an article.
# make check solves only each one's first run, and lays out the others as pending; with TEST_FULL=1
# it solves all, and each must then have its point in the picture.
. "$SRCDIR/tests/report/common.sh"

test_every_run_is_in_every_plot_and_the_table_fits() {
    local file name plot runs part=(--shard 0/1000)
    [ -z "$TEST_FULL" ] || part=()
    for file in "$SRCDIR"/experiments/*.yaml; do
        name=$(basename "$file" .yaml)
        contains "$file" plots:
        exits 0 pintlab run --quiet -o "$name" "$file" "${part[@]}"
        exits 0 pintlab report "$name"
        runs=$(awk '$1 == "run" { print $2 }' "$name/manifest.txt" | sort -u)
        for plot in $(ls "$name"/plots/*.dat | grep -Ev '/[0-9a-f]{16}-'); do
            equal "$plot $(grep -oE ' [0-9a-f]{16} ' "$plot" | tr -d ' ' | sort -u)" "$plot $runs"
            [ -z "$TEST_FULL" ] || lacks "${plot%.dat}.gp" 'Not shown'
            echo "$name" >>plotted
        done
        contains plotted "$name"
        echo "\\input{$name/table}\\par\\clearpage" >>tables.tex
    done
    command -v pdflatex >/dev/null || { echo "pdflatex is missing: no table is compiled"; return; }
    echo '\documentclass{article}\usepackage{booktabs}\begin{document}\input{tables}\end{document}' \
        >paper.tex
    exits 0 pdflatex -interaction=nonstopmode -halt-on-error -draftmode paper.tex
    lacks out Overfull
}

test_the_gallery_lists_every_experiment_and_no_other() {
    equal "$(grep -oE '^\| `[a-z-]+\.yaml`' "$SRCDIR/doc/gallery.md" | tr -d '|` ' | sort)" \
        "$(cd "$SRCDIR/experiments" && ls ./*.yaml | cut -c 3- | sort)"
}

run_tests
