package napa.io.table;

import java.io.Serializable;
import napa.io.cohort.Labels;
import napa.io.cohort.Scan;

/** What makes two rows belong to one scan: the id as text, and the group as people mean it. */
record ScanKey(String subject, String group) implements Serializable, Comparable<ScanKey> {
  static ScanKey of(String subject, String label) {
    return new ScanKey(subject, Labels.key(label));
  }

  static ScanKey of(Scan scan) {
    return of(scan.subject(), scan.group());
  }

  /** One scan for two of equal key, spelt in a way that the order of rows cannot change. */
  static Scan merge(Scan earlier, Scan later) {
    return new Scan(
        earlier.subject(), Cells.firstSpelling(earlier.group(), later.group()), earlier.origin());
  }

  @Override
  public int compareTo(ScanKey other) {
    int order = subject.compareTo(other.subject);
    return order != 0 ? order : group.compareTo(other.group);
  }
}
