package napa.shard;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Shards that one task holds whole. */
public record ListShards<T>(List<T> shards, int parallelism) implements Shards<T> {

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
        IntStream.range(0, count())
            .mapToObj(i -> join.apply(shards.get(i), others.get(i)))
            .toList(),
        parallelism);
  }

  @Override
  public <P, R> Shards<R> exchange(
      int count, Numbered<T, List<Parcel<P>>> send, Numbered<List<P>, R> receive) {
    List<List<P>> inboxes = Stream.<List<P>>generate(ArrayList::new).limit(count).toList();
    for (int from = 0; from < count(); from++) {
      for (Parcel<P> parcel : send.apply(from, shards.get(from))) {
        inboxes.get(parcel.to()).add(parcel.content());
      }
    }
    return new ListShards<>(
        IntStream.range(0, count).mapToObj(to -> receive.apply(to, inboxes.get(to))).toList(),
        parallelism);
  }

  @Override
  public <R> List<R> collect(Task<T, R> summary) {
    return shards.stream().map(summary::apply).toList();
  }

  @Override
  public Shards<T> keep() {
    return this;
  }

  @Override
  public <R> List<R> collectFirst(int count, Task<T, R> summary) {
    return shards.stream().limit(count).map(summary::apply).toList();
  }
}
