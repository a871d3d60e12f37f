package napa.subjects;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.error.Shortlist;
import napa.formula.Variable;
import napa.io.cohort.CohortSource;
import napa.io.cohort.Labels;
import napa.io.cohort.MissingCodes;
import napa.io.cohort.Scan;
import napa.io.image.Images;
import napa.io.table.dialect.CsvWriter;
import napa.io.table.dialect.Role;
import napa.math.Groups;
import napa.math.Moments;
import napa.math.Numerals;
import napa.math.Vectors;
import napa.options.Option;
import napa.options.Options;

/** A column of the subjects, and what kind of covariate its cells make. */
final class SubjectColumn {
  private static final Predicate<String> NUMBER = cell -> Numerals.parse(cell).isPresent();

  /** So few dates are batches of scans, and so few whole numbers among words are grades. */
  private static final int FEW_LEVELS = 5;

  private final CohortSource source;
  private final String name;
  private final List<Scan> scans;
  private List<String> cells;
  private final boolean ids;
  private final boolean declared;
  private final boolean literal;
  private final boolean filled;
  private final boolean images;

  /** The keys of the levels that {@code --levels} puts first. */
  private final List<String> order;

  SubjectColumn(CohortSource source, String name, Options options) {
    this(source, name, false, options);
  }

  SubjectColumn(CohortSource source, String name, boolean categorical, Options options) {
    this(
        source,
        name,
        categorical,
        options,
        !name.equals(Variable.GLOBAL),
        () ->
            name.equals(Variable.GLOBAL)
                ? new SplittableRandom(0)
                    .doubles(source.scans().size(), 1, 2)
                    .mapToObj(Double::toString)
                    .toList()
                : source.attribute(name));
  }

  /**
   * Whether it holds the scans' own means, for which other numbers stand in until they are read.
   */
  boolean isGlobal() {
    return name.equals(Variable.GLOBAL);
  }

  /** Takes those means, by scan. */
  void measured(double[] means) {
    cells = DoubleStream.of(means).mapToObj(Double::toString).toList();
  }

  /** A column, or else an entity in the names of the files, such as BIDS's task. */
  static SubjectColumn ofLabel(CohortSource source, String name, Options options) {
    boolean listed = source.attributeNames().stream().anyMatch(name::equalsIgnoreCase);
    return new SubjectColumn(
        source,
        name,
        true,
        options,
        false,
        () ->
            Optional.of(name)
                .filter(label -> !listed)
                .map(label -> source.labels().get(label))
                .orElseGet(() -> source.attribute(name)));
  }

  private SubjectColumn(
      CohortSource source,
      String name,
      boolean categorical,
      Options options,
      boolean completes,
      Supplier<List<String>> written) {
    MissingCodes codes = MissingCodes.of(options.list(Option.MISSING_CODES));
    this.source = source;
    this.name = name;
    this.scans = source.scans();
    boolean groups = isGroups(name, options);
    this.ids =
        Role.SUBJECT.isNamed(name, options)
            || (Role.SUBJECT.isCustomary(name)
                && (source.attributeNames().stream().noneMatch(name::equalsIgnoreCase)
                    || repeatsIds(source, source.attribute(name))));
    List<String> given =
        groups || ids
            ? scans.stream().map(groups ? Scan::group : Scan::subject).toList()
            : written.get();
    List<String> whole = completes && !groups ? FirstRows.completed(source, name, given) : given;
    this.filled = !whole.equals(given);
    this.cells =
        groups || ids ? given : inOneSpelling(name, codes.blanked(whole, NUMBER.or(Dates::isDate)));
    this.order =
        options.get(Option.LEVELS).map(all -> all.get(name)).orElse(List.of()).stream()
            .map(Labels::key)
            .toList();
    this.declared =
        groups
            || categorical
            || !order.isEmpty()
            || source.hasLevels(name)
            || options.list(Option.CATEGORICAL).stream().anyMatch(name::equalsIgnoreCase);
    this.literal = codes.literal() || isGlobal();
    this.images =
        !ids
            && cells.stream().allMatch(cell -> cell.isEmpty() || Images.isName(cell))
            && !cells.stream().allMatch(String::isEmpty);
    if (!ids) {
      requireDistinctLevels();
    }
  }

