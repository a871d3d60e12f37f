package napa.study;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import napa.geometry.Domain;
import napa.geometry.Grid;
import napa.geometry.Points;
import napa.io.cohort.CohortSource;
import napa.io.space.Codec;
import napa.math.Vectors;
import napa.model.Block;
import napa.options.Names;
import napa.options.Option;
import napa.options.Options;
import napa.pipeline.Workspace;
import napa.shard.Shards;
import napa.subjects.Hypothesis;
import napa.subjects.Sample;

/** The public groups whose random splits are the real scenarios. See docs/validation.md. */
enum ReferenceData {
  /** The first visits of the patients, at the positions that have no gaps. */
  DTI,
  /** The alcoholic group. */
  EEG,
  /** All images, at every second voxel in x and y, with distances in those steps. */
  FMRI,
  /** The severe strokes, at the voxels where ten or more of them have a lesion. */
  LESIONS,
  /** The same against their stroke score, with the volume of the lesion as a covariate. */
  LESION_SCORES,
  /** The cord's area at several visits, in the middle of the slices. */
  CORD;

  /**
   * One way to split a group.
   *
   * @param cases the size of the first part, or 0 for half
   */
  record Parting(String name, int cases) {
    boolean isNull() {
      return name.endsWith("null");
    }
  }

  List<Parting> scenarios() {
    Parting planted = new Parting(Names.of(this) + "-planted", 0);
    Parting none = new Parting(Names.of(this) + "-null", 0);
    return switch (this) {
      case DTI, FMRI -> List.of(planted, none);
      case EEG -> List.of(planted, new Parting("eeg-lopsided", 8), none);
      case LESION_SCORES, CORD -> List.of(none);
      case LESIONS -> List.of(none, new Parting("lesions-lopsided-null", 80));
    };
  }

  Options input(String folder) {
    return switch (this) {
      case DTI ->
          Options.DEFAULTS
              .with(Option.TABLE, folder + "/dti/rcst.csv")
              .with(Option.SUBJECT_COLUMN, "scan");
      case EEG -> Options.DEFAULTS.with(Option.TABLE, folder + "/eeg/eeg.csv");
      case CORD ->
          Options.DEFAULTS
              .with(Option.TABLE, folder + "/cord-ageing/cord.csv.gz")
              .with(Option.SUBJECTS, folder + "/cord-ageing/sessions.tsv")
              .with(Option.COORDINATES, "slice")
              .with(Option.VALUE_COLUMN, "area")
              .with(Option.MODEL, "age + (1 | participant_id)");
      case FMRI -> Options.DEFAULTS.with(Option.SUBJECTS, folder + "/fmri/subjects.csv");
      case LESIONS, LESION_SCORES ->
          Options.DEFAULTS
              .with(Option.SUBJECTS, folder + "/lesions/participants.tsv")
              .with(Option.IMAGES, folder + "/lesions/lesions.nii.gz");
    };
  }

  RealCohort read(Workspace workspace, CohortSource source) {
    if (this == CORD) {
      Sample sample = Sample.of(workspace.session().storage(), source, input(""));
      Hypothesis ofAge = sample.hypothesis();
      Shards.Join<Block, Integer, Boolean> middle =
          (block, i) ->
              block.sites().coordinates()[0][i] >= 895 && block.sites().coordinates()[0][i] <= 954;
      return new RealCohort(workspace, source, UnaryOperator.identity(), sample, middle)
          .with(new CordGroups(ofAge.model().units().ofRow(), ofAge.shown().values()));
    }
    List<String> visits = this == DTI ? source.attribute("visit") : List.of();
    IntPredicate chosen =
        switch (this) {
          case DTI ->
              scan -> source.scans().get(scan).group().equals("ms") && visits.get(scan).equals("1");
          case EEG -> scan -> source.scans().get(scan).group().equals("alcoholic");
          case FMRI, CORD -> scan -> true;
          case LESIONS, LESION_SCORES -> scan -> source.scans().get(scan).group().equals("severe");
        };
    Domain domain = this == FMRI ? inSteps(source.domain()) : source.domain();
    Shards.Join<Block, Integer, Boolean> kept =
        switch (this) {
          case DTI -> (block, i) -> block.sites().coordinates()[0][i] >= 13;
          case EEG, CORD -> (block, i) -> true;
          case FMRI ->
              (block, i) ->
                  block.sites().coordinates()[0][i] % 1 == 0
                      && block.sites().coordinates()[1][i] % 1 == 0;
          case LESIONS, LESION_SCORES -> (block, i) -> Arrays.stream(block.column(i)).sum() >= 10;
        };
    return new RealCohort(
        workspace,
        source,
        own -> domain,
        this == LESION_SCORES
            ? Sample.of(
                workspace.session().storage(),
                source,
                Options.DEFAULTS
                    .with(Option.TEST, "nihss")
                    .with(Option.GROUP, "severe")
                    .with(Option.COVARIATES, "lesion_ml")
                    .with(Option.MISSING_CODES, "none"))
            : Sample.ofScans(
                source, Options.DEFAULTS.with(Option.MISSING, "drop-location"), chosen),
        kept);
  }

  private static Domain inSteps(Domain voxels) {
    Grid grid = Codec.of(voxels).stored().grid().orElseThrow();
    double[][] steps = new double[3][];
    Arrays.setAll(
        steps,
        axis ->
            Vectors.of(
                voxels.size(), i -> grid.index(voxels.offset(i), axis) / (axis < 2 ? 2.0 : 1)));
    return Points.of(steps);
  }
}
