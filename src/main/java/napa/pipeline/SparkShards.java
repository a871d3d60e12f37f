package napa.pipeline;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import napa.resample.LocationStatistics;
import napa.shard.Memo;
import napa.shard.Shards;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.commons.collections4.iterators.PeekingIterator;
import org.apache.commons.lang3.Validate;
import org.apache.spark.HashPartitioner;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.PartitionPruningRDD;
import scala.Tuple2;
import scala.runtime.AbstractFunction1;

/**
 * Shards in an RDD. After an exchange, shard k lies in partition k modulo their number, in
 * ascending order; so two sets of shards are zipped where they lie, and one at a time.
 */
public final class SparkShards<T> implements Shards<T> {
  private static final int MOST_SHARDS_PER_TASK = 64;
  private static final int MOST_SUMS_AT_DRIVER = 64;

  private final Workspace workspace;
  private final JavaPairRDD<Integer, JavaSerialized<T>> rdd;
  private final int count;

  /**
   * Equal for shards that lie in the same partitions, in the same order. After an exchange it is
   * the number of partitions.
   */
  private final Object placement;

  private SparkShards(
      Workspace workspace,
      JavaPairRDD<Integer, JavaSerialized<T>> rdd,
      int count,
      Object placement) {
    this.workspace = workspace;
    this.rdd = rdd;
    this.count = count;
    this.placement = placement;
  }

  /** Wraps an RDD that has each number below {@code count} once, and always in the same place. */
  static <T> Shards<T> of(
      Workspace workspace, JavaPairRDD<Integer, JavaSerialized<T>> rdd, int count) {
    return new SparkShards<>(workspace, rdd, count, new Object());
  }

  /** Distributes a list, each element in a task of its own. */
  public static <T> Shards<T> of(Workspace workspace, List<T> shards) {
    List<Tuple2<Integer, JavaSerialized<T>>> numbered =
        IntStream.range(0, shards.size())
            .mapToObj(i -> new Tuple2<>(i, new JavaSerialized<>(shards.get(i))))
            .toList();
    return of(
        workspace, workspace.context().parallelizePairs(numbered, shards.size()), shards.size());
  }

  /** The same shards, to be kept for as long as another workspace is open. */
  public static <T> Shards<T> movedTo(Workspace workspace, Shards<T> shards) {
    return shards instanceof SparkShards<T> spark
        ? new SparkShards<>(
            workspace, spark.rdd.mapValues(shard -> shard), spark.count, spark.placement)
        : shards;
  }

  static LocationStatistics movedTo(Workspace workspace, LocationStatistics all) {
    return new LocationStatistics(
        all.modelFitter(),
        movedTo(workspace, all.values()),
        movedTo(workspace, all.measured()),
        movedTo(workspace, all.tiles()),
        all.layout(),
        all.tested(),
        all.shared(),
        all.untested());
  }

  /** Each shard has a partition of its own, so the others are never fetched. */
  @Override
  public Shards<T> slice(int from, int to) {
    var pruned =
        JavaPairRDD.fromRDD(
            PartitionPruningRDD.create(rdd.rdd(), new Between(from, to)),
            rdd.kClassTag(),
            rdd.vClassTag());
    return new SparkShards<>(
        workspace,
        pruned.mapToPair(shard -> new Tuple2<>(shard._1() - from, shard._2())),
        to - from,
        to - from);
  }

  private static final class Between extends AbstractFunction1<Object, Object>
      implements Serializable {
    private final int from;
    private final int to;

    Between(int from, int to) {
      this.from = from;
      this.to = to;
    }

    @Override
    public Object apply(Object partition) {
      return (Integer) partition >= from && (Integer) partition < to;
    }
  }

  /** As a tree. Spark's own would add in the order that tasks end, which changes the last digit. */
  @Override
  public T sum(Join<T, T, T> plus) {
    JavaPairRDD<Integer, JavaSerialized<T>> sums = sumByPartition(rdd, plus);
    if (rdd.getNumPartitions() > MOST_SUMS_AT_DRIVER) {
      Partitioner branches = new HashPartitioner((int) Math.sqrt(rdd.getNumPartitions()));
      sums = sumByPartition(sums.repartitionAndSortWithinPartitions(branches), plus);
    }
    return inOrder(sums.collect()).stream().reduce(plus::apply).orElseThrow();
  }

