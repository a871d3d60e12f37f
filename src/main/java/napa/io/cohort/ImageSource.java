package napa.io.cohort;

/**
 * The image that a scan comes from. Equal sources have equal values, so a store need not look.
 *
 * @param frame the scan's place among the volumes of the file
 * @param series the surface that it lies on, or 0
 * @param stamp changes whenever the file does; empty if the file is missing
 */
public record ImageSource(String path, int frame, int series, String stamp) {
  /** For the scans of a table. */
  public static final ImageSource NONE = new ImageSource("", 0, 0, "");

  public boolean isMissing() {
    return !path.isEmpty() && stamp.isEmpty();
  }
}
