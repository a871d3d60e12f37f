package napa.io.image;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.zip.DeflaterOutputStream;

/** Writes one value for each vertex, in single precision: GIFTI has no wider type. */
public final class GiftiWriter {
  private static final String DOCUMENT =
      """
      <?xml version="1.0" encoding="UTF-8"?>
      <GIFTI Version="1.0" NumberOfDataArrays="1">
        <MetaData>%s</MetaData>
        <LabelTable/>
        <DataArray Intent="NIFTI_INTENT_NONE" DataType="NIFTI_TYPE_FLOAT32"
            ArrayIndexingOrder="RowMajorOrder" Dimensionality="1" Dim0="%s"
            Encoding="GZipBase64Binary" Endian="LittleEndian"
            ExternalFileName="" ExternalFileOffset="">
          <MetaData/>
          <Data>%s</Data>
        </DataArray>
      </GIFTI>
      """;

  private GiftiWriter() {}

  public static void write(OutputStream out, String structure, double[] values) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(values.length * Float.BYTES);
    bytes.order(ByteOrder.LITTLE_ENDIAN);
    for (double value : values) {
      bytes.putFloat(narrow(value));
    }
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream zlib = new DeflaterOutputStream(packed)) {
      zlib.write(bytes.array());
    }
    String data = Base64.getEncoder().encodeToString(packed.toByteArray());
    out.write(DOCUMENT.formatted(metadata(structure), values.length, data).getBytes(UTF_8));
  }

  /** Viewers pair a map with a surface by this name. The standard's names are plain words. */
  private static String metadata(String structure) {
    return structure.matches("\\w+")
        ? "<MD><Name>AnatomicalStructurePrimary</Name><Value>" + structure + "</Value></MD>"
        : "";
  }

  /** Keeps a tiny p-value from becoming 0, and a huge value from becoming infinite. */
  private static float narrow(double value) {
    double size = Math.min(Math.max(Math.abs(value), Float.MIN_NORMAL), Float.MAX_VALUE);
    return value == 0 ? 0 : (float) Math.copySign(size, value);
  }
}
