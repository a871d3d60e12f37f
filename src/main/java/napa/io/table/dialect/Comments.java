package napa.io.table.dialect;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import napa.options.Options;

/**
 * What # means before a row that has all its cells. Before any other line it makes a comment.
 *
 * @param ofWholeRows whether it comments the row out, or else is part of a label such as "#2"
 * @param ids the column of the subjects' ids, or −1
 */
record Comments(boolean ofWholeRows, int ids) implements Serializable {
  static final Comments ANY = new Comments(true, -1);

  /** A first column without a name holds the numbers of the rows, and so stands for their ids. */
  static Comments ofSubjects(TableHeader header, Options input) {
    int ids = Role.likelyIds(header, input).orElse(-1);
    return new Comments(ids <= 0 || header.name(0).matches("(?i)|path"), ids);
  }

  Optional<String> id(List<String> cells) {
    return cells.stream()
        .skip(Math.max(0, ids))
        .limit(ids < 0 ? 0 : 1)
        .map(id -> id.replaceFirst("^#+\\s*", ""))
        .filter(id -> !id.isEmpty())
        .findFirst();
  }
}
