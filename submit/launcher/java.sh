# shellcheck shell=bash disable=SC2034,SC2154
# Finds Java, and what it may use of the machine. Java knows a container's limits, and Slurm a job's.

# Sets java, java_version, cores and, unless the user has, heap.
find_java() {
  local advice='Install it (on Debian, openjdk-17-jdk-headless), or point JAVA_HOME at it.'
  local facts megabytes
  java=${JAVA_HOME:+$JAVA_HOME/bin/}java
  command -v "$java" > /dev/null || fail 1 "napa needs Java 17, and there is no '$java'. $advice"

  facts=$("$java" -Xmx32m -Xlog:gc+init -version 2>&1) || true
  [[ ! $facts =~ Version:\ (2[2-9]|[3-9][0-9]) ]] ||
    fail 1 "napa needs Java 17: '$java' is Java ${BASH_REMATCH[1]}, too new for Spark 3.5. $advice"
  [[ $facts =~ Version:\ ((1[7-9]|2[01])[^ ]*) ]] ||
    fail 1 "napa needs Java 17, but '$java' says: $("$java" -version 2>&1 | sed -n 1p). $advice"
  java_version=${BASH_REMATCH[1]}

  cores=1 megabytes=8192
  if [[ $facts =~ ([0-9]+)\ available.*Memory:\ ([0-9]+)([MG]) ]]; then
    cores=${BASH_REMATCH[1]} megabytes=${BASH_REMATCH[2]}
    [[ ${BASH_REMATCH[3]} == M ]] || megabytes=$((megabytes * 1024))
  fi
  megabytes=$((megabytes > 4096 ? megabytes / 4 : 1024))
  keep_to_allocation
  heap=${heap:-$((megabytes < cores * 2048 ? megabytes : cores * 2048))m}
}

# Lowers cores, and sets megabytes, to a Slurm job's. Java sees no limit that a cluster does not
# enforce, and Java 17 none that is set on a parent cgroup.
keep_to_allocation() {
  local given=${SLURM_CPUS_PER_TASK:-$SLURM_CPUS_ON_NODE} memory=$SLURM_MEM_PER_NODE
  [[ $given =~ ^[1-9][0-9]*$ ]] || return 0
  if ((given < cores)); then
    cores=$given
    java_options+=("-XX:ActiveProcessorCount=$cores")
  fi
  # A job can inherit SLURM_MEM_PER_CPU from the one that submitted it, so the node's figure wins.
  [[ ! $SLURM_CPUS_ON_NODE =~ ^[1-9][0-9]*$ ]] || given=$SLURM_CPUS_ON_NODE
  [[ -n $memory || ! $SLURM_MEM_PER_CPU =~ ^[1-9][0-9]*$ ]] || memory=$((SLURM_MEM_PER_CPU * given))
  [[ $memory =~ ^[1-9][0-9]*$ ]] || return 0 # 0 is the whole node.
  # The job's memory is all napa's, but Java needs some beside its heap, and BLAS some for each core.
  local beside=$((700 + 20 * cores)) least=$((cores > 8 ? 1340 + 20 * cores : 1500))
  megabytes=$(((memory - beside) * 9 / 10))
  [[ -n $heap ]] || ((memory >= least)) ||
    fail 2 "The Slurm job has $memory MB, and napa needs $least. Ask for more with --mem."
}
