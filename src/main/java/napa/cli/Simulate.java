package napa.cli;

import java.util.List;
import napa.error.InputException;
import napa.options.Option;
import napa.options.Parser;
import napa.pipeline.Workspace;
import napa.study.SyntheticCohort;

/** Writes a synthetic cohort with its truth. */
final class Simulate implements Command {
  private enum Format {
    IMAGES,
    TABLE
  }

  @Override
  public String name() {
    return "simulate";
  }

  @Override
  public List<String> options() {
    return List.of("scenario", "format", "group-size", "voxel-size", "seed", "out", "overwrite");
  }

  @Override
  public void run(Arguments arguments, Console console) {
    SyntheticCohort cohort = cohort(arguments);
    Format format =
        arguments
            .get("format", Parser.choice(Format.values()))
            .orElse(cohort.dimensions() == 3 ? Format.IMAGES : Format.TABLE);
    Output out = Output.check(arguments, console);
    console.progress("Writing the cohort");
    String input;
    if (format == Format.IMAGES) {
      try (Workspace workspace = new Workspace(console.session(), console::progress)) {
        out.write(this, arguments, folder -> cohort.writeImages(workspace, out.storage(), folder));
      }
      input = "--subjects subjects.csv --mask mask.nii.gz";
    } else {
      out.write(this, arguments, folder -> cohort.writeTable(out.storage(), folder));
      input = "--table values.csv --subjects subjects.csv";
    }
    console.print(
        "Cohort: "
            + out
            + "\nAnalyse it, in that folder, with: napa run "
            + input
            + " --case patient --control control --out DIR");
  }

  private static SyntheticCohort cohort(Arguments arguments) {
    String scenario = arguments.get("scenario").orElse("brain");
    long seed = arguments.options().value(Option.SEED);
    if (scenario.equals("brain")) {
      double mm =
          arguments
              .get("voxel-size", Parser.number(x -> x >= 0.5 && x <= 20, "from 0.5 to 20 mm"))
              .orElse(4.0);
      return SyntheticCohort.brain(mm, arguments.count("group-size", 30, 3, 500_000), 3, seed);
    }
    if (arguments.get("voxel-size").isPresent()) {
      throw new InputException("--voxel-size applies only to --scenario brain.");
    }
    return SyntheticCohort.of(scenario, arguments.count("group-size", 0, 3, 500_000), seed);
  }
}
