#!/bin/bash
# One scenario on eight GPUs. Submit it again after a time limit, and each shard goes on from its checkpoint.
#
#   sbatch shards.sbatch fast-ions.toml results/fast-ions
#   gyrosav merge results/fast-ions --out results/fast-ions      (once all have finished)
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

if [ -e "$out/shard-$SLURM_ARRAY_TASK_ID-of-$SLURM_ARRAY_TASK_COUNT/checkpoint" ]; then
  srun gyrosav resume "$out" --shard auto
else
  srun gyrosav run "$scenario" --out "$out" --shard auto --adapter hardware
fi