  /** Each sum has the number of its first shard. */
  private static <T> JavaPairRDD<Integer, JavaSerialized<T>> sumByPartition(
      JavaPairRDD<Integer, JavaSerialized<T>> rdd, Join<T, T, T> plus) {
    return rdd.mapPartitionsToPair(
        shards -> {
          if (!shards.hasNext()) {
            return shards;
          }
          Tuple2<Integer, JavaSerialized<T>> first = shards.next();
          T sum = first._2().get();
          while (shards.hasNext()) {
            sum = plus.apply(sum, shards.next()._2().get());
          }
          return List.of(new Tuple2<>(first._1(), new JavaSerialized<>(sum))).iterator();
        });
  }

  public static <T> JavaRDD<T> values(Workspace workspace, Shards<T> shards) {
    return shards instanceof SparkShards<T> spark
        ? spark.rdd.values().map(JavaSerialized::get)
        : values(workspace, of(workspace, shards.collect(shard -> shard)));
  }

  @Override
  public int count() {
    return count;
  }

  @Override
  public int parallelism() {
    return workspace.cores();
  }

  @Override
  public <R> Shards<R> map(Task<T, R> task) {
    return new SparkShards<>(
        workspace,
        rdd.mapValues(shard -> new JavaSerialized<>(task.apply(shard.get()))),
        count,
        placement);
  }

  @Override
  public <U, R> Shards<R> zip(Shards<U> other, Join<T, U, R> join) {
    SparkShards<U> right = (SparkShards<U>) other;
    if (!placement.equals(right.placement)) {
      return arranged().zip(right.arranged(), join);
    }
    JavaPairRDD<Integer, JavaSerialized<R>> zipped =
        rdd.zip(right.rdd)
            .mapToPair(
                both -> {
                  Validate.validState(
                      both._1()._1().equals(both._2()._1()), "Shards are out of step");
                  return new Tuple2<>(
                      both._1()._1(),
                      new JavaSerialized<>(join.apply(both._1()._2().get(), both._2()._2().get())));
                });
    return new SparkShards<>(workspace, zipped, count, placement);
  }

  @Override
  public <P, R> SparkShards<R> exchange(
      int newCount, Numbered<T, List<Parcel<P>>> send, Numbered<List<P>, R> receive) {
    return exchange(newCount, usualPartitions(newCount), send, receive);
  }

  @Override
  public <P, R> Shards<R> exchangeLarge(
      int newCount, Numbered<T, List<Parcel<P>>> send, Numbered<List<P>, R> receive) {
    return exchange(newCount, newCount, send, receive);
  }

  @Override
  public <V> Shared<V> share(Shared<V> recipe) {
    Broadcast<JavaSerialized<Memo<V>>> memo =
        workspace.context().broadcast(new JavaSerialized<>(new Memo<>(recipe)));
    return () -> memo.value().get().get();
  }

  @Override
  public <R> List<R> collectFirst(int first, Task<T, R> summary) {
    int[] partitions = IntStream.range(0, Math.min(first, rdd.getNumPartitions())).toArray();
    return inOrder(
        Arrays.stream(
                rdd.filter(shard -> shard._1() < first)
                    .mapValues(shard -> new JavaSerialized<>(summary.apply(shard.get())))
                    .collectPartitions(partitions))
            .flatMap(List::stream)
            .toList());
  }

  private int usualPartitions(int shards) {
    return Math.min(shards, Math.max(parallelism(), shards / MOST_SHARDS_PER_TASK));
  }

