#!/usr/bin/env bash
# Runs napa on one node of a Slurm cluster. The launcher takes its cores and heap from the job, and
# its scratch space from TMPDIR. Options of sbatch win over the sizes below. Memory is left to
# them, because --mem and --mem-per-cpu exclude each other.
#
#   sbatch --mem 16G submit/slurm.sbatch run --config job.conf
#
# Slurm runs a copy of this file, so napa must be on the PATH, or named in NAPA.
#SBATCH --job-name=napa
#SBATCH --nodes=1
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=8
#SBATCH --time=1:00:00
exec "${NAPA:-napa}" "$@"
