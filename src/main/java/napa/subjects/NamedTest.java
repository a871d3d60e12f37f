package napa.subjects;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.Faults;
import napa.error.InputException;
import napa.formula.Formula;
import napa.formula.Question;
import napa.formula.Term;
import napa.io.Storage;
import napa.io.cohort.CohortSource;
import napa.io.table.dialect.MatrixFile;
import napa.options.Option;
import napa.options.Options;
import napa.options.Parser;
import org.apache.commons.collections4.ListUtils;

/** One test of a run, with the options of a run of its own. */
public record NamedTest(String name, Options options) {
  /** Each test takes its own shuffles, and the correction for all of them multiplies those. */
  private static final int MOST = 200;

  /** Those that the options ask for. The name is empty for two groups, a mean or pairs. */
  public static List<NamedTest> all(Storage storage, CohortSource source, Options asked) {
    List<NamedTest> tests = withPairs(storage, source, asked);
    requireFew(tests.size());
    if (tests.size() == 1 || !asked.has(Option.ALTERNATIVE)) {
      return tests;
    }
    // An F has no direction, so beside t tests --alternative is theirs alone.
    List<NamedTest> signed =
        tests.stream().filter(test -> test.hypothesis(storage, source).isSigned()).toList();
    return tests.stream()
        .map(
            test ->
                signed.isEmpty() || signed.contains(test)
                    ? test
                    : new NamedTest(test.name, test.options.without(Option.ALTERNATIVE)))
        .toList();
  }

