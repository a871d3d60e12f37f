package napa.io.table.listing;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import napa.io.cohort.Labels;
import napa.io.cohort.Scan;
import napa.io.table.dialect.Cells;

/**
 * What makes two rows belong to one scan: the id as text, and the group and occasion as people mean
 * them.
 */
public record ScanKey(String subject, String group, List<String> occasion)
    implements Serializable, Comparable<ScanKey> {
  private static final Comparator<ScanKey> ORDER =
      Comparator.comparing(ScanKey::subject)
          .thenComparing(ScanKey::group)
          .thenComparing(key -> String.join("\n", key.occasion));

  public static ScanKey of(String subject, String label, List<String> occasion) {
    return new ScanKey(subject, Labels.key(label), occasion.stream().map(Labels::key).toList());
  }

  public static ScanKey of(Scan scan) {
    return of(scan.subject(), scan.group(), scan.occasion());
  }

  /** One scan for two of equal key, spelt in a way that the order of rows cannot change. */
  public static Scan merge(Scan earlier, Scan later) {
    return new Scan(
        earlier.subject(),
        Cells.firstSpelling(earlier.group(), later.group()),
        earlier.origin(),
        earlier.occasion());
  }

  @Override
  public int compareTo(ScanKey other) {
    return ORDER.compare(this, other);
  }
}
