package napa.subjects;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.error.Shortlist;
import napa.io.Storage;
import napa.io.table.dialect.MatrixFile;
import napa.math.Vectors;
import napa.options.Option;
import napa.options.Options;

/**
 * FSL's files, or plain matrices, checked against each other.
 *
 * @param contrasts one for a t, and those of {@code --f-tests} for an F
 */
record DesignFiles(
    MatrixFile design, List<double[]> contrasts, String title, Optional<MatrixFile> blocks) {
  /**
   * More rows than this to a column, or fewer such columns, are more likely sites than subjects.
   */
  private static final int MOST_SCANS = 8;

  private static final int LEAST_SUBJECTS = 5;

  static DesignFiles read(Storage storage, Options options) {
    MatrixFile design = MatrixFile.read(storage, options.value(Option.DESIGN));
    String file =
        options
            .get(Option.CONTRASTS)
            .orElseThrow(
                () -> new InputException("--design needs --contrasts, which says what to test."));
    if (file.toLowerCase(Locale.ROOT).endsWith(".fts")) {
      throw new InputException(
          "%s holds F tests, whose numbers choose contrasts and weigh no columns. Give it as --f-tests, and design.con as --contrasts."
              .formatted(file));
    }
    MatrixFile contrasts = MatrixFile.read(storage, file);
    Optional<MatrixFile> blocks =
        options.get(Option.BLOCKS).map(path -> MatrixFile.read(storage, path));
    blocks
        .filter(own -> own.columns() != 1 || own.rows().size() != design.rows().size())
        .ifPresent(
            own -> {
              throw new InputException(
                  "%s has %d rows of %d numbers, but needs one number for each of the %d rows of %s.%s"
                      .formatted(
                          own.file(),
                          own.rows().size(),
                          own.columns(),
                          design.rows().size(),
                          design.file(),
                          own.columns() > 1
                              ? " Of PALM's blocks in several columns, keep the first column that is not the same in all rows, such as the family. Nothing is assumed within such a unit, so the deeper levels are not needed."
                              : ""));
            });
    if (contrasts.columns() != design.columns()) {
      throw new InputException(
          "%s has %d columns, but %s has %d."
              .formatted(contrasts.file(), contrasts.columns(), design.file(), design.columns()));
    }
    if (!options.has(Option.F_TESTS)) {
      options.refuse("a run without --f-tests", Option.F_TEST);
      int number = chosen(contrasts, "contrasts", Option.CONTRAST, options);
      String name = contrasts.rowNames().getOrDefault(number - 1, "");
      return new DesignFiles(
          design,
          List.of(contrasts.rows().get(number - 1)),
          "contrast " + number + (name.isEmpty() ? "" : " (" + name + ")"),
          blocks);
    }
    options.refuse("--f-tests, which chooses the contrasts itself", Option.CONTRAST);
    MatrixFile tests = MatrixFile.read(storage, options.value(Option.F_TESTS));
    int number = chosen(tests, "F tests", Option.F_TEST, options);
    double[] marks = tests.rows().get(number - 1);
    int[] used = IntStream.range(0, marks.length).filter(k -> marks[k] != 0).toArray();
    if (marks.length != contrasts.rows().size()
        || used.length == 0
        || Arrays.stream(used).anyMatch(k -> marks[k] != 1)) {
      throw new InputException(
          "%s, row %d: an F test needs a 0 or a 1 for each of the %d contrasts of %s, and at least one 1."
              .formatted(tests.file(), number, contrasts.rows().size(), contrasts.file()));
    }
    return new DesignFiles(
        design,
        Arrays.stream(used).mapToObj(contrasts.rows()::get).toList(),
        "F test %d (contrasts %s)"
            .formatted(
                number,
                Shortlist.of(Arrays.stream(used).mapToObj(k -> Integer.toString(k + 1)).toList())),
        blocks);
  }

  private static int chosen(
      MatrixFile matrix, String what, Option<Integer> option, Options options) {
    int count = matrix.rows().size();
    int number = options.get(option).orElse(count == 1 ? 1 : 0);
    if (number < 1 || number > count) {
      throw new InputException(
          "%s holds %d %s. Choose one, from 1, with %s."
              .formatted(matrix.file(), count, what, option.flag()));
    }
    return number;
  }

  boolean weighs(int column) {
    return contrasts.stream().anyMatch(contrast -> contrast[column] != 0);
  }

  double[] column(int j) {
    return Vectors.of(design.rows().size(), row -> design.rows().get(row)[j]);
  }

  /**
   * Each row's subject, if the design gives each a column of its own, as FSL's paired design does:
   * untested columns of 0 and 1 that share out the rows, a few to each.
   */
  Optional<int[]> subjectsOfColumns() {
    int[] owners = new int[design.rows().size()];
    int subjects = 0;
    for (int j = 0; j < design.columns(); j++) {
      double[] column = column(j);
      int[] own = IntStream.range(0, column.length).filter(row -> column[row] != 0).toArray();
      if (!weighs(j)
          && own.length > 0
          && own.length <= MOST_SCANS
          && Arrays.stream(own).allMatch(row -> column[row] == 1 && owners[row] == 0)) {
        int subject = ++subjects;
        Arrays.stream(own).forEach(row -> owners[row] = subject);
      }
    }
    return Optional.of(owners)
        .filter(all -> IntStream.of(all).allMatch(owner -> owner > 0))
        .filter(all -> IntStream.of(all).max().orElse(0) >= LEAST_SUBJECTS);
  }
}