  public static void requireFew(int count) {
    if (count > MOST) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "These options ask for %,d tests or more, and the limit is %d. If they are of regions, tracts or genes, make those the locations of one test, with --columns or --series. Otherwise choose fewer, with --where or --test.",
              count,
              MOST));
    }
  }

  private Hypothesis hypothesis(Storage storage, CohortSource source) {
    return Sample.of(storage, source, options.without(Option.ALTERNATIVE)).hypothesis();
  }

  private static List<NamedTest> withPairs(Storage storage, CohortSource source, Options asked) {
    Options options = asked.without(Option.PAIRWISE);
    List<NamedTest> tests =
        options.has(Option.DESIGN) ? ofDesign(storage, options) : ofTerms(source, options);
    if (!asked.isOn(Option.PAIRWISE)) {
      return tests;
    }
    List<NamedTest> all =
        tests.stream()
            .flatMap(test -> Stream.concat(Stream.of(test), test.pairs(storage, source)))
            .distinct()
            .toList();
    if (all.size() == tests.size()) {
      asked.refuse(
          "a run in which no --test is of a factor with three or more levels", Option.PAIRWISE);
    }
    return all;
  }

  private static List<NamedTest> ofDesign(Storage storage, Options options) {
    Optional<Integer> all = Optional.of(Parser.ALL);
    boolean contrasts = options.get(Option.CONTRAST).equals(all) && options.has(Option.CONTRASTS);
    List<NamedTest> tests = new ArrayList<>();
    if (contrasts) {
      tests.addAll(
          numbered(
              storage,
              options.without(Option.F_TESTS, Option.F_TEST),
              Option.CONTRASTS,
              Option.CONTRAST));
    }
    Options rest = contrasts ? options.without(Option.CONTRAST) : options;
    if (options.has(Option.F_TESTS)
        && options.get(Option.F_TEST).orElse(contrasts ? Parser.ALL : 1) == Parser.ALL) {
      tests.addAll(numbered(storage, rest, Option.F_TESTS, Option.F_TEST));
    } else if (!contrasts || options.has(Option.F_TEST)) {
      tests.add(ofFiles(storage, rest));
    }
    return tests;
  }

  private static List<NamedTest> numbered(
      Storage storage, Options options, Option<String> file, Option<Integer> number) {
    int count = MatrixFile.read(storage, options.value(file)).rows().size();
    requireFew(count);
    return IntStream.rangeClosed(1, count)
        .mapToObj(k -> ofFiles(storage, options.with(number, Integer.toString(k))))
        .toList();
  }

  private static NamedTest ofFiles(Storage storage, Options options) {
    return new NamedTest(DesignFiles.read(storage, options).title(), options);
  }

  private static List<NamedTest> ofTerms(CohortSource source, Options options) {
    String text = options.get(Option.TEST).orElse("");
    List<String> terms =
        source.attributeNames().stream().anyMatch(text::equalsIgnoreCase)
            ? List.of(text)
            : text.equalsIgnoreCase("all")
                ? everyTerm(options)
                : Formula.listed(text).stream()
                    .flatMap(term -> atEachLevel(source, options, term))
                    .toList();
    if (terms.size() == 1) {
      return List.of(
          new NamedTest(
              terms.get(0), text.isEmpty() ? options : options.with(Option.TEST, terms.get(0))));
    }
    if (terms.contains("") || Set.copyOf(terms).size() < terms.size()) {
      throw Parser.refusal("--test", text, "a list of different terms");
    }
    // --case and --control give a direction only to the tests of their factor.
    List<String> directed =
        terms.stream().filter(term -> hasGroups(source, options, term)).toList();
    return terms.stream()
        .map(
            term ->
                new NamedTest(
                    term,
                    (directed.isEmpty() || directed.contains(term)
                            ? options
                            : options.without(Option.CASE, Option.CONTROL))
                        .with(Option.TEST, term)))
        .toList();
  }

  /** "group | visit" is a test at each visit. */
  private static Stream<String> atEachLevel(CohortSource source, Options options, String term) {
    if (!Question.isCompound(term)) {
      return Stream.of(term);
    }
    Question question = Question.parse(term);
    List<List<Question.Fixed>> all = List.of(List.of());
    for (Question.Fixed one : question.fixed()) {
      List<String> values =
          one.value().isEmpty()
              ? Where.values(source, options, one.variable().column())
              : List.of(one.value());
      requireFew(all.size() * values.size());
      all =
          all.stream()
              .flatMap(
                  some ->
                      values.stream()
                          .map(
                              value ->
                                  ListUtils.union(
                                      some,
                                      List.of(
                                          new Question.Fixed(one.variable(), value, one.place())))))
              .toList();
    }
    return question.fixed().stream().noneMatch(one -> one.value().isEmpty())
        ? Stream.of(term)
        : all.stream().map(fixed -> question.text("", fixed));
  }

  private static List<String> everyTerm(Options options) {
    Formula model =
        options
            .get(Option.MODEL)
            .orElseThrow(
                () ->
                    new InputException(
                        "--test all takes every term of --model, which is not given. Give it, or list the columns to test."));
    List<String> terms =
        model.terms().stream().filter(term -> !term.variables().isEmpty()).map(Term::text).toList();
    return terms.isEmpty() ? List.of("1") : terms;
  }

  private static boolean hasGroups(CohortSource source, Options options, String term) {
    List<Observation> everybody = Observation.all(source.scans());
    Stream<String> columns =
        options.has(Option.MODEL) || Question.isCompound(term)
            ? Question.parse(term).formula().columns()
            : Stream.of(term.split(":", -1)).map(String::strip);
    return options.has(Option.CASE)
        && columns
            .flatMap(
                name ->
                    new Faults().attempt(() -> new SubjectColumn(source, name, options)).stream())
            .anyMatch(
                column ->
                    Stream.of(Option.CASE, Option.CONTROL)
                        .flatMap(option -> options.get(option).stream())
                        .allMatch(
                            label ->
                                everybody.stream()
                                    .anyMatch(subject -> column.isAt(subject, label))));
  }

  /** Each level less each earlier one, if this is a test of any difference among them. */
  private Stream<NamedTest> pairs(Storage storage, CohortSource source) {
    return Stream.of(hypothesis(storage, source))
        .filter(test -> test.kind() == Hypothesis.Kind.LEVELS && !test.model().isSigned())
        .flatMap(
            test -> {
              List<String> levels =
                  test.shown().levels().stream().map(Formula::quotedLevel).toList();
              String factor = name.isEmpty() ? everyTerm(options).get(0) : name;
              return IntStream.range(0, levels.size())
                  .boxed()
                  .flatMap(
                      k ->
                          levels.stream()
                              .skip(k + 1L)
                              .map(
                                  later ->
                                      withLevels(
                                          factor, "[%s,%s]".formatted(later, levels.get(k)))));
            })
        .map(pair -> new NamedTest(pair, options.with(Option.TEST, pair)));
  }

  private static String withLevels(String term, String levels) {
    return Question.isCompound(term)
        ? Question.parse(term).text(levels, Question.parse(term).fixed())
        : term + levels;
  }
}
