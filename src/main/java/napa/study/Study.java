package napa.study;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.io.cohort.CohortSource;
import napa.pipeline.Sources;
import napa.pipeline.SparkShards;
import napa.pipeline.Workspace;
import napa.shard.Shards;
import napa.study.Replicates.Worker;

/**
 * Estimates error rate and power in the built-in scenarios.
 *
 * @param chosen names of scenarios and suites, or "all"
 * @param replicates if not given, 200, and 1,000 where there is no signal
 * @param referenceData the folder of the public data that the real scenarios need
 */
public record Study(
    List<String> chosen,
    Optional<Integer> replicates,
    Optional<String> referenceData,
    ReplicatePlan trial) {
  private static final String REAL = "real";

  public Study {
    List<String> known =
        Stream.of(
                Stream.of("all", REAL),
                synthetic().map(Replicable::suite),
                synthetic().map(Replicable::name),
                realNames())
            .flatMap(names -> names)
            .distinct()
            .toList();
    for (String name : chosen) {
      if (!known.contains(name)) {
        throw new InputException(
            "--scenarios names '"
                + name
                + "', but must list some of: "
                + String.join(", ", known)
                + ".");
      }
      boolean real = name.equals(REAL) || realNames().anyMatch(name::equals);
      if (real && referenceData.isEmpty()) {
        throw new InputException("The scenario '" + name + "' needs --reference-data.");
      }
    }
  }

  public List<Estimate> run(Workspace workspace, Progress progress) {
    List<Estimate> estimates = new ArrayList<>();
    ReplicatePlan plan = trial;
    for (Replicable scenario :
        synthetic().filter(one -> includes(one.name(), one.suite())).toList()) {
      estimates.addAll(
          replicate(
              workspace,
              scenario.name(),
              scenario,
              (number, own) -> own.replicate(plan, number),
              progress));
    }
    for (ReferenceData data :
        referenceData.isPresent() ? ReferenceData.values() : new ReferenceData[0]) {
      List<ReferenceData.Parting> partings =
          data.scenarios().stream().filter(parting -> includes(parting.name(), REAL)).toList();
      if (!partings.isEmpty()) {
        try (CohortSource source =
            Sources.open(workspace.session(), data.input(referenceData.orElseThrow()))) {
          RealCohort group = data.read(workspace, source);
          for (ReferenceData.Parting parting : partings) {
            RealCohort cohort = parting.cases() == 0 ? group : group.withCases(parting.cases());
            boolean isNull = parting.isNull();
            estimates.addAll(
                cohort.split(
                    parting.name(),
                    isNull ? 0 : cohort.usualEffectSize(),
                    RealCohort.EXTENT,
                    trial,
                    count(isNull),
                    progress));
          }
        }
      }
    }
    for (String name : CortexScenario.NAMES) {
      if (referenceData.isPresent() && includes(name, REAL)) {
        estimates.addAll(
            replicate(
                workspace,
                name,
                CortexScenario.read(name, workspace.session().storage(), referenceData.get()),
                (number, own) -> own.replicate(plan, number),
                progress));
      }
    }
    return estimates;
  }

  /** Whether the paper's figures are part of this study. */
  public boolean includesPaper() {
    return includes(Scenarios.PAPER, Scenarios.PAPER);
  }

  private static Stream<Replicable> synthetic() {
    return Stream.<List<? extends Replicable>>of(
            Scenarios.all(),
            UnitScenario.all(),
            SeveralTests.all(),
            SeveralMeasures.all(),
            NetworkScenario.all(),
            WideScenario.all())
        .flatMap(List::stream);
  }

  private <T> List<Estimate> replicate(
      Workspace workspace,
      String name,
      T scenario,
      Shards.Numbered<T, List<Scorecard>> one,
      Progress progress) {
    var workers =
        SparkShards.of(
            workspace,
            IntStream.range(0, workspace.cores())
                .mapToObj(number -> new Worker<>(number, scenario))
                .toList());
    return Estimate.of(
        name, Replicates.run(workers, name, count(name.endsWith("null")), one, progress));
  }

  private boolean includes(String name, String suite) {
    return chosen.contains("all") || chosen.contains(suite) || chosen.contains(name);
  }

  private int count(boolean isNull) {
    return replicates.orElse(isNull ? 1000 : 200);
  }

  private static Stream<String> realNames() {
    return Stream.concat(
        Stream.of(ReferenceData.values())
            .flatMap(data -> data.scenarios().stream())
            .map(ReferenceData.Parting::name),
        CortexScenario.NAMES.stream());
  }
}
