package napa.io.image;

import java.util.List;
import java.util.Map;
import napa.geometry.BrainModels;
import org.jspecify.annotations.Nullable;

/**
 * What a file on a surface says of its values.
 *
 * @param structure the part of the brain, such as CortexLeft, or nothing
 * @param labels the names of its numbers: by frame, or one table for all, or none
 * @param open whether the surface may have further vertices, at which the value is 0
 */
public record Contents(
    String structure,
    @Nullable BrainModels cifti,
    List<Map<Integer, String>> labels,
    boolean open) {
  static final Contents NONE = new Contents("", null, List.of(), false);

  Contents ofFrame(int frame) {
    return labels.size() > 1
        ? new Contents(structure, cifti, List.of(labels.get(frame)), open)
        : this;
  }
}
