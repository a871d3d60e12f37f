package napa.shard;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Shards that one process holds whole, and works on in several threads if it has the cores. */
public record ListShards<T>(List<T> shards, int parallelism) implements Shards<T> {

  @Override
  public Shards<T> slice(int from, int to) {
    return new ListShards<>(collect(shard -> shard).subList(from, to), parallelism());
  }

  @Override
  public int count() {
    return shards.size();
  }

  @Override
  public <R> Shards<R> map(Task<T, R> task) {
    return new ListShards<>(collect(task), parallelism);
  }

  @Override
  public <U, R> Shards<R> zip(Shards<U> other, Join<T, U, R> join) {
    List<U> others = other.collect(shard -> shard);
    return new ListShards<>(
        numbers(count()).mapToObj(i -> join.apply(shards.get(i), others.get(i))).toList(),
        parallelism);
  }

  @Override
  public <P, R> Shards<R> exchange(
      int count, Numbered<T, List<Parcel<P>>> send, Numbered<List<P>, R> receive) {
    List<List<P>> inboxes = Stream.<List<P>>generate(ArrayList::new).limit(count).toList();
    for (List<Parcel<P>> sent :
        numbers(count()).mapToObj(from -> send.apply(from, shards.get(from))).toList()) {
      sent.forEach(parcel -> inboxes.get(parcel.to()).add(parcel.content()));
    }
    return new ListShards<>(
        numbers(count).mapToObj(to -> receive.apply(to, inboxes.get(to))).toList(), parallelism);
  }

  @Override
  public <R> List<R> collect(Task<T, R> summary) {
    return collectFirst(count(), summary);
  }

  @Override
  public Shards<T> keep() {
    return this;
  }

  @Override
  public <R> List<R> collectFirst(int count, Task<T, R> summary) {
    return numbers(Math.min(count, count())).mapToObj(i -> summary.apply(shards.get(i))).toList();
  }

  private IntStream numbers(int count) {
    return parallelism > 1 ? IntStream.range(0, count).parallel() : IntStream.range(0, count);
  }
}
