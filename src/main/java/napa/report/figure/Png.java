package napa.report.figure;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.zip.CRC32;
import java.util.zip.Deflater;

/** Pictures as data URIs. ImageIO needs native libraries that executors may lack. */
public final class Png {
  private static final byte[] SIGNATURE = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n'};
  private static final byte INDEXED = 3;

  private static final byte TRUE_COLOUR = 2;
  private static final byte LESS_LEFT = 1;

  private Png() {}

  /**
   * Encodes a picture.
   *
   * @param pixels indices into the palette, row by row from the top
   */
  public static String uri(int width, byte[] pixels, int[] palette) {
    int height = pixels.length / width;
    byte[] rows = new byte[height * (width + 1)];
    for (int row = 0; row < height; row++) {
      System.arraycopy(pixels, row * width, rows, row * (width + 1) + 1, width);
    }
    ByteBuffer colours = ByteBuffer.allocate(3 * palette.length);
    for (int rgb : palette) {
      colours.put((byte) (rgb >> 16)).putShort((short) rgb);
    }
    return encode(width, height, INDEXED, colours.array(), rows);
  }

  /**
   * The same in true colour. Each byte is stored less that of the pixel before, which packs
   * shading.
   */
  public static String uri(int width, int[] pixels) {
    int height = pixels.length / width;
    ByteBuffer rows = ByteBuffer.allocate(height * (3 * width + 1));
    for (int pixel = 0; pixel < pixels.length; pixel++) {
      int before = pixel % width == 0 ? 0 : pixels[pixel - 1];
      if (pixel % width == 0) {
        rows.put(LESS_LEFT);
      }
      for (int shift = 16; shift >= 0; shift -= 8) {
        rows.put((byte) ((pixels[pixel] >> shift) - (before >> shift)));
      }
    }
    return encode(width, height, TRUE_COLOUR, new byte[0], rows.array());
  }

  private static String encode(int width, int height, byte kind, byte[] palette, byte[] rows) {
    ByteBuffer header = ByteBuffer.allocate(13).putInt(width).putInt(height);
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes(SIGNATURE);
    chunk(file, "IHDR", header.put((byte) Byte.SIZE).put(kind).array());
    if (kind == INDEXED) {
      chunk(file, "PLTE", palette);
    }
    chunk(file, "IDAT", deflate(rows));
    chunk(file, "IEND", new byte[0]);
    return "data:image/png;base64," + Base64.getEncoder().encodeToString(file.toByteArray());
  }

  /** Compresses in zlib's format, which browsers can undo as well. */
  public static byte[] deflate(byte[] bytes) {
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    deflater.setInput(bytes);
    deflater.finish();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    byte[] buffer = new byte[1 << 16];
    while (!deflater.finished()) {
      out.write(buffer, 0, deflater.deflate(buffer));
    }
    deflater.end();
    return out.toByteArray();
  }

  private static void chunk(ByteArrayOutputStream file, String type, byte[] data) {
    ByteBuffer chunk = ByteBuffer.allocate(data.length + 12);
    chunk.putInt(data.length).put(type.getBytes(US_ASCII)).put(data);
    CRC32 checksum = new CRC32();
    checksum.update(chunk.array(), 4, data.length + 4);
    file.writeBytes(chunk.putInt((int) checksum.getValue()).array());
  }
}
