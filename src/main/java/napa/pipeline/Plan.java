package napa.pipeline;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import napa.error.InputException;
import napa.geometry.Regions;
import napa.io.Storage;
import napa.io.atlas.Anatomy;
import napa.io.cohort.CohortSource;
import napa.io.space.Codec;
import napa.math.Numerals;
import napa.model.Shuffles;
import napa.options.Option;
import napa.options.Options;
import napa.procedure.Correction;
import napa.procedure.TestProblem;
import napa.subjects.NamedTest;
import napa.subjects.Sample;

/**
 * The tests of a run. Whatever can be refused before a value is read has been refused.
 *
 * @param count how many there are, the joint ones included
 */
record Plan(
    Options options,
    List<Measure> measures,
    int count,
    Shuffles shuffles,
    TestProblem.Run run,
    long startNanos) {

  /**
   * One measure and its tests, which share each reading of its values.
   *
   * @param name empty where the run has only one
   * @param tests the name of each, which is empty for two groups, a mean or pairs
   */
  record Measure(
      String name, CohortSource source, Anatomy anatomy, List<String> tests, List<Sample> samples) {
    List<Measure> inGroupsOf(int size) {
      return IntStream.iterate(0, from -> from < tests.size(), from -> from + size)
          .mapToObj(
              from -> {
                int to = Math.min(tests.size(), from + size);
                return new Measure(
                    name, source, anatomy, tests.subList(from, to), samples.subList(from, to));
              })
          .toList();
    }
  }

  static Plan of(Workspace workspace, Measures opener, Options options, boolean several) {
    Storage storage = workspace.session().storage();
    ProcedureRunner procedures = ProcedureRunner.of(options);
    List<Measures.Opened> opened =
        workspace.onDriver(
            "open",
            "Opening the cohort",
            () ->
                opener.open(
                    options.without(Option.JOINT, Option.CONJUNCTION, Option.ACROSS_TESTS)));
    opened.forEach(measure -> procedures.requireFit(measure.source().domain()));
    if (options.isOn(Option.REGION_MEANS)) {
      procedures.requireFit(new Regions(List.of()));
    }
    // The measures of one table's rows share their source.
    Map<CohortSource, Anatomy> anatomies = new HashMap<>();
    Function<CohortSource, Anatomy> anatomy =
        source ->
            anatomies.computeIfAbsent(
                source, first -> Codec.anatomyOf(source.domain(), storage, options));
    List<Measure> measures =
        workspace.onDriver(
            "open",
            "Choosing the subjects",
            () ->
                opened.stream()
                    .map(one -> measure(storage, one, anatomy.apply(one.source()), opened.size()))
                    .toList());

    int count =
        measures.stream().mapToInt(measure -> measure.tests.size()).sum()
            + CombinedTests.jointCount(options, measures);
    CombinedTests.requireConjoinable(options, measures);
    if (measures.size() > 1 && options.has(Option.MASK_THRESHOLD)) {
      options.refuse(
          "measures that --mask-threshold gives different masks. Give one --mask",
          Option.JOINT,
          Option.CONJUNCTION);
    }
    if (count > 1 && !several) {
      throw new InputException(
          "These options ask for %d tests. Call runAll in place of run.".formatted(count));
    }
    int together = options.value(Option.ACROSS_TESTS) == Option.AcrossTests.SEPARATE ? 1 : count;
    Shuffles shuffles =
        together == 1
            ? procedures.shuffles()
            : Correction.shuffles(procedures.shuffles(), count, options.value(Option.ALPHA));
    for (Measure measure : measures) {
      int wanted = shuffles.forLocations(measure.source.domain().size()).wanted();
      measure.samples.forEach(
          sample ->
              MemoryBudget.forShuffles(wanted, sample.size(), Runtime.getRuntime().maxMemory()));
    }
    return new Plan(
        options,
        measures,
        count,
        shuffles,
        new TestProblem.Run(together, workspace::tell),
        System.nanoTime());
  }

  private static Measure measure(
      Storage storage, Measures.Opened opened, Anatomy anatomy, int measures) {
    List<NamedTest> tests = NamedTest.all(storage, opened.source(), opened.options());
    NamedTest.requireFew(measures * tests.size());
    List<Sample> samples = new ArrayList<>();
    for (NamedTest test : tests) {
      Sample sample = Sample.of(storage, opened.source(), test.options());
      // This refuses a model that cannot be fitted.
      FirstPass.fitter(sample, sample.hypothesis());
      samples.add(sample);
    }
    return new Measure(
        opened.name(),
        opened.source(),
        anatomy,
        tests.stream().map(NamedTest::name).toList(),
        samples);
  }

  /** Whether tests are made from the scores of others. */
  boolean combines() {
    return options.isOn(Option.JOINT) || options.isOn(Option.CONJUNCTION);
  }

  /** What the procedures start from: the fits, with the map of every shuffle if they need those. */
  List<TestProblem> problems(Workspace workspace, FittedTests fitted) {
    List<TestProblem> observed =
        fitted.tests().stream()
            .map(
                test ->
                    new TestProblem(
                        test.statistics().requireTested(),
                        test.setting().specification().options(),
                        shuffles.forLocations(test.statistics().tested().size()),
                        run))
            .toList();
    return shuffles.equals(Shuffles.NONE)
        ? observed
        : workspace.stage(
            "statistics",
            "Testing again with shuffled labels",
            () -> TestProblem.shuffled(observed, fitted.tiles()));
  }

  /** Takes how many tests are done. */
  void announce(int done, FittedTests.Test next) {
    if (count > 1) {
      double seconds = (System.nanoTime() - startNanos) / 1e9 * (count - done) / done;
      run.progress()
          .accept(
              "Test %d of %d: %s%s"
                  .formatted(
                      done + 1,
                      count,
                      (next.measure() + " " + next.name()).strip(),
                      done == 0 ? "" : " (about " + Numerals.duration(seconds) + " left)"));
    }
  }
}
