# Checks the Markdown files given: a fenced block that follows the line <!-- from PATH --> must be a
# run of lines of PATH, as they stand there or without their common indentation.

function holds(path,    line, total, source, start, i, indent) {
    total = 0
    while ((getline line < path) > 0)
        source[++total] = line
    close(path)
    for (start = 0; start + count <= total; start++) {
        indent = substr(source[start + 1], 1, length(source[start + 1]) - length(excerpt[1]))
        if (indent !~ /^ *$/)
            continue
        for (i = 1; i <= count; i++)
            if (source[start + i] != (excerpt[i] == "" ? "" : indent excerpt[i]))
                break
        if (i > count)
            return count > 0
    }
    return 0
}

/^<!-- from [^ ]+ -->$/ { path = $3; where = FILENAME ":" FNR; next }
path != "" && /^```/ && !inside { inside = 1; count = 0; next }
inside && /^```/ {
    if (!holds(path)) {
        print where ": this excerpt differs from " path
        failed = 1
    }
    checked++
    inside = 0
    path = ""
}
inside { excerpt[++count] = $0 }

END {
    print "excerpts: " checked + 0 " checked"
    exit failed || !checked
}
