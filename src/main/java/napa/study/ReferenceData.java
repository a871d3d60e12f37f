package napa.study;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import napa.io.cohort.CohortSource;
import napa.io.cohort.Input;
import napa.io.cohort.InputOption;
import napa.math.Vectors;
import napa.pipeline.Option;
import napa.pipeline.Options;
import napa.pipeline.Roster;
import napa.pipeline.Workspace;
import napa.space.Sites;
import napa.space.Voxels;
import napa.stage.Shards;

/** The three public groups whose random halves are the real scenarios. See docs/validation.md. */
enum ReferenceData {
  /** The first visits of the patients, at the positions that have no gaps. */
  DTI,
  /** The alcoholic group. */
  EEG,
  /** All images, at every second voxel in x and y, with distances in those steps. */
  FMRI;

  Input input(String folder) {
    return switch (this) {
      case DTI ->
          Input.NONE
              .with(InputOption.TABLE, folder + "/dti/rcst.csv")
              .with(InputOption.SUBJECT_COLUMN, "scan");
      case EEG -> Input.NONE.with(InputOption.TABLE, folder + "/eeg/eeg.csv");
      case FMRI -> Input.NONE.with(InputOption.SUBJECTS, folder + "/fmri/subjects.csv");
    };
  }

  RealCohort read(Workspace workspace, CohortSource source) {
    List<String> visits = this == DTI ? source.attribute("visit") : List.of();
    IntPredicate chosen =
        switch (this) {
          case DTI ->
              scan -> source.scans().get(scan).group().equals("ms") && visits.get(scan).equals("1");
          case EEG -> scan -> source.scans().get(scan).group().equals("alcoholic");
          case FMRI -> scan -> true;
        };
    Shards.Task<Block, Block> prepare =
        switch (this) {
          case DTI -> block -> where(block, i -> block.sites().coordinates()[0][i] >= 13);
          case EEG -> block -> block;
          case FMRI -> thinned((Voxels) source.domain());
        };
    return new RealCohort(
        workspace,
        source,
        Roster.ofScans(source, chosen),
        Options.DEFAULTS.with(Option.MISSING, "drop-location"),
        prepare);
  }

  private static Shards.Task<Block, Block> thinned(Voxels voxels) {
    return block -> {
      int[] locations = block.sites().locations();
      double[][] steps = new double[3][];
      Arrays.setAll(
          steps,
          axis ->
              Vectors.of(
                  locations.length,
                  i ->
                      voxels.grid().index(voxels.offset(locations[i]), axis)
                          / (axis < 2 ? 2.0 : 1)));
      return where(
          new Block(new Sites(locations, steps), block.values()),
          i -> steps[0][i] % 1 == 0 && steps[1][i] % 1 == 0);
    };
  }

  private static Block where(Block block, IntPredicate kept) {
    return block.select(IntStream.range(0, block.sites().size()).filter(kept).toArray());
  }
}