  /** 'North.' beside 'North' is a slip, or else a difference that nobody would notice. */
  private void requireDistinctLevels() {
    Map<String, Integer> first = new HashMap<>();
    for (int scan = 0; scan < cells.size(); scan++) {
      Integer other =
          cells.get(scan).isEmpty()
              ? null
              : first.putIfAbsent(Labels.likeness(cells.get(scan)), scan);
      if (other != null && !cell(other).equals(cell(scan))) {
        throw new InputException(
            "%s: '%s' is '%s' here, but '%s' in %s. Spell one level alike, or give two levels names that differ more."
                .formatted(
                    source.origin(scan, name),
                    name,
                    cells.get(scan),
                    cells.get(other),
                    source.origin(other, name)));
      }
    }
  }

  /** Whether some cells tell the same subjects apart as the ids do. */
  static boolean repeatsIds(CohortSource source, List<String> cells) {
    List<String> ids = source.scans().stream().map(Scan::subject).toList();
    long pairs =
        IntStream.range(0, cells.size())
            .mapToObj(scan -> List.of(ids.get(scan), cells.get(scan)))
            .distinct()
            .count();
    return pairs == Set.copyOf(ids).size() && pairs == Set.copyOf(cells).size();
  }

  boolean holdsImages() {
    return images;
  }

  boolean holdsIds() {
    return ids;
  }

  /** That of {@code --levels}, and else numbers by size and words by the alphabet. */
  Comparator<String> levelOrder() {
    return Comparator.comparingInt(
            (String level) ->
                order.contains(Labels.key(level)) ? order.indexOf(Labels.key(level)) : order.size())
        .thenComparing(Labels.ORDER);
  }

  String origin(Observation subject) {
    return source.origin(subject.scans().get(0), name);
  }

  /** BIDS allows M beside male, and F beside female. */
  static List<String> inOneSpelling(String name, List<String> cells) {
    Map<String, String> words = new HashMap<>();
    if (name.matches("(?i)sex|gender")) {
      cells.stream()
          .filter(cell -> cell.matches("(?i)male|female|other"))
          .sorted()
          .forEach(word -> words.putIfAbsent(Labels.key(word).substring(0, 1), word));
    }
    return cells.stream().map(cell -> words.getOrDefault(Labels.key(cell), cell)).toList();
  }

  static boolean isGroups(String name, Options options) {
    return name.equalsIgnoreCase(options.get(Option.GROUP_COLUMN).orElse("group"));
  }

  boolean isAt(Observation subject, String level) {
    return of(subject).stream().anyMatch(cell -> Labels.key(cell).equals(Labels.key(level)));
  }

  /** Equal for cells that mean the same. Ids are text, so 007 is not 7. */
  String key(String cell) {
    return ids ? cell : Labels.key(cell);
  }

  String written(int scan) {
    return cells.get(scan);
  }

  /** The key of one scan's cell. */
  String cell(int scan) {
    return key(cells.get(scan));
  }

  /** That of a row whose scans agree. */
  String label(Observation row) {
    return cell(row.scans().get(0));
  }

  boolean variesWithin(Observation subject) {
    return of(subject).stream().map(this::key).distinct().count() > 1;
  }

  String name() {
    return name;
  }

  /** The subjects that have the covariate in none of their scans. */
  List<Observation> lacking(List<Observation> subjects) {
    return subjects.stream().filter(subject -> of(subject).isEmpty()).toList();
  }

