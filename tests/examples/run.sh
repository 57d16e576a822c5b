#!/bin/sh
# Usage: run.sh PROGRAMS SCRATCH. SCRATCH holds a `ring` that was built without NetCDF.
# HAVE_NETCDF and MPIRUN are empty where those parts are missing.
set -eu
bin=$1
out=$2/output
without_netcdf=$2/ring
log=$2/log
rm -rf "$out"
export OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1
checks=0

fail() {
    cat "$log"
    echo "examples: $*"
    exit 1
}

# expect STATUS TEXT COMMAND...: the command exits with STATUS, and prints TEXT.
expect() {
    wanted=$1 text=$2
    shift 2
    status=0
    "$@" >"$log" 2>&1 || status=$?
    [ "$status" = "$wanted" ] || fail "'$*' exited with $status, not $wanted"
    grep -qF -e "$text" "$log" || fail "'$*' did not print '$text'"
    checks=$((checks + 1))
}

# passes TEXT PROGRAM FLAGS...: the program meets its own checks, and TEXT names one of them.
passes() {
    text=$1 program=$2
    shift 2
    expect 0 "ok   $text" "$bin/$program" --output "$out/$program" "$@"
    quiet
}

quiet() {
    ! grep -q 'at t = ' "$log" || fail 'the check was not quiet'
}

# holds WHAT AWK_PROGRAM: of the latest output. The program sets `ok`.
holds() {
    awk "$2"' END { exit !ok }' "$log" || fail "it is not true that $1"
    quiet
}

# Its first and last energy stand side by side among the known values of the paper's experiments.
ends_as_known() {
    quiet
    grep -o '[0-9]*\.[0-9]\{9\}' tests/method/paper.c | awk -F, '
        FILENAME != "-" { if (FNR == 2) first = $2; last = $2; next }
        (before - first) ^ 2 < 1e-14 && ($1 - last) ^ 2 < 1e-14 { ok = 1 }
        { before = $1 }
        END { exit !ok }' "$out/$1/energy.csv" - || fail "$1 does not have its known energies"
}

same() {
    diff -r "$@" >"$log" || fail "'diff -r $*' found a difference"
    checks=$((checks + 1))
}

expect 0 't = 11  energy = 150.80' "$bin/minimal"
for name in two_lines perturbed_line inhomogeneous ring two_rings four_rings; do
    passes deviation $name --every 100
    ends_as_known $name
    expect 0 Table "$bin/$name" --output "$out/$name" --scheme sbp2 --method=MIDPOINT --no-pictures
    ends_as_known $name
done
passes 'relative difference' accuracy --levels 1
passes 'relative difference' accuracy --solver chebyshev --scheme cc --method sav
passes 'runs with unexpected' cost --levels 2 --end 0.5
passes "deviation of SAV's" deviation --end 10
passes 'u against the exact' breather --end 6
passes 'number of collisions' phi4 --h 0.2 --tau 0.1 --every 1
passes 'ratio of an error' work_precision --levels 2
passes 'energy budget' annular --points 4
passes 'distance from the Fraunhofer' fraunhofer --points 6
passes 'lifetime' oscillon
passes 'voltage relative' annulus
passes 'energy relative' window
expect 0 'pi/L' "$bin/fiske"
holds 'the voltage sticks just below pi/L and 2 pi/L' \
    '$4 > 0.85 && $4 < 1 { one++ } $4 > 1.85 && $4 < 2 { two++ } { ok = one > 5 && two > 5 }'
expect 0 mean "$bin/switching"
holds "the mean is Kramers', to four standard errors" '$1 == "mean" { ok = ($3 - 0.8803) ^ 2 < 0.005 ^ 2 }'
cp "$log" "$out/one_thread"
expect 0 mean env OMP_NUM_THREADS=3 "$bin/switching"
cp "$log" "$out/three_threads"
same "$out/one_thread" "$out/three_threads"

# A wrong answer is a failure.
expect 1 'MISS u against the exact' "$bin/breather" --output "$out/coarse" --h 1 --end 6
expect 1 'MISS distance' "$bin/fraunhofer" --output "$out/coarse" --h 1/4 --points 3
expect 0 'try --method sav-symmetric' "$bin/ring" --output "$out/coarse" --end 1000 --tau 0.1 --every 500
expect 1 'warning: at t = ' "$bin/breather" --output "$out/coarse" --h 1.5 --end 6
expect 0 'No check applies' "$bin/ring" --output "$out/coarse" --method explicit --end 1

