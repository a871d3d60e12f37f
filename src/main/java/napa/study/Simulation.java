package napa.study;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import napa.design.Block;
import napa.design.Measurement;
import napa.design.Shuffles;
import napa.math.Vectors;
import napa.method.Decision;
import napa.method.Evidence;
import napa.method.OddsRule;
import napa.method.Settings;
import napa.method.Tuning;
import napa.resample.LocationStatistics;
import napa.stage.Column;
import napa.stage.ListShards;

/** One replicate of a synthetic scenario, drawn and analysed inside a task. */
record Simulation(Population population, Evidence evidence) {

  static Simulation of(Model model, long seed, Shuffles shuffles, Settings settings) {
    Population population = new Population(model, seed);
    double[][] values =
        IntStream.range(0, population.isCase.length)
            .mapToObj(population::values)
            .toArray(double[][]::new);
    var tiles = new ListShards<>(List.of(new Block(population.sites, values)), 1);
    var statistics =
        LocationStatistics.of(
            population.domain, tiles, new Measurement(population.design(), false));
    return new Simulation(population, new Evidence(statistics, settings.with(shuffles)));
  }

  static List<Score> replicate(Scenario scenario, Trial trial, int number) {
    long seed = trial.seed(scenario.name(), number);
    Settings given = trial.settings();
    Map<Tuning, Double> tuning = new HashMap<>(given.tuning());
    tuning.put(Tuning.BANDWIDTH_FACTOR, scenario.bandwidthFactor());
    var settings =
        new Settings(
            given.alpha(),
            given.alternative(),
            given.kernel(),
            tuning,
            given.patchSize(),
            given.shuffles());
    Simulation simulation = of(scenario.model(), seed, trial.shuffles(seed), settings);
    var procedures = trial.procedures();
    if (trial.methods().contains(Trial.ORACLE) && hasOracle(scenario)) {
      procedures.put(Trial.ORACLE, evidence -> simulation.oracle());
    }
    return Score.of(simulation.evidence, procedures, Score.Truth.of(simulation.population.truth()));
  }

  /** The true posterior is known for the paper's own model. */
  private static boolean hasOracle(Scenario scenario) {
    Model model = scenario.model();
    return !scenario.isNull()
        && model.signal() instanceof Signal.Mixture mixture
        && !mixture.mixedSigns()
        && model.noise().isPlain()
        && model.complication() == Model.Complication.NONE;
  }

  Decision oracle() {
    Model model = population.model;
    Signal.Mixture mixture = (Signal.Mixture) model.signal();
    double[] chance = mixture.prior().over(population.domain);
    double[] first = model.noise().first().over(population.domain);
    double[] second = model.noise().second().over(population.domain);
    return OddsRule.oracle(
        evidence,
        tile ->
            Vectors.of(
                tile.size(),
                row -> {
                  int i = tile.sites().locations()[row];
                  return mixture.posterior(
                      chance[i],
                      tile.get(Column.AUXILIARY)[row],
                      first[i] * first[i] / model.cases(),
                      second[i] * second[i] / model.controls());
                }));
  }
}
