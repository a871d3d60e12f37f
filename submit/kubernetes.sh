#!/usr/bin/env bash
# Runs napa on Kubernetes. Later options win over the sizes below.
#
#   MASTER=k8s://https://HOST:6443 IMAGE=NAME submit/kubernetes.sh run --config s3a://BUCKET/job.conf
#
# It needs an installed Spark in SPARK_HOME, a service account "spark" that may make pods, and an
# image with Spark, Java 17, your storage's connector and /opt/napa/napa.jar.
export NAPA_JAR=local:///opt/napa/napa.jar
exec "$(dirname "$0")/napa" --master "${MASTER:?Set it to k8s://https://HOST:PORT.}" \
  --deploy-mode cluster --conf "spark.kubernetes.container.image=${IMAGE:?Set it to your image.}" \
  --conf spark.kubernetes.authenticate.driver.serviceAccountName=spark \
  --conf spark.kubernetes.driverEnv.LC_ALL=C.UTF-8 \
  --conf spark.executor.instances=4 --conf spark.executor.cores=4 --conf spark.executor.memory=8g \
  --conf spark.executor.memoryOverheadFactor=0.11 "$@"