  /** The covariate of subjects who all have it. */
  Covariate read(List<Observation> subjects) {
    Set<String> distinct =
        subjects.stream().flatMap(subject -> of(subject).stream()).collect(Collectors.toSet());
    boolean numbers = distinct.stream().allMatch(NUMBER);
    boolean batches = distinct.size() <= Math.min(FEW_LEVELS, subjects.size() / 4);
    Covariate covariate;
    if (images) {
      covariate =
          new Covariate(
              name,
              Covariate.Kind.IMAGE,
              means(subjects, path -> new SplittableRandom(path.hashCode()).nextGaussian()),
              List.of());
    } else if (declared) {
      covariate = categorical(subjects);
    } else if (distinct.stream().allMatch(Dates::isDate) && !batches) {
      covariate = dates(subjects, distinct);
    } else if (numbers) {
      covariate = numeric(subjects);
    } else {
      requireCategories(subjects, distinct);
      covariate = categorical(subjects);
    }
    if (Vectors.distinct(covariate.values()).length == 1) {
      throw new InputException(
          "The column '%s' is '%s' for every analysed subject, so it can be neither tested nor adjusted for."
              .formatted(name, of(subjects.get(0)).get(0)));
    }
    return covariate;
  }

  /** What to know of the cells of these subjects. */
  Stream<String> doubts(List<Observation> subjects) {
    Covariate covariate = read(subjects);
    boolean levels = covariate.kind() == Covariate.Kind.CATEGORICAL;
    int[] rows =
        levels
            ? Groups.of(Vectors.indices(subjects.size()), row -> (int) covariate.values()[row])
                .values()
                .stream()
                .filter(own -> own.length == 1)
                .mapToInt(own -> own[0])
                .toArray()
            : covariate.kind() == Covariate.Kind.IMAGE
                ? new int[0]
                : Extremes.rows(covariate.values());
    List<Observation> odd = Arrays.stream(rows).mapToObj(subjects::get).toList();
    return Stream.concat(
        odd.stream()
            .limit(1)
            .map(
                first ->
                    levels
                        ? "%s: '%s' has a level that only one row has, for %s. Such a row adds nothing to the test, so check its spelling."
                            .formatted(origin(first), name, withCells(odd))
                        : "%s: '%s' is extreme for %s. The adjustment rests largely on that; check it, or transform the column."
                            .formatted(origin(first), name, withCells(odd))),
        Stream.of(
                "'%s' is given once for each subject, and was taken to hold for the other rows too."
                    .formatted(name))
            .filter(note -> filled));
  }

  private Covariate numeric(List<Observation> subjects) {
    double[] values = means(subjects, Double::parseDouble);
    if (!Double.isFinite(Vectors.dot(values, values))) {
      throw new InputException(
          "The covariate '" + name + "' holds a number too large to compute with.");
    }
    List<Double> codes =
        literal
            ? List.of()
            : Extremes.codes(
                subjects.stream()
                    .flatMap(subject -> of(subject).stream())
                    .mapToDouble(Double::parseDouble)
                    .toArray());
    if (!codes.isEmpty()) {
      List<Observation> coded = having(subjects, cell -> codes.contains(Double.valueOf(cell)));
      throw refusal(
          coded.get(0),
          "looks like a code for a missing value for %s. If it is, add --missing-codes %s --missing drop-subject. If the numbers are real, add --missing-codes none."
              .formatted(
                  withCells(coded),
                  codes.stream().map(CsvWriter::format).collect(Collectors.joining(","))));
    }
    return new Covariate(name, Covariate.Kind.NUMERIC, values, List.of());
  }

