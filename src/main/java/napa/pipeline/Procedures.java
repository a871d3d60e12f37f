package napa.pipeline;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.geometry.Domain;
import napa.model.Shuffles;
import napa.options.Names;
import napa.options.Option;
import napa.options.Options;
import napa.procedure.Procedure;
import napa.procedure.calibrated.Calibrated;
import napa.procedure.familywise.ClusterMass;
import napa.procedure.familywise.MaxT;
import napa.procedure.familywise.Tfce;
import napa.procedure.published.BenjaminiHochberg;
import napa.procedure.published.Gap;
import napa.procedure.published.GapLaws;
import napa.procedure.published.Laws;
import napa.procedure.published.PublishedNapa;

/** Every procedure that {@code --method} can name. */
public final class Procedures {
  /** The default, and those of the paper. */
  public static final List<Procedure> COMPARED =
      List.of(
          new Calibrated(),
          new PublishedNapa(),
          new Laws(),
          new Gap(),
          new GapLaws(),
          new BenjaminiHochberg());

  public static final List<Procedure> ALL =
      Stream.concat(
              COMPARED.stream(), Stream.<Procedure>of(new Tfce(), new ClusterMass(), new MaxT()))
          .toList();

  private Procedures() {}

  /** The one that the options name, and after it those that it is compared with. */
  public static List<Procedure> chosen(Options options) {
    Procedure first =
        Names.parse(Option.METHOD.flag(), options.value(Option.METHOD), ALL, Procedure::name);
    return Stream.concat(
            Stream.of(first), COMPARED.stream().filter(other -> options.isOn(Option.COMPARE)))
        .distinct()
        .toList();
  }

  /** Refuses one that cannot run on such locations. */
  public static void requireFit(Procedure procedure, Domain domain) {
    procedure
        .objection(domain)
        .ifPresent(
            reason -> {
              throw new InputException("The method %s %s.".formatted(procedure.name(), reason));
            });
  }

  /** The most that any of them needs. */
  public static Shuffles shuffles(List<Procedure> procedures, Options options) {
    return procedures.stream()
        .map(procedure -> procedure.shuffles(options))
        .max(
            Comparator.comparing((Shuffles shuffles) -> !shuffles.equals(Shuffles.NONE))
                .thenComparingInt(Shuffles::wanted))
        .orElse(Shuffles.NONE);
  }

  /** The given options that other procedures use, and none of these. Every run.conf has a seed. */
  public static List<Option<?>> unused(List<Procedure> procedures, Options options) {
    return Option.in(Option.Scope.PROCEDURE).stream()
        .filter(option -> options.has(option) && uses(ALL, option) && !uses(procedures, option))
        .filter(option -> !option.equals(Option.SEED) || options.value(Option.SEED) != 1)
        .toList();
  }

  public static List<String> warningOf(List<Option<?>> unused) {
    return unused.isEmpty()
        ? List.of()
        : List.of(
            "%s had no effect: the chosen method does not use %s."
                .formatted(
                    String.join(" and ", unused.stream().map(Option::flag).toList()),
                    unused.size() == 1 ? "it" : "them"));
  }

  private static boolean uses(List<Procedure> procedures, Option<?> option) {
    return procedures.stream().anyMatch(procedure -> procedure.options().contains(option));
  }
}
