#!/bin/bash
# One scenario on eight GPUs. After a time limit or a failure, submit all of it again, or only some tasks. Each shard
# goes on from its checkpoint, and a finished one is left as it is.
#
#   sbatch shards.sbatch fast-ions.toml results/fast-ions
#   sbatch --array=2,5 shards.sbatch fast-ions.toml results/fast-ions      (tasks 2 and 5 again)
#   gyrosav merge results/fast-ions --out results/fast-ions                (once all have finished)
#
#SBATCH --job-name=gyrosav
#SBATCH --array=0-7
#SBATCH --ntasks=1
#SBATCH --gpus-per-task=1
#SBATCH --cpus-per-task=2
#SBATCH --mem=2G
#SBATCH --time=01:00:00
#SBATCH --signal=TERM@120

scenario=$1
out=$2
shift 2

# Any further arguments go to gyrosav, as in: --set particles.count=1e8
srun gyrosav run "$scenario" --out "$out" --shard auto --adapter hardware "$@"
