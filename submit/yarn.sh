#!/usr/bin/env bash
# Runs napa on YARN, whose nodes need Java 17. Later options win over the sizes below.
#
#   HADOOP_CONF_DIR=/etc/hadoop/conf submit/yarn.sh run --config job.conf
#
# If the nodes have another Java by default, add --conf spark.executorEnv.JAVA_HOME=DIR and
# --conf spark.yarn.appMasterEnv.JAVA_HOME=DIR.
: "${HADOOP_CONF_DIR:?Set it to the folder that holds yarn-site.xml.}"
exec "$(dirname "$0")/napa" --master yarn --conf spark.yarn.maxAppAttempts=1 \
  --conf spark.yarn.appMasterEnv.LC_ALL=C.UTF-8 \
  --conf spark.executor.instances=4 --conf spark.executor.cores=4 --conf spark.executor.memory=8g \
  --conf spark.executor.memoryOverheadFactor=0.11 "$@"
