package napa.study;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;
import napa.design.Shuffles;
import napa.error.InputException;
import napa.method.BenjaminiHochberg;
import napa.method.Decision;
import napa.method.Evidence;
import napa.method.Method;
import napa.method.Settings;
import napa.pipeline.Option;
import napa.pipeline.Options;

/** What every replicate of a study is analysed with. */
public record Trial(List<String> methods, Settings settings, int shuffles, long seed)
    implements Serializable {
  static final String ORACLE = "oracle";
  static final String WELCH = "bh-welch";

  /** The methods of {@code run}, BH on Welch's p-values, and the oracle where there is one. */
  static final List<String> METHODS =
      Stream.concat(Stream.of(Method.values()).map(Method::toString), Stream.of(WELCH, ORACLE))
          .toList();

  /** Replicates use the fast kernels unless the options say otherwise. No methods means all. */
  public static Trial of(Options given, List<String> methods) {
    for (String method : methods) {
      if (!METHODS.contains(method)) {
        throw new InputException(
            "--methods names '"
                + method
                + "', but must list some of: "
                + String.join(", ", METHODS)
                + ".");
      }
    }
    Options options =
        given
            .with(Option.COMPARE, "true")
            .with(Option.KERNEL, given.get(Option.KERNEL).orElse("fast"));
    return new Trial(
        methods.isEmpty() ? METHODS : methods,
        options.settings(),
        options.shuffles().wanted(),
        options.seed());
  }

  /** A replicate's seed depends on its scenario and number, not on what else is run, or where. */
  long seed(String scenario, int replicate) {
    long base =
        new SplittableRandom(seed).nextLong() ^ ((long) scenario.hashCode() << Integer.SIZE);
    return new SplittableRandom(base + replicate).nextLong();
  }

  Shuffles shuffles(long replicateSeed) {
    return methods.contains(Method.CALIBRATED.toString())
        ? new Shuffles(shuffles, replicateSeed)
        : Shuffles.NONE;
  }

  /** The chosen methods, but for the oracle, which only a model can supply. */
  Map<String, Function<Evidence, Decision>> procedures() {
    Map<String, Function<Evidence, Decision>> procedures = new LinkedHashMap<>();
    Stream.of(Method.values()).forEach(method -> procedures.put(method.toString(), method::decide));
    procedures.put(WELCH, BenjaminiHochberg::onWelch);
    procedures.keySet().retainAll(methods);
    return procedures;
  }

  Trial without(Method method) {
    return new Trial(
        methods.stream().filter(name -> !name.equals(method.toString())).toList(),
        settings,
        shuffles,
        seed);
  }
}
