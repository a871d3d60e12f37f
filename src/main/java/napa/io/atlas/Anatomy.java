package napa.io.atlas;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the user gave to tell where a voxel lies, and the doubts about it. */
public record Anatomy(@Nullable Atlas atlas, @Nullable Background background, List<String> warnings)
    implements Serializable {
  public static final Anatomy NONE = new Anatomy(null, null, List.of());
}
