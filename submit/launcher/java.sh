# shellcheck shell=bash disable=SC2034,SC2154
# Finds Java, and asks it about the machine, since it knows a container's limits.

# Sets java, java_version and, unless the user has, heap.
find_java() {
  local advice='Install it (on Debian, openjdk-17-jdk-headless), or point JAVA_HOME at it.'
  local facts megabytes cores
  java=${JAVA_HOME:+$JAVA_HOME/bin/}java
  command -v "$java" > /dev/null || fail 1 "napa needs Java 17, and there is no '$java'. $advice"

  facts=$("$java" -Xmx32m -Xlog:gc+init -version 2>&1) || true
  [[ $facts =~ Version:\ ((1[7-9]|2[01])[^ ]*) ]] ||
    fail 1 "napa needs Java 17, but '$java' says: $("$java" -version 2>&1 | sed -n 1p). $advice"
  java_version=${BASH_REMATCH[1]}

  [[ -z $heap ]] || return 0
  heap=2g
  [[ $facts =~ ([0-9]+)\ available.*Memory:\ ([0-9]+)([MG]) ]] || return 0
  cores=${BASH_REMATCH[1]} megabytes=${BASH_REMATCH[2]}
  [[ ${BASH_REMATCH[3]} == M ]] || megabytes=$((megabytes * 1024))
  megabytes=$((megabytes / 4 < cores * 2048 ? megabytes / 4 : cores * 2048))
  heap=$((megabytes > 1024 ? megabytes : 1024))m
}
