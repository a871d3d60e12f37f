package napa.io.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.zip.CRC32C;
import napa.error.InputException;
import napa.geometry.Domain;
import napa.io.cohort.ImageSource;
import napa.io.cohort.Labels;
import napa.io.cohort.ScanSteps;
import napa.io.space.Codec;
import napa.io.space.SpaceFile;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * Every name and byte of a store. Later releases must read what this writes, so any change needs a
 * new {@link #VERSION} and keeps the old one's fixture open.
 *
 * <ul>
 *   <li>{@code snapshots/NNNNNNNNNN.json} is a manifest, in JSON lines. The first has {@code
 *       format_version} and the CRC-32C of the rest. The second has the store's salt, withdrawn
 *       hashes, value column and any {@code categorical} columns. Then comes a line for each scan,
 *       with its subject, group, covariates and source, its files with their CRC-32C, and a SHA-256
 *       of its measurements. All manifests but the newest are empty, and keep their numbers from
 *       being used again.
 *   <li>{@code batches/NNNNNNNNNN-ID/ID.space} has the locations, as a {@link SpaceFile}.
 *   <li>{@code batches/NNNNNNNNNN-ID/ID.values} is one scan, little-endian: the version and the
 *       count as 32-bit integers, and then tiles of 64 values. A tile begins with a byte: 0 for one
 *       double that fills it, 1 for floats, and 2 for doubles. NaN is missing.
 * </ul>
 *
 * <p>Values follow the order of the result tables, whatever tiles a run uses. Voxels run from left
 * to right, within that from back to front, and within that from bottom to top. Vertices go by
 * series and number, and a table's points as its space file lists them.
 */
final class StoreLayout {
  static final int VERSION = 1;

  /** A manifest of version 2 holds tables whose visits and conditions are separate scans. */
  private static final int VISITS_VERSION = 2;

  /**
   * One of version 3 names the columns whose numbers are levels, gives the {@code steps} and {@code
   * smooth_fwhm} that prepared its images, and says whether it {@code averages_visits}. A store
   * without such columns or steps keeps its earlier version.
   */
  private static final int LEVELS_VERSION = 3;

  static final String SNAPSHOTS = "snapshots";
  static final String BATCHES = "batches";

  private static final int TILE = 64;
  private static final byte CONSTANT = 0;
  private static final byte FLOATS = 1;
  private static final byte DOUBLES = 2;
  private static final ObjectMapper JSON = new ObjectMapper();

  private StoreLayout() {}

  static String snapshotName(long number) {
    return String.format(Locale.ROOT, "%010d.json", number);
  }

  static OptionalLong snapshotNumber(String name) {
    return number(name, "\\d{10}\\.json");
  }

  /** A folder for one attempt at writing the snapshot of this number. */
  static String newBatchName(long number) {
    return String.format(Locale.ROOT, "%010d-%s", number, random());
  }

  static OptionalLong batchNumber(String name) {
    return number(name, "\\d{10}-[0-9a-f]{16}");
  }

  /** Tells nothing of the subject, and differs when Spark runs a task twice. */
  static String newFileName(String batch, String ending) {
    return batch + "/" + random() + "." + ending;
  }

  static long checksum(byte[] bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes);
    return crc.getValue();
  }

  static String mark(String salt, String subject) {
    return DigestUtils.sha256Hex(salt + "\n" + subject);
  }

  /**
   * Covers what was measured where. A table's other locations do not count, since they may grow.
   */
  static String digest(Domain domain, double[] values) {
    MessageDigest digest = DigestUtils.getSha256Digest();
    if (Codec.of(domain).stored().fixed().isPresent()) {
      return HexFormat.of().formatHex(digest.digest(encode(values)));
    }
    List<byte[]> series =
        domain.seriesNames().stream().map(name -> DigestUtils.sha256(Labels.key(name))).toList();
    ByteBuffer point = ByteBuffer.allocate(4 * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    for (int location = 0; location < values.length; location++) {
      if (!Double.isNaN(values[location])) {
        point.clear();
        for (int axis = 0; axis < domain.dimensions(); axis++) {
          point.putDouble(domain.coordinate(location, axis));
        }
        digest.update(series.isEmpty() ? new byte[0] : series.get(domain.series(location)));
        digest.update(point.putDouble(values[location]).flip());
      }
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  /** One value for each location of a domain, in its own order. */
  static byte[] encode(double[] values) {
    int most = 2 * Integer.BYTES + values.length / TILE + 1 + values.length * Double.BYTES;
    ByteBuffer out = ByteBuffer.allocate(most).order(ByteOrder.LITTLE_ENDIAN);
    out.putInt(VERSION).putInt(values.length);
    for (int from = 0; from < values.length; from += TILE) {
      int to = Math.min(values.length, from + TILE);
      boolean constant = true;
      boolean narrow = true;
      for (int i = from; i < to; i++) {
        constant = constant && Double.compare(values[i], values[from]) == 0;
        narrow = narrow && ((float) values[i] == values[i] || Double.isNaN(values[i]));
      }
      out.put(constant ? CONSTANT : narrow ? FLOATS : DOUBLES);
      for (int i = from; i < (constant ? from + 1 : to); i++) {
        // These two calls give every NaN the same bits.
        if (narrow && !constant) {
          out.putInt(Float.floatToIntBits((float) values[i]));
        } else {
          out.putLong(Double.doubleToLongBits(values[i]));
        }
      }
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  static void decodeValues(byte[] bytes, double[] into) throws IOException {
    ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    if (in.getInt() != VERSION || in.getInt() != into.length) {
      throw new IOException("its values do not fit their locations");
    }
    for (int from = 0; from < into.length; from += TILE) {
      int to = Math.min(into.length, from + TILE);
      byte kind = in.get();
      if (kind == CONSTANT) {
        Arrays.fill(into, from, to, in.getDouble());
      } else {
        for (int i = from; i < to; i++) {
          into[i] = kind == FLOATS ? in.getFloat() : in.getDouble();
        }
      }
    }
  }

  /**
   * A line with the version and a checksum of the rest, a line for the store, one for each scan.
   */
  static byte[] encode(Manifest manifest) throws IOException {
    ObjectNode store = JSON.createObjectNode().put("snapshot", manifest.number());
    store.put("salt", manifest.salt()).putPOJO("withdrawn", new TreeSet<>(manifest.withdrawn()));
    store.put("value_column", manifest.valueColumn());
    int version =
        Manifest.isOfTables(manifest.scans()) && !manifest.averagesVisits()
            ? VISITS_VERSION
            : VERSION;
    if (!manifest.categorical().isEmpty() || !manifest.steps().equals(ScanSteps.NONE)) {
      version = LEVELS_VERSION;
      store.putPOJO("categorical", new TreeSet<>(manifest.categorical()));
      store.put("averages_visits", manifest.averagesVisits());
      store
          .putPOJO("steps", new TreeSet<>(manifest.steps().done()))
          .put("smooth_fwhm", manifest.steps().fwhm());
    }
    StringBuilder body = new StringBuilder(JSON.writeValueAsString(store)).append('\n');
    for (StoredScan scan : manifest.scans()) {
      ObjectNode row = JSON.createObjectNode().put("subject", scan.subject());
      row.put("group", scan.group()).putPOJO("covariates", scan.covariates());
      row.put("path", scan.source().path()).put("frame", scan.source().frame());
      row.put("series", scan.source().series()).put("stamp", scan.source().stamp());
      StoredValues values = scan.values();
      row.put("values", values.file().name()).put("values_crc32c", values.file().checksum());
      row.put("space", values.space().name()).put("space_crc32c", values.space().checksum());
      body.append(JSON.writeValueAsString(row.put("digest", values.digest()))).append('\n');
    }

    ObjectNode head = JSON.createObjectNode().put("format_version", version);
    head.put("crc32c", checksum(body.toString().getBytes(UTF_8)));
    return (head + "\n" + body).getBytes(UTF_8);
  }

  static Manifest decodeManifest(byte[] bytes, String file) throws IOException {
    List<String> parts = List.of(new String(bytes, UTF_8).split("\n", 2));
    JsonNode head = JSON.readTree(parts.get(0));
    long version = head.path("format_version").asLong();
    if (version > LEVELS_VERSION) {
      throw new InputException(
          "%s has format_version %s, which needs a newer release of napa."
              .formatted(file, head.get("format_version")));
    }
    if (version < VERSION
        || parts.size() < 2
        || head.path("crc32c").asLong(-1) != checksum(parts.get(1).getBytes(UTF_8))) {
      throw new IOException("its checksum is wrong");
    }
    try (JsonParser lines = JSON.createParser(parts.get(1))) {
      JsonNode store = JSON.readTree(lines);
      List<StoredScan> scans = new ArrayList<>();
      while (lines.nextToken() != null) {
        scans.add(scan(JSON.readTree(lines)));
      }
      return new Manifest(
          store.required("snapshot").asLong(),
          text(store, "salt"),
          Set.of(field(store, "withdrawn", String[].class)),
          text(store, "value_column"),
          version < VISITS_VERSION
              ? Manifest.isOfTables(scans)
              : store.path("averages_visits").asBoolean(),
          version < LEVELS_VERSION ? Set.of() : Set.of(field(store, "categorical", String[].class)),
          store.has("steps")
              ? new ScanSteps(
                  Set.of(field(store, "steps", ScanSteps.Step[].class)),
                  store.required("smooth_fwhm").asDouble())
              : ScanSteps.NONE,
          scans);
    }
  }

  private static StoredScan scan(JsonNode row) {
    Map<String, String> covariates = new HashMap<>();
    JsonNode cells = row.required("covariates");
    cells.fieldNames().forEachRemaining(column -> covariates.put(column, text(cells, column)));
    return new StoredScan(
        text(row, "subject"),
        text(row, "group"),
        covariates,
        new ImageSource(
            text(row, "path"),
            row.required("frame").asInt(),
            row.required("series").asInt(),
            text(row, "stamp")),
        new StoredValues(file(row, "values"), file(row, "space"), text(row, "digest")));
  }

  private static StoredFile file(JsonNode row, String name) {
    return new StoredFile(text(row, name), row.required(name + "_crc32c").asLong());
  }

  private static String text(JsonNode node, String name) {
    return node.required(name).asText();
  }

  private static <T> T field(JsonNode node, String name, Class<T> type) throws IOException {
    return JSON.treeToValue(node.required(name), type);
  }

  private static OptionalLong number(String name, String pattern) {
    return name.matches(pattern)
        ? OptionalLong.of(Long.parseLong(name.substring(0, 10)))
        : OptionalLong.empty();
  }

  private static String random() {
    return HexFormat.of().toHexDigits(UUID.randomUUID().getLeastSignificantBits());
  }
}
