package napa.io.atlas;

import java.io.Serializable;
import java.util.List;
import napa.error.InputException;
import napa.geometry.Domain;
import napa.geometry.Mesh;
import napa.geometry.Points;
import napa.geometry.Surface;
import napa.io.Storage;
import napa.options.Option;
import napa.options.Options;
import org.jspecify.annotations.Nullable;

/**
 * What the user gave to tell where a location lies, and the doubts about it.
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

  public static Anatomy read(Storage storage, Options options, Domain domain) {
    if (options.has(Option.ATLAS_LABELS) && !options.has(Option.ATLAS)) {
      throw new InputException("--atlas-labels names the regions of an image. Add it as --atlas.");
    }
    if (domain instanceof Surface surface) {
      return SurfaceAnatomy.read(storage, options, surface);
    }
    options.refuse("data that lie on no surface", Option.DISPLAY_SURFACE, Option.DISTANCE);
    if (domain instanceof Points) {
      options.refuse("a table, only to volumes and surfaces", Option.ATLAS, Option.BACKGROUND);
    }
    return AnatomyFiles.read(storage, options).on(domain);
  }
}
