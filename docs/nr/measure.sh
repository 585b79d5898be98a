#!/bin/sh
# Selects graphs for typical NR formats and measures them. Run it in this folder; it takes about
# three minutes on one core, and continues where it stopped.
set -eu
polargen=${POLARGEN:-polargen}

# Usage: measure LINK A E EBN0 NOISE_FRAMES STOP_RULE...
measure() {
    name=$1_$2_$3 format="--nr $1 --a $2 --e $3 --threads 1" ebn0=$4 noise=$5
    shift 5
    # shellcheck disable=SC2086 # $format is a list of options
    [ -f "$name.txt" ] || "$polargen" select $format --list 32 --ebn0 "$ebn0" \
        --candidates 300 --failures 400 --validate 0 --out "$name.txt"
    for stop in "$@"; do
        for list in 1 8 32; do
            # shellcheck disable=SC2086
            "$polargen" simulate $format --graphs "$name.txt" --list $list --stop "$stop" --ebn0 "$ebn0" \
                --frames 50000 --noise-frames "$noise" --out "results/${name}_${stop}_$list.jsonl"
        done
    done
    # shellcheck disable=SC2086
    "$polargen" simulate $format --decoder scl --paths 8 --ebn0 "$ebn0" --frames 50000 \
        --out "results/${name}_scl_8.jsonl"
}

mkdir -p results
measure uplink 12 108 4.5 20000 codeword frozen sign
measure uplink 19 54 5 20000 codeword frozen sign
measure uplink 32 108 4 20000 codeword sign
measure downlink 40 108 5 20000 codeword
measure downlink 40 216 4 10000 codeword
measure bch 32 864 4 5000 codeword
measure uplink 64 216 3 10000 codeword
measure uplink 400 1200 2 2000 codeword
