package napa.report.figure;

import static napa.report.figure.Svg.Anchor.MIDDLE;

/** The three planes of a head, with the subject's left on the left. */
enum View {
  SAGITTAL(1, 2, "P", "A"),
  CORONAL(0, 2, "L", "R"),
  AXIAL(0, 1, "L", "R");

  /** The world axis that runs to the right of the picture. */
  final int across;

  final int up;
  private final String left;
  private final String right;

  View(int across, int up, String left, String right) {
    this.across = across;
    this.up = up;
    this.left = left;
    this.right = right;
  }

  /** The axis along which this view looks. */
  int depth() {
    return ordinal();
  }

  void markSides(Svg svg, double leftEdge, double rightEdge, double y) {
    svg.text(leftEdge - 8, y + 4, MIDDLE, left, "font-weight", "bold");
    svg.text(rightEdge + 8, y + 4, MIDDLE, right, "font-weight", "bold");
  }
}
