# shellcheck shell=bash disable=SC2034,SC2154
# Runs napa and Spark in one Java process.

run_embedded() {
  local more
  find_java
  build_if_needed
  share_classes
  read -r -d '' -a more <<< "$NAPA_JAVA_OPTS" || true
  # napa.jar comes last, so that the archive of Spark's classes outlives a rebuild.
  exec "$java" "@$home/conf/jvm.options" "@$home/conf/embedded.options" "-Xmx${heap%[bB]}" \
    "${java_options[@]}" "${settings[@]}" "${more[@]}" \
    -cp "$lib/jars/*:$lib/napa.jar" napa.cli.Main "${arguments[@]}"
}

# Spark starts much sooner from an archive of its parsed classes. The first analysis lists them, and
# they are archived after it has ended. An archive fits only one Java and one set of files.
share_classes() {
  local archive
  [[ $lib != *' '* ]] || return 0 # Java 17 archives no class from such a path.
  # With an archive, Java 17 crashes under a profiler or an agent that rewrites classes.
  [[ ! "$NAPA_JAVA_OPTS $JAVA_TOOL_OPTIONS" =~ agent|FlightRecord ]] || return 0
  archive=$lib/startup/$({ echo "$java_version" && ls -di "$lib/jars"; } | cksum | tr ' ' -).jsa
  if [[ -f $archive ]]; then
    java_options+=("-XX:SharedArchiveFile=$archive")
  elif [[ $NAPA_ARCHIVE_CLASSES != no && (${arguments[0]} == run || ${arguments[0]} == demo) ]] &&
    mkdir -p "$lib/startup" 2> /dev/null && [[ -w $lib/startup ]]; then
    java_options+=("-XX:DumpLoadedClassList=$lib/startup/$$.list")
    afterwards archive_classes "$lib/startup/$$.list" "$archive"
  fi
}

archive_classes() {
  local list=$1 archive=$2 draft=$lib/startup/draft lock=$lib/startup/lock
  # A run that stopped before it wrote results has met too few of the classes.
  if [[ ! -f $archive ]] && grep -q ParquetFileWriter "$list" && try_lock "$lock"; then
    if nice -n 19 "$java" -Xshare:dump -Xmx1g -XX:+UseParallelGC "-XX:SharedClassListFile=$list" \
      "-XX:SharedArchiveFile=$draft" -cp "$lib/jars/*"; then
      rm -f "$lib"/startup/*.jsa
      mv -f "$draft" "$archive"
    fi
    rm -f "$draft" "$lock"
  fi
  rm -f "$list"
}
