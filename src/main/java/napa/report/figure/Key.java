package napa.report.figure;

import java.util.Arrays;
import napa.report.findings.Findings;
import napa.report.text.Words;

/** The colours of a figure's discoveries, with what they mean. */
final class Key {
  private Key() {}

  /** Along the top of a drawing, for the directions that occur. */
  static void ofDirections(Svg svg, Findings findings, double left) {
    double[] signs = findings.signedDiscoveries();
    double x = left;
    for (int sign : new int[] {1, -1}) {
      if (Arrays.stream(signs).anyMatch(found -> found == sign)) {
        svg.rect(x, 10, 16, 8, Colours.ofSign(findings.isSigned(), sign));
        x =
            entry(
                svg,
                x + 22,
                findings.isSigned() ? new Words(findings).direction(sign > 0) : "discovery");
      }
    }
  }

  /** Writes a name, and returns where the next entry may begin. */
  static double entry(Svg svg, double x, String name) {
    String text = Svg.shorten(name, 46);
    svg.text(x, 18, Svg.Anchor.START, text);
    return x + 22 + 6.2 * text.length();
  }
}
