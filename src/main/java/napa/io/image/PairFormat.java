package napa.io.image;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import napa.error.InputException;
import napa.io.Storage;
import org.apache.hadoop.fs.Path;

/** NIfTI or Analyze 7.5 as a header file and a voxel file, either of which may be gzipped. */
final class PairFormat implements ImageFormat {
  @Override
  public List<String> endings() {
    return List.of(".hdr", ".img");
  }

  @Override
  public List<Path> files(Storage storage, Path path) {
    return List.of(part(storage, path, ".hdr"), part(storage, path, ".img"));
  }

  @Override
  public Image open(Storage storage, Path path) {
    List<Path> files = files(storage, path);
    for (Path file : files) {
      if (!storage.exists(file) && storage.exists(path)) {
        throw new InputException(
            "%s is one half of a pair, and %s does not exist. Keep the two files together."
                .formatted(Storage.display(path), Storage.display(file)));
      }
    }
    NiftiHeader read = Content.open(storage, files.get(0), PairFormat::readHeader);
    NiftiHeader fields = new NiftiHeader(Storage.display(path), read.layout(), read.bytes());
    Header header = header(storage, path, fields);
    Encoding encoding = fields.isNifti() ? fields.encoding() : new AnalyzeHeader(fields).encoding();
    return Content.open(
        storage,
        files.get(1),
        voxels -> new RawImage(header, encoding, voxels, 0, fields.dataStart(0)));
  }

  static Header header(Storage storage, Path path, NiftiHeader fields) {
    if (fields.isNifti()) {
      return fields.header();
    }
    if (fields.layout() != NiftiLayout.ONE) {
      throw Refusals.damaged(fields.file(), "its header lacks the NIfTI signature");
    }
    return new AnalyzeHeader(fields)
        .header(matFile(storage, path).flatMap(mat -> SpmAffine.read(storage, mat)));
  }

  /** The file in which SPM keeps an Analyze image's affine, if there is one. */
  static Optional<Path> matFile(Storage storage, Path path) {
    return Optional.of(sibling(storage, path, ".mat")).filter(storage::exists);
  }

  static NiftiHeader readHeader(Content content) throws IOException {
    try (content) {
      NiftiHeader header = NiftiHeader.read(content);
      content.verify();
      return header;
    }
  }

  /** Prefers the partner that is compressed as the named file is. */
  private static Path part(Storage storage, Path path, String ending) {
    if (Images.endsWith(path, ending)) {
      return path;
    }
    boolean gzipped = Images.name(path).endsWith(".gz");
    Path alike = sibling(storage, path, gzipped ? ending + ".gz" : ending);
    Path unlike = sibling(storage, path, gzipped ? ending : ending + ".gz");
    return storage.exists(alike) || !storage.exists(unlike) ? alike : unlike;
  }

  private static Path sibling(Storage storage, Path path, String ending) {
    String name = path.getName();
    int dot = name.length() - (Images.name(path).endsWith(".gz") ? ".img.gz" : ".img").length();
    boolean capitals = Character.isUpperCase(name.charAt(dot + 1));
    return storage.resolveBeside(
        path, name.substring(0, dot) + (capitals ? ending.toUpperCase(Locale.ROOT) : ending));
  }
}
