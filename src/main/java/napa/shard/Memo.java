package napa.shard;

import java.lang.ref.SoftReference;
import org.jspecify.annotations.Nullable;

/** Makes a value once in each process that needs it, and lets it go when memory runs short. */
public final class Memo<V> implements Shards.Shared<V> {
  private final Shards.Shared<V> recipe;
  private transient @Nullable SoftReference<V> made;

  public Memo(Shards.Shared<V> recipe) {
    this.recipe = recipe;
  }

  @Override
  public synchronized V get() {
    V value = made == null ? null : made.get();
    if (value == null) {
      value = recipe.get();
      made = new SoftReference<>(value);
    }
    return value;
  }
}
