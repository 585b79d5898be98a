#!/usr/bin/env bash
# Makes the files behind docs/decoders.md again: run.sh PART..., where a part is a function below.
# The same command gives the same counts. POLARGEN names the program if it is not on the path.
set -euo pipefail
polargen=$(realpath "$(command -v "${POLARGEN:-polargen}")")
cd "$(dirname "$0")"

# curve NAME POINTS OPTIONS...: each of POINTS is EBN0/FRAMES. Equal points meet equal noise.
curve() {
    local file=results/$1.jsonl points=$2 point
    shift 2
    for point in $points; do
        "$polargen" simulate --ebn0 "${point%/*}" --frames "${point#*/}" --json "$@"
    done >"$file.part"
    mv "$file.part" "$file"
}

# graphs NAME OPTIONS...: a search draws its own frames, which no measurement sees.
graphs() {
    "$polargen" select --out "graphs/$1.txt" --validate 0 "${@:2}"
}

baselines() {
    curve aff3ct-sc-no-crc "2/10000 2.5/40000 3/200000 3.5/500000" --decoder sc --crc none --list 1
    curve aff3ct-sc "1.5/3000 2/10000 2.5/40000 3/200000" --decoder sc --list 1
    curve aff3ct-scl2 "1.5/5000 2/20000 2.5/100000" --decoder scl --list 2
    curve aff3ct-scl4 "1.5/10000 2/50000 2.5/400000" --decoder scl --list 4
    curve aff3ct-scl8 "1.5/20000 2/130000 2.25/300000" --decoder scl --list 8
    curve sionna-bp "1.5/2000 2/10000 2.5/30000" --decoder bp --list 1
}

doan_graphs() {
    local decoder=(--crc crc24c --decoder bp --terminate crc --iterations 200 --ebn0 2.75)
    graphs doan-best "${decoder[@]}" --list 32 --method best --fixed-stages 5 --failures 1000
    graphs doan-random "${decoder[@]}" --list 32 --method random
    graphs doan-cyclic "${decoder[@]}" --list 10 --method cyclic
}

doan() {
    local decoder=(--crc crc24c --decoder bp --terminate crc --iterations 200)
    curve doan-best32 "2.5/60000 2.75/200000 3/600000" "${decoder[@]}" --graphs graphs/doan-best.txt
    curve doan-random32 "2.75/60000 3/200000 3.25/600000" "${decoder[@]}" --graphs graphs/doan-random.txt
    for list in best random cyclic; do
        curve "doan-${list}10" 3/200000 "${decoder[@]}" --graphs "graphs/doan-$list.txt" --list 10
    done
}

geiselhart_graphs() {
    local decoder=(--n 128 --crc crc6 --decoder ca-bpl --iterations 200 --ebn0 4)
    graphs geiselhart-genetic "${decoder[@]}" --list 32 --method genetic --candidates 600 --failures 1500
    graphs geiselhart-genetic7 "${decoder[@]}" --list 7 --method genetic --candidates 200 --failures 1000
    graphs geiselhart-random7 "${decoder[@]}" --list 7 --method random
    graphs geiselhart-cyclic7 "${decoder[@]}" --list 7 --method cyclic
}

geiselhart() {
    local code=(--n 128 --crc crc6) points="3/40000 3.5/150000"
    local list=("${code[@]}" --iterations 200 --graphs graphs/geiselhart-genetic.txt)
    curve geiselhart-bcjr "$points" "${list[@]}" --decoder ca-bpl
    curve geiselhart-scl "$points" "${code[@]}" --decoder scl --list 32
    curve geiselhart-plain "3.5/50000 4/100000" "${list[@]}" --decoder bp-parallel
    curve geiselhart-crc-stop "3.5/50000 4/100000" "${list[@]}" --decoder bp-parallel --terminate crc
    curve geiselhart-spa 3/40000 "${list[@]}" --decoder ca-bpl --crc-decoder spa
    curve geiselhart-osd 3/40000 "${code[@]}" --decoder osd --order 4 --list 1
    for method in genetic random cyclic; do
        curve "geiselhart-${method}7" 3.5/50000 "${code[@]}" --iterations 200 --decoder ca-bpl \
            --graphs "graphs/geiselhart-${method}7.txt"
    done
}

