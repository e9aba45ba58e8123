#!/bin/bash
# Draws a folder of scenes in eight parts:  sbatch batch.sbatch SCENES OUT
#
# Each array task finds its part in Slurm's variables. The last one to finish leaves the whole summary in OUT.
# After a time limit or a node failure, submit the same line again: finished figures are skipped.
#SBATCH --job-name=dynplane
#SBATCH --array=1-8
#SBATCH --cpus-per-task=2
#SBATCH --mem=1G
#SBATCH --time=01:00:00

dynplane batch "${1:?the folder of scenes}" --out "${2:?the output folder}" --format png,pdf
