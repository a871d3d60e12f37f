package napa.io.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import napa.io.Storage;
import org.apache.hadoop.fs.Path;

/** FreeSurfer's own files on a surface: values such as lh.thickness, labels and annotations. */
final class FreeSurferFormat implements ImageFormat {
  static final String VALUES = "\377\377\377";

  private static final int MOST_VERTICES = 1 << 24;
  private static final Pattern NO_REGION =
      Pattern.compile("(?i)\\W*|none|.*(unknown|background|medial.?wall|unlabell?ed).*");

  @Override
  public List<String> endings() {
    return List.of(".label", ".annot");
  }

  @Override
  public Image open(Storage storage, Path path) {
    return Content.open(
        storage,
        path,
        Images.endsWith(path, ".label")
            ? FreeSurferFormat::label
            : Images.endsWith(path, ".annot")
                ? FreeSurferFormat::annotation
                : FreeSurferFormat::values);
  }

  private static Image values(Content content) throws IOException {
    ByteBuffer counts = content.next(15).position(VALUES.length());
    Header header = Header.ofVertices(content.file(), counts.getInt(), 1, Contents.NONE);
    if (counts.getInt(11) != 1) {
      throw Refusals.damaged(content.file(), "its header does not give one value a vertex");
    }
    return new RawImage(
        header, Encoding.unscaled(DataType.FLOAT32, ByteOrder.BIG_ENDIAN), content, 15, 15);
  }

  /** A comment, a count, and a line for each vertex, which becomes a 1. */
  private static Image label(Content content) throws IOException {
    try (content) {
      byte[] text = content.stream().readNBytes(Limits.requireRoom(content.file(), 1 << 25));
      List<String> words =
          new String(text, ISO_8859_1)
              .lines()
              .skip(1)
              .filter(line -> !line.isBlank())
              .map(line -> line.strip().split("\\s+", 2)[0])
              .toList();
      if (words.size() < 2
          || !words.stream().allMatch(word -> word.matches("\\d{1,7}"))
          || Integer.parseInt(words.get(0)) != words.size() - 1) {
        throw Refusals.damaged(
            content.file(), "it does not hold a count and then as many vertices");
      }
      int[] vertices = words.stream().skip(1).mapToInt(Integer::parseInt).toArray();
      int[] inside = new int[Arrays.stream(vertices).max().orElseThrow() + 1];
      Arrays.stream(vertices).forEach(vertex -> inside[vertex] = 1);
      String name = content.file().replaceFirst(".*/(?:[lr]h\\.)?(.*)\\.label.*", "$1");
      return HeldImage.of(
          content.file(), inside, new Contents("", null, List.of(Map.of(1, name)), true));
    }
  }

  /** Each vertex has a colour, and a table gives each colour's number and name. */
  private static Image annotation(Content content) throws IOException {
    try (content) {
      int[] colours = new int[count(content)];
      IntBuffer pairs = content.next(8L * colours.length).asIntBuffer();
      while (pairs.hasRemaining()) {
        int vertex = pairs.get();
        if (vertex < 0 || vertex >= colours.length) {
          throw Refusals.damaged(
              content.file(), "it names a vertex that is not among its " + colours.length);
        }
        colours[vertex] = pairs.get();
      }
      int entries = content.next(8).getInt(4);
      boolean numbered = entries < 0;
      content.skip(numbered ? 4 : 0);
      content.skip(count(content));
      entries = numbered ? count(content) : entries;
      Map<Integer, Integer> numbers = new HashMap<>();
      Map<Integer, String> names = new HashMap<>();
      for (int entry = 0; entry < entries; entry++) {
        int number = numbered ? count(content) : entry;
        names.put(number, UTF_8.decode(content.next(count(content))).toString().replace("\0", ""));
        ByteBuffer rgb = content.next(16);
        numbers.putIfAbsent(rgb.getInt() | (rgb.getInt() << 8) | (rgb.getInt() << 16), number);
      }
      if (!NO_REGION.matcher(names.getOrDefault(0, "")).matches()) {
        // 0 means no region, so a region that has this number takes a free one.
        int free = Collections.max(names.keySet()) + 1;
        names.put(free, names.remove(0));
        numbers.replaceAll((colour, number) -> number == 0 ? free : number);
      }
      return HeldImage.of(
          content.file(),
          Arrays.stream(colours).map(colour -> numbers.getOrDefault(colour, 0)).toArray(),
          new Contents("", null, List.of(names), false));
    }
  }

  private static int count(Content content) throws IOException {
    int count = content.next(Integer.BYTES).getInt();
    if (count < 0 || count > MOST_VERTICES) {
      throw Refusals.damaged(content.file(), "it gives the count " + count);
    }
    return count;
  }
}