for source in docs/programs/*.c; do
    name=$(basename "$source" .c)
    case $name in *_mpi) [ -n "$MPIRUN" ] || continue ;; esac
    expect 0 "[build/output/$name]" "$bin/$name" --help
    expect 2 "'--bogus' is not a flag" "$bin/$name" --bogus
    expect 2 "--solver is 'lu', but must be auto, cholmod" "$bin/$name" --solver lu
done

# A refused run leaves the folder's earlier run as it was.
ring() {
    "$bin/ring" --output "$out/ring" "$@"
}
cp -R "$out/ring" "$out/before"
for value in 0 -1 nan inf 1/0 0.5x 1/ ''; do
    expect 2 "--tau is '$value', but must be a positive" ring --tau "$value"
done
expect 2 '--tau needs a value' ring --tau
expect 2 '--output needs a value' ring --output --resume
expect 2 '--resume takes no value' ring --resume=1
expect 2 "--threads is '1.5'" ring --threads 1.5
expect 2 "--order is '3', but must be 2, 4 or 6" ring --order 3
expect 2 'the nearest that does is 14/47' ring --h 0.3
expect 2 'the nearest that does is 12.6/50' ring --tau 0.25
for slip in '-h 0.1' '-h=0.1' '-h0.1' '-h 1/32' 'h=0.1' '–h 0.1' '--h0.1' '-tau 0.1' -resume; do
    expect 2 'flags start with --' ring $slip
done
expect 2 "'--tau 0.1' is not a flag" ring '--tau 0.1'
expect 2 '--help lists them' "$bin/work_precision" -h 0.1
expect 2 "--method is 'sav_', but" ring --method sav_
expect 2 "'~no-such-user' names no home" ring --output=~no-such-user/res
expect 0 Usage ring -h
expect 0 Usage ring -h --tau 0.1
expect 2 'too small' ring --h 1e-300
expect 2 'no checkpoint' ring --resume
expect 1 'SGNB_SAV_SYMMETRIC' ring --order 4
expect 1 'SGNB_ERR_' ring --method explicit --tau 0.6
expect 2 'built without it' "$without_netcdf" --output "$out/ring" --netcdf
expect 2 'the paper has 4' "$bin/accuracy" --levels 5
expect 1 "cannot create the folder" ring --output "$log/below"
same "$out/before" "$out/ring"

# Flags may be spelt as in C or Python, and a script may have Windows' line ends.
for name in SAV_SYMMETRIC SGNB_SAV_SYMMETRIC sav_symmetric 'SAV symmetric'; do
    expect 0 'sbp4, sav-symmetric' ring --method "$name" --scheme SGNB_SBP4 \
        --solver SGNB_SOLVER_CHEBYSHEV --shift AUTO --no_pictures --END 0.1
done
expect 0 'h = 1,' ring --end 0.1 --h "$(printf '1\r')"
expect 0 'h = 1,' ring --end 0.1 --h 1 "$(printf '\r')"
expect 0 "$out/home/res/energy.csv" env HOME="$out/home" "$bin/ring" --output=~/res --end 0.1
[ -f "$out/home/res/energy.csv" ] || fail '--output=~/res wrote nothing in the home folder'

# A run resumes from a checkpoint that is behind its other files, as a kill would leave it.
netcdf=${HAVE_NETCDF:+--netcdf}
for run in 'ring --h 1' 'ring --h 1 --method avf --order 4' 'breather'; do
    set -- $run --every 0.5 $netcdf
    program=$bin/$1
    shift
    rm -rf "$out/whole" "$out/parts"
    expect 0 Checkpoint "$program" "$@" --output "$out/whole" --end 2 --checkpoint
    expect 0 Checkpoint "$program" "$@" --output "$out/parts" --end 0.5 --checkpoint
    cp "$out/parts/checkpoint.sgnb" "$out/early"
    expect 0 Checkpoint "$program" "$@" --output "$out/parts" --end 1.5 --resume
    printf '2,150.2' >>"$out/parts/energy.csv"
    cp "$out/early" "$out/parts/checkpoint.sgnb"
    expect 2 'flags of the first run' "$program" "$@" --output "$out/parts" --tau 1/8 --end 2 --resume
    expect 2 'already at t = 0.5' "$program" "$@" --output "$out/parts" --end 0.25 --resume
    expect 0 Checkpoint "$program" "$@" --output "$out/parts" --end 2 --resume
    expect 0 Checkpoint "$program" "$@" --output "$out/parts" --end 2 --resume
    same -x 'spacetime_*' "$out/whole" "$out/parts"
done

# An editor's marks do no harm, but a table in another format is not continued.
set -- "$bin/breather" --every 0.5 $netcdf --output "$out/parts" --end 2.5 --resume
sed -i '1s/^/\xef\xbb\xbf/; s/$/ \r/' "$out/parts/command.txt"
expect 0 Checkpoint "$@"
sed -i 's/,/;/g' "$out/parts/energy.csv"
expect 1 'another format' "$@"

# A new run spares a checkpoint. Otherwise it clears away the last one's files, and no others.
expect 2 'add --resume' "$bin/ring" --output "$out/whole"
rm "$out/whole/checkpoint.sgnb"
touch "$out/whole/frame_mine.png"
expect 0 Pictures "$bin/ring" --output "$out/whole" --end 0.1
[ "$(cd "$out/whole" && echo *)" = 'command.txt energy.csv frame_0000.png frame_0001.png frame_mine.png' ] ||
    fail "a new run left $(ls "$out/whole")"

if [ -n "$MPIRUN" ]; then
    set -- "$bin/four_rings_mpi" --h 0.5 --every 0.5 $netcdf --output
    expect 0 'ok   deviation' $MPIRUN -n 1 "$@" "$out/one" --end 1 --checkpoint
    expect 0 'ok   deviation' $MPIRUN -n 2 "$@" "$out/many" --end 0.5 --checkpoint
    expect 0 'ok   deviation' $MPIRUN -n 3 "$@" "$out/many" --end 1 --resume
    same "$out/one" "$out/many"
fi

echo "examples: $checks checks passed"
