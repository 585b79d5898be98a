#!/usr/bin/env bash
# Makes the files behind docs/results.md again: run.sh [PATTERN], for the curves whose names match.
# A curve continues from its file, so remove that to measure it anew. POLARGEN names the program if
# it is not on the path, and AUTHORS the folder with the paper's lists, as ren_graphs_1024_K.txt.
set -euo pipefail
polargen=$(realpath "$(command -v "${POLARGEN:-polargen}")")
authors=${AUTHORS:+$(realpath "$AUTHORS")}
wanted=${1:-}
cd "$(dirname "$0")"

# run NAME OPTIONS...: the tests replay the lines below that begin with this word.
run() {
    if [[ $1 =~ $wanted ]]; then
        echo "$1"
        "$polargen" simulate "${@:2}" --seed 2026 --out "$1.jsonl"
    fi
}

run tuned-8 --construction tuned --list 8 --ebn0 2:0.25:2.75,2.85 --errors 300
run tuned-32 --construction tuned --list 32 --ebn0 2:0.25:2.5,2.65 --errors 300
run tuned-128 --construction tuned --list 128 --ebn0 2:0.25:2.5 --errors 300
run tuned-128-scaled --construction tuned --llr-scale 0.75 --list 128 --ebn0 2.5 --errors 150
run tuned-scaled --construction tuned --llr-scale 0.6 --list 25 --iterations 64 --ebn0 2,2.25,2.55 --errors 400

run 5g-1 --list 1 --ebn0 2:0.25:3 --errors 200
run 5g-8 --list 8 --ebn0 2:0.25:3 --errors 200
run 5g-32 --list 32 --ebn0 2:0.25:3,2.65 --errors 200

run stop-codeword --stop codeword --ebn0 2.5,4 --frames 500000
run stop-frozen --stop frozen --ebn0 2.5,4 --frames 500000
run stop-sign --stop sign --ebn0 2.5,4 --frames 500000

run quant-5.1 --list 8 --quant 5.1 --ebn0 2.25 --frames 30000
run quant-6.1 --list 8 --quant 6.1 --ebn0 2.25 --frames 30000
run quant-7.2 --list 8 --quant 7.2 --ebn0 2.25 --frames 30000
run quant-10.4 --list 8 --quant 10.4 --ebn0 2.25 --frames 30000
run quant-float --list 8 --decoder bpl-float --ebn0 2.25 --frames 30000
run quant-exact --list 8 --decoder bpl-exact --ebn0 2.25 --frames 30000

# compare K L EBN0 FRAMES: our list and the authors' meet the same frames.
compare() {
    local name=lists-$1-$2-at-$3 options=(--k "$1" --list "$2" --ebn0 "$3" --frames "$4")
    run "$name" "${options[@]}"
    if [[ -n $authors ]]; then
        run "$name-authors" "${options[@]}" --graphs "$authors/ren_graphs_1024_$1.txt"
    fi
}

for list in 8 32 128; do
    compare 256 $list 2 500000
    compare 512 $list 2.5 500000
    compare 768 $list 3.5 500000
done
compare 256 32 2.6 2000000
compare 512 32 3 2000000
compare 768 32 4 2000000

if [[ plot =~ $wanted ]]; then
    "$polargen" plot {5g-{1,8,32},tuned-{8,32,128,scaled}}.jsonl --title "(1024, 512), CRC-11, Q7.2" --out bler.svg \
        --label="5G, L = "{1,8,32} --label="Tuned, L = "{8,32,128} --label "Tuned, scaled, 25 graphs of 64 iterations"
fi
