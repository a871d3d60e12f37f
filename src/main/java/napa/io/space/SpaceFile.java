package napa.io.space;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.geometry.Domain;

/**
 * The locations of a store, in JSON: a grid and its mask, meshes and their masks, or a table's
 * points. A grid has its affine in millimetres, with NIfTI's {@code unit}, {@code sform_code} and
 * {@code qform_code}, and CIFTI's brain models are under {@code cifti}. A mask is Base64, with a
 * bit for each voxel or vertex in file order, lowest bit first.
 *
 * <p>Later releases must read what the codecs write, so any change needs a new {@link #VERSION}.
 */
public final class SpaceFile {
  /**
   * Version 2 of a grid adds its template, and has its affine in millimetres whatever the unit.
   * That of a surface adds CIFTI's brain models. Anything else is written as version 1.
   */
  static final int VERSION = 2;

  private static final ObjectMapper JSON = new ObjectMapper();

  private SpaceFile() {}

  public static byte[] encode(Domain domain) throws IOException {
    ObjectNode space = JSON.createObjectNode().put("format_version", 1);
    Codec.of(domain).stored().encode(space);
    return JSON.writeValueAsBytes(space.putPOJO("series", domain.seriesNames()));
  }

  /** The version is the first field, so the rest need not be parsed. */
  public static int version(byte[] bytes) throws IOException {
    try (JsonParser space = JSON.createParser(bytes)) {
      space.nextToken();
      space.nextFieldName();
      return space.nextIntValue(0);
    }
  }

  public static Domain decode(byte[] bytes) throws IOException {
    int version = version(bytes);
    if (version > VERSION) {
      throw new InputException(
          "The store's locations have format_version %s, which needs a newer release of napa."
              .formatted(version));
    }
    JsonNode space = JSON.readTree(bytes);
    List<String> series = List.of(field(space, "series", String[].class));
    return switch (field(space, "kind", String.class)) {
      case VoxelCodec.KIND -> VoxelCodec.decode(space, version);
      case PointCodec.KIND -> PointCodec.decode(space, series);
      default -> SurfaceCodec.decode(space, series);
    };
  }

  static <T> T field(JsonNode node, String name, Class<T> type) throws IOException {
    return JSON.treeToValue(node.required(name), type);
  }

  static BitSet mask(JsonNode node) throws IOException {
    return BitSet.valueOf(field(node, "inside", byte[].class));
  }

  static void putMask(ObjectNode node, IntStream offsets) {
    node.put("inside", offsets.collect(BitSet::new, BitSet::set, BitSet::or).toByteArray());
  }
}
