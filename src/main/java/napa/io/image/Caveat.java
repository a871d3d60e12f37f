package napa.io.image;

/** A doubt about where an image lies, which does not stop it from being read. */
public enum Caveat {
  FORMS_DISAGREE("The sform and the qform disagree in %s. The sform was used."),
  NO_ORIENTATION(
      "Neither an sform nor a qform is set in %s. The first axis was taken to run from right to"
          + " left; check the sides before you report them."),
  NOT_METRES(
      "The unit is the metre in %s, which makes a voxel over 5 cm wide. The numbers were taken as millimetres.");

  private final String template;

  Caveat(String template) {
    this.template = template;
  }

  public String warning(String files) {
    return template.formatted(files);
  }
}