  private <P, R> SparkShards<R> exchange(
      int newCount,
      int partitions,
      Numbered<T, List<Parcel<P>>> send,
      Numbered<List<P>, R> receive) {
    JavaPairRDD<Long, JavaSerialized<P>> sent =
        rdd.flatMapToPair(
            shard ->
                send.apply(shard._1(), shard._2().get()).stream()
                    .map(
                        parcel ->
                            new Tuple2<>(
                                address(parcel.to(), shard._1()),
                                new JavaSerialized<>(parcel.content())))
                    .iterator());
    // A task with one inbox holds all its parcels anyway, and Spark's sorter is slow to size them.
    JavaPairRDD<Long, JavaSerialized<P>> sorted =
        partitions == newCount
            ? sent.partitionBy(new ByReceiver(partitions))
                .mapPartitionsToPair(SparkShards::bySender)
            : sent.repartitionAndSortWithinPartitions(new ByReceiver(partitions));
    JavaRDD<Tuple2<Integer, JavaSerialized<R>>> received =
        sorted.mapPartitionsWithIndex(
            (first, parcels) -> inboxes(first, partitions, newCount, parcels, receive), true);
    return new SparkShards<>(workspace, JavaPairRDD.fromJavaRDD(received), newCount, partitions);
  }

  @Override
  public <R> List<R> collect(Task<T, R> summary) {
    return inOrder(
        rdd.mapValues(shard -> new JavaSerialized<>(summary.apply(shard.get()))).collect());
  }

  private static <R> List<R> inOrder(List<Tuple2<Integer, JavaSerialized<R>>> numbered) {
    return numbered.stream()
        .sorted(Comparator.comparing(Tuple2::_1))
        .map(shard -> shard._2().get())
        .toList();
  }

  @Override
  public Shards<T> passingOn(Join<T, T, T> take, Task<T, T> rest) {
    return new SparkShards<>(
        workspace,
        rdd.mapPartitionsToPair(
            shards -> {
              List<T> before = new ArrayList<>();
              return IteratorUtils.transformedIterator(
                  shards,
                  shard -> {
                    T own =
                        before.isEmpty()
                            ? shard._2().get()
                            : take.apply(before.remove(0), shard._2().get());
                    before.add(own);
                    return new Tuple2<>(
                        shard._1(), new JavaSerialized<>(shards.hasNext() ? rest.apply(own) : own));
                  });
            }),
        count,
        placement);
  }

  @Override
  public Shards<T> keep() {
    rdd.persist(workspace.storageLevel());
    workspace.onClose(() -> rdd.unpersist(false));
    return this;
  }

  @Override
  public Shards<T> arranged() {
    return placement.equals(usualPartitions(count))
        ? this
        : this.<T, T>exchange(
            count,
            (number, shard) -> List.of(new Parcel<>(number, shard)),
            (number, only) -> only.get(0));
  }

  /** Sorts by receiver, then by sender. */
  private static long address(int to, int from) {
    return ((long) to << Integer.SIZE) | from;
  }

  private static <P> Iterator<Tuple2<Long, P>> bySender(Iterator<Tuple2<Long, P>> parcels) {
    return IteratorUtils.toList(parcels).stream()
        .sorted(Comparator.comparing(Tuple2::_1))
        .iterator();
  }

  private static int receiver(long address) {
    return (int) (address >>> Integer.SIZE);
  }

  private static <P, R> Iterator<Tuple2<Integer, JavaSerialized<R>>> inboxes(
      int first,
      int step,
      int count,
      Iterator<Tuple2<Long, JavaSerialized<P>>> sorted,
      Numbered<List<P>, R> receive) {
    PeekingIterator<Tuple2<Long, JavaSerialized<P>>> parcels = new PeekingIterator<>(sorted);
    return IteratorUtils.transformedIterator(
        IntStream.iterate(first, number -> number < count, number -> number + step).iterator(),
        number -> {
          List<P> inbox = new ArrayList<>();
          while (parcels.hasNext() && receiver(parcels.peek()._1()) == number) {
            inbox.add(parcels.next()._2().get());
          }
          return new Tuple2<>(number, new JavaSerialized<>(receive.apply(number, inbox)));
        });
  }

  private static final class ByReceiver extends Partitioner {
    private final int partitions;

    ByReceiver(int partitions) {
      this.partitions = partitions;
    }

    @Override
    public int numPartitions() {
      return partitions;
    }

    @Override
    public int getPartition(Object address) {
      return receiver((Long) address) % partitions;
    }
  }
}
