package napa.subjects;

import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.io.Storage;
import napa.io.cohort.CohortSource;
import napa.io.cohort.Labels;
import napa.io.cohort.Scan;
import napa.options.Alternative;
import napa.options.Option;
import napa.options.Options;
import napa.options.Parser;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** What the options ask of a linear model, before it is known who is analysed. */
record LinearTest(Options options, List<SubjectColumn> columns, @Nullable GivenDesign given) {
  static LinearTest of(
      Storage storage, CohortSource source, Options options, Consumer<String> warn) {
    List<Option<?>> tests =
        Stream.<Option<?>>of(Option.TEST, Option.ONE_SAMPLE, Option.DESIGN, Option.PAIRED)
            .filter(options::has)
            .toList();
    options.refuse(
        tests.get(0).flag() + ", since a run makes one test",
        tests.stream().skip(1).toArray(Option<?>[]::new));
    List<String> names =
        options
            .get(Option.TEST)
            .map(
                test ->
                    source.attributeNames().contains(test)
                        ? List.of(test)
                        : Stream.of(test.split(":", -1)).map(String::strip).toList())
            .orElse(List.of());
    if (names.size() > 2 || names.stream().map(Labels::key).distinct().count() < names.size()) {
      throw Parser.refusal(
          "--test",
          options.value(Option.TEST),
          "a column, or two different ones with a colon between them");
    }
    if (names.size() < 2) {
      options.refuse(
          tests.get(0).flag() + ", which compares no two groups. Choose the subjects with --group",
          Option.CASE,
          Option.CONTROL);
    } else if (options.has(Option.CASE) != options.has(Option.CONTROL)) {
      throw new InputException("The direction of an interaction needs both --case and --control.");
    }
    GivenDesign given = null;
    if (options.has(Option.DESIGN)) {
      options.refuse("--design, whose rows say who is analysed", Option.GROUP);
      List<String> ids =
          source
              .listedOrder()
              .orElseGet(
                  () -> {
                    warn.accept(
                        "There is no subjects file to give an order, so the rows of --design were matched to the ids in alphabetical order.");
                    return Subject.all(source.scans()).stream().map(Subject::id).toList();
                  });
      given = GivenDesign.read(storage, options, ids);
    }
    return new LinearTest(
        options,
        names.stream().map(name -> new SubjectColumn(source, name, options)).toList(),
        given);
  }

  /** Those of {@code --group} or everybody, and for an interaction those of its two groups. */
  List<Subject> subjects(List<Scan> scans) {
    List<Subject> all =
        options
            .get(Option.GROUP)
            .map(label -> Subject.inGroup(scans, "--group", label, true))
            .orElseGet(() -> Subject.all(scans));
    List<String> labels =
        Stream.of(Option.CASE, Option.CONTROL)
            .flatMap(option -> options.get(option).stream())
            .toList();
    for (String label : labels) {
      if (all.stream().noneMatch(subject -> columns.get(0).isAt(subject, label))) {
        throw new InputException(
            "No subject has '%s' in the column '%s', whose groups --case and --control must name."
                .formatted(label, columns.get(0).name()));
      }
    }
    return all.stream()
        .filter(
            subject ->
                labels.isEmpty()
                    || labels.stream().anyMatch(label -> columns.get(0).isAt(subject, label)))
        .toList();
  }

  Hypothesis hypothesis(List<Subject> subjects, Adjustment adjustment, Consumer<String> warn) {
    String upper = Labels.key(options.get(Option.CASE).orElse(""));
    Comparator<String> order =
        Comparator.comparing((String level) -> Labels.key(level).equals(upper))
            .thenComparing(Labels::key);
    List<Covariate> tested =
        columns.stream().map(column -> column.read(subjects).ordered(order)).toList();
    Hypothesis hypothesis =
        switch (tested.size()) {
          case 0 ->
              given == null
                  ? Hypotheses.ofOneSample(adjustment)
                  : given.hypothesis(subjects, adjustment, warn);
          case 1 -> Hypotheses.ofColumn(tested.get(0), adjustment);
          default -> Hypotheses.ofInteraction(tested.get(0), tested.get(1), adjustment);
        };
    if (!hypothesis.model().isEstimable()) {
      throw new InputException(
          "%s cannot be estimated from these %d subjects: it is collinear with the model's other columns (%s), or rests on a single subject. Leave a covariate out."
              .formatted(
                  StringUtils.capitalize(hypothesis.wording().title()),
                  subjects.size(),
                  Subject.name(adjustment.covariates().stream().map(Covariate::name).toList()))
              .replace(" ()", ""));
    }
    if (!hypothesis.model().isSigned()
        && options.value(Option.ALTERNATIVE) != Alternative.TWO_SIDED) {
      options.refuse(hypothesis.wording().title() + ", which has no direction", Option.ALTERNATIVE);
    }
    return hypothesis;
  }
}