aid_graphs() {
    graphs aid-128 --n 128 --crc crc6 --list 32 --method bound --ebn0 4
    graphs aid-1024 --list 32 --method bound --ebn0 2.5
}

aid() {
    for decoder in bpl bpl-aided; do
        curve "aid-128-$decoder" "3.5/200000 4/800000 4.5/2000000" --n 128 --crc crc6 \
            --decoder $decoder --graphs graphs/aid-128.txt
        curve "aid-1024-$decoder" "2.25/60000 2.5/300000 2.75/500000" \
            --decoder $decoder --graphs graphs/aid-1024.txt
    done
}

kamenev_graphs() {
    local decoder=(--n 256 --crc none --decoder psc --list 16 --ebn0 3)
    graphs kamenev-distance5 "${decoder[@]}" --method bound --distance 5
    graphs kamenev-distance1 "${decoder[@]}" --method bound --distance 1
    graphs kamenev-random "${decoder[@]}" --method random
    graphs kamenev-orbits --n 512 --crc none --construction orbits --decoder psc --list 16 \
        --ebn0 2.5 --method random --fixed-stages 4
}

kamenev() {
    local code=(--n 256 --crc none --list 16) points="2/10000 2.5/20000 3/40000 3.5/100000 4/300000 4.5/600000"
    curve kamenev-scl "$points" "${code[@]}" --decoder scl
    curve kamenev-distance5 "$points" "${code[@]}" --decoder psc --graphs graphs/kamenev-distance5.txt
    for list in distance1 random; do
        curve "kamenev-$list" "3.5/100000 4/300000" "${code[@]}" --decoder psc --graphs "graphs/kamenev-$list.txt"
    done
}

orbits() {
    local code=(--n 512 --crc none --construction orbits --list 16) points=3/50000
    curve orbits-scl "$points" "${code[@]}" --decoder scl
    curve orbits-psc "$points" "${code[@]}" --decoder psc --graphs graphs/kamenev-orbits.txt
}

cammerer() {
    local code=(--crc none --list 1 --systematic --iterations 200)
    code+=(--construction bhattacharyya --design-ebn0 3.0103)
    for decoder in bp sparse; do
        curve "cammerer-256-$decoder" "3.5/60000 3.75/100000" --n 256 --decoder $decoder "${code[@]}"
        curve "cammerer-2048-$decoder" "2.25/16000 2.5/24000" --n 2048 --decoder $decoder "${code[@]}"
    done
}

overview() {
    local list=(--graphs graphs/aid-1024.txt)
    curve overview-bpl "1.5/2000 2/10000 2.5/100000 3/400000" "${list[@]}"
    curve overview-bp "1.5/500 2/4000 2.5/60000" "${list[@]}" --decoder bp
    curve overview-psc "1.5/1000 2/4000 2.5/25000" "${list[@]}" --decoder psc
    curve overview-sparse "1.5/400 2/1500 2.5/4000 3/10000" --list 1 --decoder sparse --iterations 200
}

plot() {
    local pair files=() labels=()
    for pair in "aff3ct-sc=SC" "overview-sparse=Sparse-graph BP" "sionna-bp=Exact BP, one graph" \
        "overview-psc=Permutation SC, L = 32" "aff3ct-scl2=CA-SCL, L = 2" "overview-bpl=BPL core, L = 32" \
        "overview-bp=Exact serial BP, L = 32" "aff3ct-scl8=CA-SCL, L = 8"; do
        files+=("results/${pair%%=*}.jsonl")
        labels+=(--label "${pair#*=}")
    done
    "$polargen" plot "${files[@]}" "${labels[@]}" --title "5G (1024, 512), CRC-11" --out overview.svg
}

for part in "${@:?name the parts to run}"; do
    "$part"
done
