package napa.io.cohort;

import java.util.Locale;

/** The options that say where a cohort is and how its columns are named. */
public enum InputOption {
  SUBJECTS(true),
  IMAGES(true),
  TABLE(true),
  STATISTICS(true),
  STORE(true),
  MASK(true),
  SURFACE(true),
  SUBJECT_COLUMN(false),
  GROUP_COLUMN(false),
  VALUE_COLUMN(false),
  COORDINATES(false),
  SERIES(false);

  private final boolean path;

  InputOption(boolean path) {
    this.path = path;
  }

  public boolean isPath() {
    return path;
  }

  /** The name on the command line, such as {@code --subject-column}. */
  public String flag() {
    return "--" + name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
