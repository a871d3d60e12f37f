package napa.io.image;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import napa.geometry.BrainModels;
import napa.io.Storage;
import org.apache.hadoop.fs.Path;

/** Says what the readers make of a file. */
public final class Inspection {
  private Inspection() {}

  /**
   * The {@code shape}, the {@code affine}, the number of values that are {@code missing} and the
   * {@code sum} of the others. A GIFTI file has no affine; its figures are those of its first
   * array, and {@code arrays} has them for each.
   */
  public static String json(Storage storage, Path path) {
    boolean gifti = Images.endsWith(path, GiftiFormat.ENDING);
    return (gifti ? Content.open(storage, path, Inspection::gifti) : image(storage, path))
        .toPrettyString();
  }

  private static ObjectNode image(Storage storage, Path path) {
    try (Image image = Images.open(storage, path)) {
      Header header = image.header();
      ObjectNode json = shaped(header.shape());
      ArrayNode affine = json.putArray("affine");
      for (double[] row : header.affine()) {
        // Adding 0 turns −0 into 0.
        Arrays.stream(row).map(entry -> entry + 0.0).forEach(affine.addArray()::add);
      }
      total(json, header.frameCount(), image::next);
      BrainModels cifti = header.contents().cifti();
      if (cifti != null) {
        ObjectNode structures = json.putObject("structures");
        cifti.models().forEach(model -> structures.put(model.name(), model.size()));
        json.put("parcels", cifti.parcels().size());
      }
      ArrayNode warnings = json.putArray("warnings");
      header.caveats().forEach(caveat -> warnings.add(caveat.warning(header.file())));
      return json;
    }
  }

  private static ObjectNode gifti(Content content) throws IOException {
    try (GiftiReader reader = new GiftiReader(content)) {
      ArrayNode arrays = JsonNodeFactory.instance.arrayNode();
      for (int i = 0; i < reader.arrayCount(); i++) {
        GiftiArray array = reader.next();
        ObjectNode json = shaped(array.shape()).put("intent", array.intent());
        total(json, 1, array::all);
        arrays.add(json);
      }
      ObjectNode first = arrays.get(0).deepCopy();
      return first.putNull("affine").set("arrays", arrays);
    }
  }

  private static ObjectNode shaped(int[] shape) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    Arrays.stream(shape).forEach(json.putArray("shape")::add);
    return json;
  }

  private static void total(ObjectNode json, int frameCount, Supplier<Frame> frames) {
    long missing = 0;
    double sum = 0;
    for (int i = 0; i < frameCount; i++) {
      Frame frame = frames.get();
      var finite =
          IntStream.range(0, frame.size())
              .mapToDouble(frame::get)
              .filter(Double::isFinite)
              .summaryStatistics();
      missing += frame.size() - finite.getCount();
      sum += finite.getSum();
    }
    json.put("missing", missing).put("sum", sum);
  }
}
