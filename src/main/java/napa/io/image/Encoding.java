package napa.io.image;

import java.nio.ByteOrder;

/** How stored bytes become values: the stored number times the slope, plus the intercept. */
record Encoding(DataType type, ByteOrder order, double slope, double intercept) {
  static Encoding unscaled(DataType type, ByteOrder order) {
    return new Encoding(type, order, 1, 0);
  }
}
