package napa.io.image;

import java.io.IOException;
import java.util.List;
import napa.io.Storage;
import org.apache.hadoop.fs.Path;

/** NIfTI-1 and NIfTI-2 in a single file. */
final class NiftiFormat implements ImageFormat {
  /** The bytes after the header that say whether extensions follow. */
  static final int EXTENSION_FLAG = 4;

  @Override
  public List<String> endings() {
    return List.of(".nii");
  }

  @Override
  public Image open(Storage storage, Path path) {
    return Content.open(storage, path, NiftiFormat::read);
  }

  /** Inflates no more than is asked for. */
  static Image peek(Storage storage, Path path) {
    return Content.open(storage, path, false, NiftiFormat::read);
  }

  private static Image read(Content content) throws IOException {
    NiftiHeader nifti = NiftiHeader.read(content);
    if (!nifti.isNifti()) {
      throw Refusals.damaged(content.file(), "its header lacks the NIfTI signature");
    }
    if (nifti.isCifti()) {
      return CiftiReader.read(nifti, content);
    }
    int size = nifti.layout().size;
    return new RawImage(
        nifti.header(), nifti.encoding(), content, size, nifti.dataStart(size + EXTENSION_FLAG));
  }
}
