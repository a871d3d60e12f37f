package napa.study;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.geometry.Domain;
import napa.model.Block;
import napa.model.Model;
import napa.model.Shuffles;
import napa.options.Option;
import napa.options.Options;
import napa.pipeline.Procedures;
import napa.procedure.Procedure;
import napa.procedure.TestProblem;
import napa.procedure.calibrated.Calibrated;
import napa.procedure.published.BenjaminiHochberg;
import napa.shard.Shards;
import napa.shard.Tile;

/** What every replicate of a study is analysed with. */
public record ReplicatePlan(List<String> methods, Options options) implements Serializable {
  static final String ORACLE = "oracle";
  static final String WELCH = "bh-welch";

  /** Stands for the bound on true discoveries in the clusters of the default method. */
  static final String AT_LEAST = "at-least";

  /** The methods of {@code run}, BH on Welch's p-values, and the oracle where there is one. */
  static final List<String> METHODS =
      Stream.concat(names(Procedures.ALL).stream(), Stream.of(AT_LEAST)).toList();

  /**
   * Replicates use the fast kernels unless the options say otherwise. No methods means the usual.
   */
  public static ReplicatePlan of(Options given, List<String> methods) {
    methods.stream()
        .filter(method -> !METHODS.contains(method))
        .findFirst()
        .ifPresent(
            method -> {
              throw new InputException(
                  "--methods names '%s', but must list some of: %s."
                      .formatted(method, String.join(", ", METHODS)));
            });
    return new ReplicatePlan(
        methods.isEmpty() ? names(Procedures.COMPARED) : methods,
        Options.DEFAULTS.with(Option.KERNEL, "fast").with(given));
  }

  public List<Procedure> procedures() {
    return Procedures.ALL.stream()
        .filter(
            procedure ->
                methods.contains(procedure.name())
                    || (procedure instanceof Calibrated && methods.contains(AT_LEAST)))
        .toList();
  }

  public double alpha() {
    return options.value(Option.ALPHA);
  }

  /** A replicate's seed depends on its scenario and number, not on what else is run, or where. */
  long seed(String scenario, int replicate) {
    long base =
        new SplittableRandom(options.value(Option.SEED)).nextLong()
            ^ ((long) scenario.hashCode() << Integer.SIZE);
    return new SplittableRandom(base + replicate).nextLong();
  }

  int shuffles() {
    return Procedures.shuffles(procedures(), options).wanted();
  }

  TestProblem ask(Domain domain, Shards<Block> values, Model model, boolean byGroup, long seed) {
    boolean needed = !Procedures.shuffles(procedures(), options).equals(Shuffles.NONE);
    return ask(
        domain, values, model, byGroup, needed ? new Shuffles(shuffles(), seed) : Shuffles.NONE);
  }

  TestProblem ask(
      Domain domain, Shards<Block> values, Model model, boolean byGroup, Shuffles shuffles) {
    return TestProblem.of(
        domain, values, TestProblem.modelFitter(model, byGroup, options), options, shuffles);
  }

  /** The chosen methods, but for the oracle, which only a simulation can supply. */
  Map<String, Function<TestProblem, Shards<Tile>>> rules() {
    Map<String, Function<TestProblem, Shards<Tile>>> rules = new LinkedHashMap<>();
    procedures()
        .forEach(
            procedure -> rules.put(procedure.name(), problem -> procedure.decide(problem).tiles()));
    if (methods.contains(AT_LEAST)) {
      rules.put(AT_LEAST, problem -> new Calibrated().decide(problem).tiles());
    }
    if (methods.contains(WELCH)) {
      rules.put(WELCH, BenjaminiHochberg::onWelch);
    }
    return rules;
  }

  /** Without the usual methods that cannot run on such locations. A chosen one is refused. */
  ReplicatePlan on(Domain domain) {
    if (!methods.equals(names(Procedures.COMPARED))) {
      procedures().forEach(procedure -> Procedures.requireFit(procedure, domain));
    }
    List<String> unfit =
        procedures().stream()
            .filter(procedure -> procedure.objection(domain).isPresent())
            .map(Procedure::name)
            .toList();
    return new ReplicatePlan(
        methods.stream().filter(method -> !unfit.contains(method)).toList(), options);
  }

  /** Without the default method, unless the user has chosen the methods. */
  ReplicatePlan ofThePaper() {
    return methods.equals(names(Procedures.COMPARED))
        ? new ReplicatePlan(methods.subList(1, methods.size()), options)
        : this;
  }

  private static List<String> names(List<Procedure> procedures) {
    return Stream.concat(procedures.stream().map(Procedure::name), Stream.of(WELCH, ORACLE))
        .toList();
  }
}
