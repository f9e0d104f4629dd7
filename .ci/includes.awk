# Includes point one way: a folder of core/ includes only itself, folders later in `order` and the
# public headers. Plugins and the public headers include nothing else of the project.
BEGIN {
    count = split("cli runner tune report store solver experiment coarse input diagnosis analysis " \
                  "cost check scheme problem plugin operator mgrit stepper grid formula base " \
                  "include", order)
    for (i = 1; i <= count; i++) rank[order[i]] = i
}

function complain(text) {
    print FILENAME ":" FNR ": " text
    faults++
}

FNR == 1 {
    split(FILENAME, path, "/")
    folder = path[1] == "plugins" ? "include" : path[2]
    if (!(folder in rank)) complain("give core/" folder " its place in .ci/includes.awk")
}

/^[ \t]*#[ \t]*include[ \t]*["<][^">]*\// {
    target = $0
    sub(/^[^"<]*["<]/, "", target)
    sub(/\/.*/, "", target)
    if (target == "." || target == "..") {
        complain("name the header from core/, as in \"base/error.h\"")
    } else if (target in rank && folder in rank && rank[target] < rank[folder]) {
        complain(target "/ lies above this file's folder, so it may not be included here")
    }
}

END { exit faults > 0 }
