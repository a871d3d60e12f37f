package napa.shard;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Values numbered from 0 that may lie on different machines, such as the tiles of a brain.
 *
 * <p>The procedures are written against this interface alone. Spark implements it for an analysis,
 * and a plain list for a small cohort, and for the replicates that a study runs inside tasks.
 */
public interface Shards<T> {

  /** Work on one shard. */
  @FunctionalInterface
  interface Task<T, R> extends Serializable {
    R apply(T shard);
  }

  /** Work on two shards of the same number. */
  @FunctionalInterface
  interface Join<T, U, R> extends Serializable {
    R apply(T left, U right);
  }

  /** Work on one shard, or on the parcels for it, that needs its number. */
  @FunctionalInterface
  interface Numbered<T, R> extends Serializable {
    R apply(int number, T shard);
  }

  /** Something sent to the shard numbered {@code to}. */
  record Parcel<P>(int to, P content) implements Serializable {
    public static <P> List<Parcel<P>> toEach(int count, IntFunction<P> content) {
      return IntStream.range(0, count).mapToObj(to -> new Parcel<>(to, content.apply(to))).toList();
    }
  }

  /** The two ends of an exchange that makes so many new shards. */
  record Route<T, P, R>(int count, Numbered<T, List<Parcel<P>>> send, Numbered<List<P>, R> receive)
      implements Serializable {}

  /** A value that tasks can get. */
  @FunctionalInterface
  interface Shared<V> extends Supplier<V>, Serializable {}

  /** Joins two lists, element by element. */
  static <T> Join<List<T>, List<T>, List<T>> pairwise(Join<T, T, T> join) {
    return (left, right) ->
        IntStream.range(0, left.size())
            .mapToObj(k -> join.apply(left.get(k), right.get(k)))
            .toList();
  }

  int count();

  /** How many pieces of work keep every core busy. */
  int parallelism();

  <R> Shards<R> map(Task<T, R> task);

  <U, R> Shards<R> zip(Shards<U> other, Join<T, U, R> join);

  /**
   * Lets every shard send at most one parcel to each of {@code count} new shards. Each new shard is
   * made from its parcels, if any, in the order of their senders.
   */
  <P, R> Shards<R> exchange(
      int count, Numbered<T, List<Parcel<P>>> send, Numbered<List<P>, R> receive);

  /** The same for new shards so large that a task should hold no more than one. */
  default <P, R> Shards<R> exchangeLarge(
      int count, Numbered<T, List<Parcel<P>>> send, Numbered<List<P>, R> receive) {
    return exchange(count, send, receive);
  }

  /** Some consecutive ones of the shards that {@link #exchangeLarge} has made. */
  Shards<T> slice(int from, int to);

  /** Several such exchanges in one pass over these shards. */
  default <P, R> List<Shards<R>> exchangeAll(List<Route<T, P, R>> routes) {
    int[] firsts =
        IntStream.concat(IntStream.of(0), routes.stream().mapToInt(Route::count)).toArray();
    Arrays.parallelPrefix(firsts, Integer::sum);
    Shards<R> all =
        this.<P, R>exchangeLarge(
            firsts[routes.size()],
            (number, shard) ->
                IntStream.range(0, routes.size())
                    .boxed()
                    .flatMap(
                        k ->
                            routes.get(k).send.apply(number, shard).stream()
                                .map(parcel -> new Parcel<>(firsts[k] + parcel.to, parcel.content)))
                    .toList(),
            (number, parcels) -> {
              int k = (int) Arrays.stream(firsts).filter(first -> first <= number).count() - 1;
              return routes.get(k).receive.apply(number - firsts[k], parcels);
            });
    return IntStream.range(0, routes.size())
        .mapToObj(k -> all.slice(firsts[k], firsts[k + 1]))
        .toList();
  }

  /** Sends a recipe to each executor once, where it is followed once. */
  default <V> Shared<V> share(Shared<V> recipe) {
    return new Memo<>(recipe);
  }

  /** Summarises only the first shards that an exchange has made. */
  <R> List<R> collectFirst(int count, Task<T, R> summary);

  /** Brings a summary of each shard to the driver, in order. */
  <R> List<R> collect(Task<T, R> summary);

  /** Adds the shards up. On a cluster they do not all come to the driver. */
  default T sum(Join<T, T, T> plus) {
    return collect(shard -> shard).stream().reduce(plus::apply).orElseThrow();
  }

  /**
   * Lets each shard pass something on to the next one of its task, so that sums which every shard
   * has a part of are held once a task, and not once a shard.
   *
   * @param take what becomes of a shard, given the one before it
   * @param rest what is left of a shard that has passed its part on
   */
  default Shards<T> passingOn(Join<T, T, T> take, Task<T, T> rest) {
    return this;
  }

  /** Keeps the shards once they are computed, for those that are read more than once. */
  Shards<T> keep();

  /** Moves the shards, once, to where those made by an exchange lie, for later zips. */
  default Shards<T> arranged() {
    return this;
  }

  /** Brings a part of every shard together in one task. */
  default <P, R> Shards<R> gather(Task<T, P> part, Task<List<P>, R> whole) {
    return this.<P, R>exchange(
        1,
        (number, shard) -> List.of(new Parcel<>(0, part.apply(shard))),
        (number, parts) -> whole.apply(parts));
  }
}
