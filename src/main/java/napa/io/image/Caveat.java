package napa.io.image;

/** A doubt about where an image lies, which does not stop it from being read. */
public enum Caveat {
  FORMS_DISAGREE("The sform and the qform disagree in %s. The sform was used."),
  NO_ORIENTATION(
      "Neither an sform nor a qform is set in %s. The first axis was taken to run from right to"
          + " left; check the sides before you report them."),
  MAT_FILE_IGNORED(
      "A .mat file lies beside %s and was not read, so positions come from the Analyze header."
          + " If it holds SPM's orientation, convert the images to NIfTI first.");

  private final String template;

  Caveat(String template) {
    this.template = template;
  }

  public String warning(String files) {
    return template.formatted(files);
  }
}
