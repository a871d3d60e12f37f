package napa.pipeline;

import static napa.io.cohort.InputOption.IMAGES;
import static napa.io.cohort.InputOption.STORE;
import static napa.io.cohort.InputOption.SUBJECTS;
import static napa.io.cohort.InputOption.TABLE;

import napa.error.InputException;
import napa.io.Session;
import napa.io.cohort.CohortSource;
import napa.io.cohort.Input;
import napa.io.cohort.images.ImageCohort;
import napa.io.store.StoreCohort;
import napa.io.table.TableCohort;

/** Chooses the reader for the input options. */
public final class Sources {
  private Sources() {}

  public static CohortSource open(Session session, Input input) {
    if (input.get(STORE).isPresent()) {
      return StoreCohort.open(session, input);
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
