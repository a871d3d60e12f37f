package napa.pipeline;

import static napa.options.Option.IMAGES;
import static napa.options.Option.STORE;
import static napa.options.Option.SUBJECTS;
import static napa.options.Option.TABLE;

import napa.error.InputException;
import napa.io.Session;
import napa.io.cohort.CohortSource;
import napa.io.cohort.images.ArrayCohort;
import napa.io.cohort.images.ImageCohort;
import napa.io.cohort.images.MatrixCohort;
import napa.io.store.StoreCohort;
import napa.io.table.TableCohort;
import napa.options.Option;
import napa.options.Options;

/** Chooses the reader for the input options. */
public final class Sources {
  private Sources() {}

  public static CohortSource open(Session session, Options input) {
    input.refuse("anything but a z map as --statistics", Option.AUXILIARY);
    if (input.has(Option.MATRICES) || input.has(TABLE) || ArrayCohort.isAskedFor(input)) {
      input.refuse("anything but volumes and surfaces", Option.RESAMPLE, Option.SMOOTH);
    }
    if (input.has(Option.MATRICES)) {
      return MatrixCohort.open(session, input);
    }
    if (input.get(STORE).isPresent()) {
      input.refuse(
          "a store, which holds no networks or regions",
          Option.COLUMNS,
          Option.EDGES,
          Option.EDGE_SEPARATOR,
          Option.NODES);
      return StoreCohort.open(session, input);
    }
    if (ArrayCohort.isAskedFor(input)) {
      return ArrayCohort.open(session, input);
    }
    if (input.get(TABLE).isPresent()) {
      return TableCohort.open(session, input);
    }
    if (input.get(SUBJECTS).isPresent() || input.get(IMAGES).isPresent()) {
      return ImageCohort.open(session, input);
    }
    throw new InputException("Name a cohort with --subjects, --table or --store.");
  }
}
