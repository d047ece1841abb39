#!/bin/sh
#SBATCH --array=1-100 --cpus-per-task=8
mutilde check --calculus lmmt-t --size 18 --json --jobs "$SLURM_CPUS_PER_TASK" \
  --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT" >"part-$SLURM_ARRAY_TASK_ID.json"
