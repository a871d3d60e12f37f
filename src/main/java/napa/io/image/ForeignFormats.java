package napa.io.image;

import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.io.Storage;
import org.apache.hadoop.fs.Path;

/** The formats of images that napa knows, but does not read. */
public final class ForeignFormats {
  private record Format(String name, String converter) {}

  private static final Format AFNI =
      new Format("AFNI's BRIK", "3dAFNItoNIFTI -prefix OUT.nii.gz IN");
  private static final Format MRTRIX = new Format("MRtrix's", "mrconvert IN OUT.nii.gz");
  private static final Format NRRD = new Format("the NRRD", "c3d IN -o OUT.nii.gz");
  private static final Map<String, Format> BY_ENDING =
      Map.of(
          ".head",
          AFNI,
          ".brik",
          AFNI,
          ".mif",
          MRTRIX,
          ".mih",
          MRTRIX,
          ".nrrd",
          NRRD,
          ".nhdr",
          NRRD,
          ".mnc",
          new Format("the MINC", "mnc2nii IN OUT.nii"));

  private ForeignFormats() {}

  /** Names the format of such a file, and the command that converts it. */
  public static Optional<InputException> refusal(Path path) {
    return BY_ENDING.keySet().stream()
        .filter(ending -> Images.endsWith(path, ending))
        .findFirst()
        .map(BY_ENDING::get)
        .map(
            format ->
                new InputException(
                    "%s is in %s format, which napa does not read. Convert each image with: %s"
                        .formatted(Storage.display(path), format.name(), format.converter())));
  }

  /** MRtrix lists fixels along the first axis, and keeps their places in an index beside them. */
  public static void refuseFixels(Storage storage, Path path, Header header) {
    if (header.shape()[0] == header.frameSize()
        && Stream.of("index", "directions")
            .allMatch(
                name ->
                    Stream.of(".nii", ".nii.gz", ".mif")
                        .anyMatch(
                            ending ->
                                storage.exists(storage.resolveBeside(path, name + ending))))) {
      throw new InputException(
          "%s lies in an MRtrix fixel folder: it is a list of fixels, without their places or neighbours. Make a volume of each subject's, as with: fixel2voxel IN mean OUT.nii.gz"
              .formatted(header.file()));
    }
  }
}
