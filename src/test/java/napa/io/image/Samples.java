package napa.io.image;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import napa.geometry.Grid;
import napa.io.Storage;
import org.apache.hadoop.conf.Configuration;

/** Small steps that the tests of the formats share. */
final class Samples {
  static final Storage STORAGE = new Storage(new Configuration());

  private Samples() {}

  static org.apache.hadoop.fs.Path at(Path file) {
    return STORAGE.resolve(file.toString());
  }

  /** Every value of every frame. */
  static double[] values(Path file) {
    DoubleStream.Builder values = DoubleStream.builder();
    try (Image image = Images.open(STORAGE, at(file))) {
      for (int frame = 0; frame < image.header().frameCount(); frame++) {
        Arrays.stream(image.next().values()).forEach(values);
      }
    }
    return values.build().toArray();
  }

  static Grid grid(int... shape) {
    return new Grid(shape, new double[][] {{2, 0, 0, -5}, {0, 2, 0, 1}, {0, 0, 3, 7}});
  }

  /** An uncompressed NIfTI file. */
  static byte[] nifti(Grid grid, double[] values, NiftiType type) throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    Nifti.write(file, grid, values, type);
    try (InputStream plain = new GZIPInputStream(new ByteArrayInputStream(file.toByteArray()))) {
      return plain.readAllBytes();
    }
  }

  /** A gzip file with one member for each part. */
  static byte[] gzip(byte[]... parts) throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    for (byte[] part : parts) {
      try (OutputStream member = new GZIPOutputStream(file)) {
        member.write(part);
      }
    }
    return file.toByteArray();
  }
}
