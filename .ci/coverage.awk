# Reads `gcov --stdout`, prints the line coverage of each folder of core/, and fails if the whole
# is under `least` percent. A line that is compiled several times counts once.
BEGIN { FS = ":" }

$3 == "Source" && $2 + 0 == 0 {
    file = $0
    in_core = sub(/.*\/core\//, "", file) && $0 !~ /\/tests\//
    next
}

in_core && $1 ~ /^ *(-?[0-9]+\*?|#####|=====)$/ && $2 + 0 > 0 {
    line = file ":" ($2 + 0)
    ran[line] = ran[line] || $1 ~ /[0-9]/
}

END {
    for (line in ran) {
        folder = line
        sub(/\/.*/, "", folder)
        lines[folder]++
        covered[folder] += ran[line]
        all_lines++
        all_covered += ran[line]
    }
    for (folder in lines) {
        printf "core/%-11s %5.1f%% of %d lines\n", folder, 100 * covered[folder] / lines[folder],
               lines[folder] | "sort"
    }
    close("sort")
    percent = all_lines ? 100 * all_covered / all_lines : 0
    printf "core/ as a whole %5.1f%% of %d lines; at least %d%% is required\n", percent, all_lines,
           least
    exit percent < least
}
