# Reads "file symbol type", as .ci/circles makes it of nm's lines. Prints each group of files that
# all reach one another, with the symbols that each takes from the others.
!($1 in known) { known[$1]; files[++count] = $1 }
$3 == "U" { uses[$1] = uses[$1] " " $2; next }
{ home[$2] = $1 }

function visit(start, file,    callees, n, i) {
    n = split(calls[file], callees, " ")
    for (i = 1; i <= n; i++) {
        if (!((start, callees[i]) in reaches)) {
            reaches[start, callees[i]]
            visit(start, callees[i])
        }
    }
}

function in_one_circle(a, b) { return (a, b) in reaches && (b, a) in reaches }

function print_circle(first,    i, j, a, b) {
    print "A circle of calls:"
    for (i = 1; i <= count; i++) {
        a = files[i]
        if (!in_one_circle(first, a)) continue
        printed[a]
        for (j = 1; j <= count; j++) {
            b = files[j]
            if ((a, b) in symbols && in_one_circle(a, b)) print "    " a " -> " b ":" symbols[a, b]
        }
    }
}

END {
    if (count == 0) {
        print "There are no objects of core/: build first."
        exit 2
    }
    for (a in uses) {
        n = split(uses[a], used, " ")
        for (i = 1; i <= n; i++) {
            if (!(used[i] in home)) continue
            b = home[used[i]]
            if (!((a, b) in symbols)) calls[a] = calls[a] " " b
            if (!index(symbols[a, b] " ", " " used[i] " ")) symbols[a, b] = symbols[a, b] " " used[i]
        }
    }
    for (f = 1; f <= count; f++) visit(files[f], files[f])
    for (f = 1; f <= count; f++) {
        if ((files[f], files[f]) in reaches && !(files[f] in printed)) {
            print_circle(files[f])
            circles++
        }
    }
    print circles + 0 " circles of calls among " count " files"
    exit circles > 0
}
