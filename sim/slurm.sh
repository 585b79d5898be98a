#!/usr/bin/env bash
# Runs `polargen simulate` as a Slurm job array, and then merges the shards into DIR/merged.jsonl.
#
#   sim/slurm.sh SHARDS DIR [SBATCH OPTIONS...] -- SIMULATE OPTIONS...
#   sim/slurm.sh 16 deep --cpus-per-task 8 --time 4:00:00 -- --ebn0 3:0.25:4 --errors 400
#
# Every node must see DIR and the program, which is $POLARGEN or else polargen on the path.
# A shard that is cut off keeps its counts, and the same command continues it.
set -euo pipefail

# Slurm runs a copy of this file for each job, with one of these as the first argument.
case ${1-} in
--shard-job)
    # Without --cpus-per-task, as under --exclusive, the job takes all that it was given.
    exec "$2" simulate "${@:5}" --threads "${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}" \
        --shard "$SLURM_ARRAY_TASK_ID/$3" --out "$4/shard-$SLURM_ARRAY_TASK_ID.jsonl"
    ;;
--merge-job)
    exec "$2" merge "$3"/shard-*.jsonl --out "$3/merged.jsonl"
    ;;
esac

refuse() {
    echo "error: $1" >&2
    echo "usage: $0 SHARDS DIR [SBATCH OPTIONS...] -- SIMULATE OPTIONS..." >&2
    exit 2
}

[[ $# -ge 2 && $1 =~ ^[1-9][0-9]*$ && $2 != -* ]] || refuse "begin with the number of shards and a folder"
shards=$1
folder=$2
shift 2
sbatch_options=()
while [[ $# -gt 0 && $1 != -- ]]; do
    sbatch_options+=("$1")
    shift
done
[[ $# -ge 2 ]] || refuse "give the options of polargen simulate after --"
shift
program=$(command -v "${POLARGEN:-polargen}") || refuse "cannot find polargen; put it on the path or set POLARGEN"
command -v sbatch >/dev/null || refuse "cannot find sbatch; run this on a Slurm login node"

mkdir -p -- "$folder"
# In the name of a log, Slurm reads % as the start of a pattern.
logs=${folder//%/%%}
submit() {
    local job
    job=$(sbatch --parsable ${sbatch_options[@]+"${sbatch_options[@]}"} "$@") || exit 1
    echo "${job%%;*}"
}
array=$(submit --job-name polargen --array "1-$shards" --requeue --output "$logs/shard-%a.log" \
    "$0" --shard-job "$program" "$shards" "$folder" "$@")
merge=$(submit --job-name polargen-merge --dependency "afterany:$array" --cpus-per-task 1 \
    --output "$logs/merge.log" "$0" --merge-job "$program" "$folder")
echo "job array $array simulates $shards shards; job $merge then writes $folder/merged.jsonl"