  private Covariate dates(List<Observation> subjects, Set<String> distinct) {
    Dates dates =
        Dates.fitting(distinct)
            .orElseThrow(
                () ->
                    refusal(
                        subjects.get(0),
                        "holds dates such as '%s', in which day, month and year cannot be told apart. Write them as 2024-03-31."
                            .formatted(of(subjects.get(0)).get(0))));
    List<Observation> wrong = having(subjects, cell -> Double.isNaN(dates.days(cell)));
    if (!wrong.isEmpty()) {
      throw refusal(
          wrong.get(0),
          "is no day of the calendar for %s. Write it as 2024-03-31.".formatted(withCells(wrong)));
    }
    return new Covariate(name, Covariate.Kind.DATE, means(subjects, dates::days), List.of());
  }

  /** A slip of the pen must not turn numbers into categories, nor must names be taken for them. */
  private void requireCategories(List<Observation> subjects, Set<String> distinct) {
    Predicate<String> quantity = NUMBER.or(Dates::isDate);
    List<String> quantities = distinct.stream().filter(quantity).toList();
    List<Observation> withText = having(subjects, quantity.negate());
    boolean grades =
        quantities.size() <= FEW_LEVELS
            && quantities.stream().allMatch(cell -> cell.matches("\\d"))
            && 2 * withText.size() >= subjects.size();
    if (!quantities.isEmpty() && !withText.isEmpty() && !grades) {
      throw refusal(
          withText.get(0),
          "holds %s, but not for %s. Correct that, or leave the cell empty. Name other spellings of a missing value with --missing-codes, and a column of categories with --categorical."
              .formatted(
                  quantities.stream().allMatch(NUMBER) ? "numbers" : "dates", withCells(withText)));
    }
    long levels = distinct.stream().map(Labels::key).distinct().count();
    if (levels > 2 && 2 * levels > subjects.size()) {
      throw refusal(
          subjects.get(0),
          "has %d different texts for %d subjects, such as '%s', which leaves little to compare. Write numbers without units, merge its levels, or confirm them with --categorical."
              .formatted(levels, subjects.size(), of(subjects.get(0)).get(0)));
    }
  }

  private Covariate categorical(List<Observation> subjects) {
    Map<String, Integer> numbers = new HashMap<>();
    List<String> levels = new ArrayList<>();
    double[] values = new double[subjects.size()];
    for (int row = 0; row < values.length; row++) {
      Observation subject = subjects.get(row);
      List<String> keys = of(subject).stream().map(this::key).distinct().toList();
      if (keys.size() > 1) {
        throw new InputException(
            "%s: the scans of subject %s differ in '%s' (%s), so they cannot be averaged. Keep them apart with a --model that has + (1 | subject), or choose some with --where %s=%s."
                .formatted(
                    origin(subject),
                    subject.id(),
                    name,
                    Shortlist.of(keys),
                    name,
                    of(subject).get(0)));
      }
      values[row] = numbers.computeIfAbsent(keys.get(0), key -> levels.size());
      if (values[row] == levels.size()) {
        levels.add(of(subject).get(0));
      }
    }
    return new Covariate(name, Covariate.Kind.CATEGORICAL, values, levels);
  }

  /** Repeated scans are averaged, and so is a covariate such as the age at each of them. */
  private double[] means(List<Observation> subjects, ToDoubleFunction<String> value) {
    return subjects.stream()
        .mapToDouble(
            subject ->
                Moments.of(of(subject).stream().mapToDouble(value).sorted().toArray()).mean())
        .toArray();
  }

  private List<Observation> having(List<Observation> subjects, Predicate<String> cell) {
    return subjects.stream().filter(subject -> of(subject).stream().anyMatch(cell)).toList();
  }

  private String withCells(List<Observation> subjects) {
    return Shortlist.of(
        subjects.stream()
            .map(subject -> "%s ('%s')".formatted(subject.id(), String.join("', '", of(subject))))
            .toList());
  }

  private InputException refusal(Observation first, String fault) {
    return new InputException("%s: the covariate '%s' %s".formatted(origin(first), name, fault));
  }

  private List<String> of(Observation subject) {
    return subject.scans().stream().map(cells::get).filter(cell -> !cell.isEmpty()).toList();
  }
}
