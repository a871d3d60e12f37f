package napa.io.atlas;

import java.io.Serializable;
import java.util.List;
import napa.geometry.Mesh;
import org.jspecify.annotations.Nullable;

/**
 * The atlas and the background that the user gave, with any warnings about them.
 *
 * @param sheets for a surface, how each series is drawn
 */
public record Anatomy(
    @Nullable Atlas atlas,
    @Nullable Background background,
    List<Sheet> sheets,
    List<String> warnings)
    implements Serializable {
  public static final Anatomy NONE = new Anatomy(null, null, List.of());

  /** A mesh for display, and by vertex its sulcal depth, or nothing. */
  public record Sheet(Mesh mesh, double[] depth) implements Serializable {}

  public Anatomy(@Nullable Atlas atlas, @Nullable Background background, List<String> warnings) {
    this(atlas, background, List.of(), warnings);
  }
}
