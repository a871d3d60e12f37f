package napa.io.image;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The side of the brain that a surface, or a file of values on one, belongs to. */
public enum Hemisphere {
  LEFT("Left", "lh", "L"),
  RIGHT("Right", "rh", "R");

  private final String word;
  private final Pattern inName;

  Hemisphere(String word, String freeSurfer, String bids) {
    this.word = word;
    this.inName = Pattern.compile("(^|\\.)" + freeSurfer + "\\.|(^|_)hemi-" + bids + "[_.]");
  }

  /**
   * By GIFTI's name for the structure or, without one, by a file's name that shows just one side.
   */
  public static Optional<Hemisphere> of(String structure, String file) {
    String name = file.substring(file.lastIndexOf('/') + 1);
    List<Hemisphere> sides =
        Stream.of(values())
            .filter(
                side ->
                    structure.isEmpty()
                        ? side.inName.matcher(name).find()
                        : structure.toLowerCase(Locale.ROOT).endsWith(side.toString()))
            .toList();
    return sides.size() == 1 ? Optional.of(sides.get(0)) : Optional.empty();
  }

  /** The structure that a file names, or else the cortex that its name implies, or nothing. */
  public static String structure(String named, String file) {
    return named.isEmpty() ? of("", file).map(side -> "Cortex" + side.word).orElse("") : named;
  }

  @Override
  public String toString() {
    return word.toLowerCase(Locale.ROOT);
  }
}
