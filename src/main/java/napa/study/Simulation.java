package napa.study;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import napa.math.Vectors;
import napa.model.Block;
import napa.options.Option;
import napa.options.Options;
import napa.procedure.TestProblem;
import napa.procedure.published.OddsRule;
import napa.shard.Column;
import napa.shard.ListShards;
import napa.shard.Shards;
import napa.shard.Tile;

/** One replicate of a synthetic scenario, drawn and analysed inside a task. */
record Simulation(Population population, TestProblem problem) {

  static Simulation of(Recipe model, long seed, ReplicatePlan trial) {
    Population population = new Population(model, seed);
    double[][] values =
        IntStream.range(0, population.isCase.length)
            .mapToObj(population::values)
            .toArray(double[][]::new);
    var tiles = new ListShards<>(List.of(new Block(population.sites, values)), 1);
    return new Simulation(
        population,
        trial.ask(
            population.domain,
            tiles,
            population.design(),
            model.linear() == null || model.linear() == LinearDraw.Kind.PAIRS_ADJUSTED,
            seed));
  }

  static List<Scorecard> replicate(Scenario scenario, ReplicatePlan trial, int number) {
    long seed = trial.seed(scenario.name(), number);
    Options options = trial.options().with(scenario.options());
    Simulation simulation = of(scenario.model(), seed, new ReplicatePlan(trial.methods(), options));
    var procedures = trial.rules();
    if (trial.methods().contains(ReplicatePlan.ORACLE) && hasOracle(scenario)) {
      procedures.put(ReplicatePlan.ORACLE, problem -> simulation.oracle());
    }
    double least = options.value(Option.MIN_EFFECT);
    double[] beyond =
        Arrays.stream(simulation.population.truth())
            .map(effect -> Math.abs(effect) > least ? effect : 0)
            .toArray();
    return Scorecard.of(simulation.problem, procedures, Scorecard.Truth.of(beyond));
  }

  /** The true posterior is known for the paper's own model. */
  private static boolean hasOracle(Scenario scenario) {
    Recipe model = scenario.model();
    return !scenario.isNull()
        && model.signal() instanceof Signal.Mixture mixture
        && !mixture.mixedSigns()
        && model.linear() == null
        && model.noise().isPlain()
        && model.complication() == Recipe.Complication.NONE;
  }

  Shards<Tile> oracle() {
    Recipe model = population.model;
    Signal.Mixture mixture = (Signal.Mixture) model.signal();
    double[] chance = mixture.prior().over(population.domain);
    double[] first = model.noise().first().over(population.domain);
    double[] second = model.noise().second().over(population.domain);
    return OddsRule.oracle(
        problem,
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
