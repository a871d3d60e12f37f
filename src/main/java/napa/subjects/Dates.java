package napa.subjects;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a column of dates as days since 1970. A time of day is left out. */
final class Dates {
  private static final String TIME = "(?:[T ]\\d{1,2}:\\d\\d.*)?";
  private static final Pattern YEAR_FIRST =
      Pattern.compile("(\\d{4})[-/.](\\d\\d?)[-/.](\\d\\d?)" + TIME);
  private static final Pattern COMPACT =
      Pattern.compile("((?:19|20)\\d\\d)(0[1-9]|1[0-2])([0-2]\\d|3[01])");
  private static final Pattern YEAR_LAST =
      Pattern.compile("(\\d\\d?)[-/.](\\d\\d?)[-/.](\\d{4}|\\d\\d)" + TIME);
  private static final Pattern NAMED_MONTH =
      Pattern.compile(
          "(?i)(?:(\\d\\d?)[-. ]*)?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\\.?(?: (\\d\\d?),)?[- ]*(\\d{4}|\\d\\d)"
              + TIME);
  private static final String MONTHS = "janfebmaraprmayjunjulaugsepoctnovdec";

  private final boolean dayFirst;

  private Dates(boolean dayFirst) {
    this.dayFirst = dayFirst;
  }

  static boolean isDate(String cell) {
    return Stream.of(YEAR_FIRST, COMPACT, YEAR_LAST, NAMED_MONTH)
        .anyMatch(form -> form.matcher(cell).matches());
  }

  /** The reading that fits all cells. There is none if day and month could be either way round. */
  static Optional<Dates> fitting(Collection<String> cells) {
    List<Matcher> open = cells.stream().map(YEAR_LAST::matcher).filter(Matcher::matches).toList();
    // Nobody who writes 3.4.2020 puts the month first.
    boolean dayFirst =
        open.stream()
            .anyMatch(date -> number(date, 1) > 12 || date.group().charAt(date.end(1)) == '.');
    boolean monthFirst = open.stream().anyMatch(date -> number(date, 2) > 12);
    // Nor is it known which end of 20-03-04 is the year.
    boolean yearKnown =
        open.stream()
            .noneMatch(
                date -> date.group(3).length() == 2 && date.group().charAt(date.end(1)) == '-');
    return open.isEmpty() || (dayFirst != monthFirst && yearKnown)
        ? Optional.of(new Dates(dayFirst))
        : Optional.empty();
  }

  /** NaN for a day that no calendar has. */
  double days(String cell) {
    try {
      return (double) date(cell).toEpochDay();
    } catch (DateTimeException e) {
      return Double.NaN;
    }
  }

  private LocalDate date(String cell) {
    for (Pattern form : List.of(YEAR_FIRST, COMPACT)) {
      Matcher date = form.matcher(cell);
      if (date.matches()) {
        return LocalDate.of(number(date, 1), number(date, 2), number(date, 3));
      }
    }
    Matcher date = YEAR_LAST.matcher(cell);
    if (date.matches()) {
      return LocalDate.of(
          year(date, 3), number(date, dayFirst ? 2 : 1), number(date, dayFirst ? 1 : 2));
    }
    Matcher named = NAMED_MONTH.matcher(cell);
    if (!named.matches() || (named.group(1) == null && named.group(3) == null)) {
      throw new DateTimeException(cell);
    }
    return LocalDate.of(
        year(named, 4),
        MONTHS.indexOf(named.group(2).toLowerCase(Locale.ROOT)) / 3 + 1,
        number(named, named.group(1) == null ? 3 : 1));
  }

  /** Two digits mean 1930 to 2029, as in spreadsheets. */
  private static int year(Matcher date, int group) {
    int year = number(date, group);
    return year >= 100 ? year : year + (year < 30 ? 2000 : 1900);
  }

  private static int number(Matcher date, int group) {
    return Integer.parseInt(date.group(group));
  }
}
