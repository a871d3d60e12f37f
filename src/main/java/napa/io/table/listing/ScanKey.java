package napa.io.table.listing;

import java.io.Serializable;
import napa.io.cohort.Labels;
import napa.io.cohort.Scan;
import napa.io.table.dialect.Cells;

/** What makes two rows belong to one scan: the id as text, and the group as people mean it. */
public record ScanKey(String subject, String group) implements Serializable, Comparable<ScanKey> {
  public static ScanKey of(String subject, String label) {
    return new ScanKey(subject, Labels.key(label));
  }

  public static ScanKey of(Scan scan) {
    return of(scan.subject(), scan.group());
  }

  /** One scan for two of equal key, spelt in a way that the order of rows cannot change. */
  public static Scan merge(Scan earlier, Scan later) {
    return new Scan(
        earlier.subject(), Cells.firstSpelling(earlier.group(), later.group()), earlier.origin());
  }

  @Override
  public int compareTo(ScanKey other) {
    int order = subject.compareTo(other.subject);
    return order != 0 ? order : group.compareTo(other.group);
  }
}
