package napa.io.image;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.MissingResourceException;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import napa.error.InputException;
import napa.geometry.BrainModels;
import napa.io.Xml;
import napa.math.Vectors;

/** Reads CIFTI-2: NIfTI-2 whose extension says in XML what the rows and columns of a matrix are. */
final class CiftiReader {
  private static final int EXTENSION_CODE = 32;

  private final String file;
  private final boolean connectome;
  private final List<BrainModels.Model> models = new ArrayList<>();
  private final List<String> parcels = new ArrayList<>();
  private final List<Map<Integer, String>> labels = new ArrayList<>();
  private int[] shape = {};
  private double[] affine = {};

  private CiftiReader(String file, boolean connectome) {
    this.connectome = connectome;
    this.file = file;
  }

  /** Each map, or each point in time, is a frame. They are interleaved, so all are read at once. */
  static Image read(NiftiHeader nifti, Content content) throws IOException {
    try (content) {
      String file = content.file();
      long[] extents = nifti.extents();
      int consumed = nifti.layout().size + NiftiFormat.EXTENSION_FLAG;
      long start = nifti.dataStart(consumed);
      if (extents.length != 6) {
        throw unsupported(file);
      }
      Header header = Header.ofVertices(file, extents[5], extents[4], Contents.NONE);
      content.require(start + (double) extents[4] * extents[5] * nifti.encoding().type().bytes);
      content.skip(NiftiFormat.EXTENSION_FLAG);
      CiftiReader reader = new CiftiReader(file, false);
      reader.parse(xml(file, content.next(start - consumed).order(nifti.bytes().order())));
      BrainModels columns = reader.checked(header);
      Frame all =
          new Frame(
                  content.next(extents[4] * extents[5] * nifti.encoding().type().bytes),
                  nifti.encoding())
              .copy();
      content.verify();
      return new HeldImage(
          Header.ofVertices(
              file, extents[5], extents[4], new Contents("", columns, reader.labels, false)),
          frame -> extents[4] == 1 ? all : all.strided(frame, header.frameCount()));
    }
  }

  /** A matrix of parcels by parcels, as one frame. */
  static Image readConnectome(NiftiHeader nifti, Content content) throws IOException {
    String file = content.file();
    long[] extents = nifti.extents();
    if (!nifti.isCifti() || extents.length != 6 || extents[4] != extents[5]) {
      throw new InputException(
          file
              + " is no square CIFTI matrix of parcels. Make one with wb_command -cifti-correlation from a .ptseries.nii.");
    }
    int consumed = nifti.layout().size + NiftiFormat.EXTENSION_FLAG;
    long start = nifti.dataStart(consumed);
    content.require((double) start);
    content.skip(NiftiFormat.EXTENSION_FLAG);
    CiftiReader reader = new CiftiReader(file, true);
    reader.parse(xml(file, content.next(start - consumed).order(nifti.bytes().order())));
    List<String> parcels = reader.parcels;
    int count = Limits.shape(file, extents)[4];
    // Rows and columns share one list of parcels, or have one each.
    if (parcels.size() < count
        || !parcels
            .subList(0, count)
            .equals(parcels.subList(parcels.size() - count, parcels.size()))) {
      throw new InputException(
          file + " has other parcels in its rows than in its columns, so it is no network.");
    }
    var contents =
        new Contents(
            "",
            new BrainModels(List.of(), new int[0], new double[0], parcels.subList(0, count)),
            List.of(),
            false);
    return new RawImage(
        Header.ofVertices(file, (long) count * count, 1, contents),
        nifti.encoding(),
        content,
        start,
        start);
  }

  private static String xml(String file, ByteBuffer extensions) {
    for (int at = 0; at + 8 <= extensions.limit(); at += extensions.getInt(at)) {
      int size = extensions.getInt(at);
      if (size < 8 || size > extensions.limit() - at) {
        break;
      }
      if (extensions.getInt(at + 4) == EXTENSION_CODE) {
        byte[] text = new byte[size - 8];
        extensions.get(at + 8, text);
        return new String(text, UTF_8).trim();
      }
    }
    throw Refusals.damaged(file, "it is marked as CIFTI, but has no description of its columns");
  }

  private void parse(String text) {
    try {
      XMLStreamReader xml = Xml.reader(new StringReader(text));
      while (xml.hasNext()) {
        if (xml.next() == XMLStreamReader.START_ELEMENT) {
          element(xml);
        }
      }
    } catch (XMLStreamException
        | MissingResourceException
        | NumberFormatException
        | IndexOutOfBoundsException e) {
      throw Refusals.damaged(file, "the XML that describes its columns is malformed");
    }
  }

  private void element(XMLStreamReader xml) throws XMLStreamException {
    UnaryOperator<String> attribute =
        name -> Objects.toString(xml.getAttributeValue(null, name), "").strip();
    switch (xml.getLocalName()) {
      case "CIFTI" -> {
        if (!attribute.apply("Version").startsWith("2")) {
          throw unsupported(file);
        }
      }
      case "MatrixIndicesMap" -> {
        boolean ofBrain =
            attribute.apply("IndicesMapToDataType").matches(".*(BRAIN_MODELS|PARCELS)");
        if (!connectome
            && !attribute.apply("AppliesToMatrixDimension").equals(ofBrain ? "1" : "0")) {
          throw unsupported(file);
        }
      }
      case "LabelTable" -> labels.add(new HashMap<>());
      case "Label" ->
          labels
              .get(labels.size() - 1)
              .put(Integer.valueOf(attribute.apply("Key")), xml.getElementText().strip());
      case "Parcel" -> parcels.add(attribute.apply("Name"));
      case "Volume" -> shape = integers(attribute.apply("VolumeDimensions"));
      case "TransformationMatrixVoxelIndicesIJKtoXYZ" -> {
        double scale = Math.pow(10, 3 + Integer.parseInt(attribute.apply("MeterExponent")));
        double[] entries =
            Stream.of(xml.getElementText().strip().split("\\s+"))
                .mapToDouble(Double::parseDouble)
                .toArray();
        affine = Vectors.of(16, k -> entries[k] * (k < 12 ? scale : 1));
      }
      case "BrainModel" -> {
        String structure = attribute.apply("BrainStructure").replace("CIFTI_STRUCTURE_", "");
        int offset = Integer.parseInt(attribute.apply("IndexOffset"));
        int vertices =
            attribute.apply("ModelType").endsWith("SURFACE")
                ? Integer.parseInt(attribute.apply("SurfaceNumberOfVertices"))
                : 0;
        xml.nextTag();
        models.add(
            new BrainModels.Model(structure, offset, vertices, integers(xml.getElementText())));
      }
      default -> {}
    }
  }

  private BrainModels checked(Header header) {
    models.sort(Comparator.comparingInt(BrainModels.Model::offset));
    BrainModels columns = new BrainModels(models, shape, affine, parcels);
    boolean sound =
        columns.size() == header.frameSize()
            && (models.isEmpty() || parcels.isEmpty())
            && (labels.size() <= 1 || labels.size() == header.frameCount())
            && (shape.length == 0 || (shape.length == 3 && affine.length == 16));
    int offset = 0;
    for (BrainModels.Model model : models) {
      int[] indices = model.indices();
      int[] limits = model.vertexCount() > 0 ? new int[] {model.vertexCount()} : shape;
      sound =
          sound
              && model.offset() == offset
              && model.structure().matches("\\w+")
              && limits.length > 0
              && indices.length % limits.length == 0;
      for (int k = 0; sound && k < indices.length; k++) {
        sound = indices[k] < limits[k % limits.length];
      }
      offset += model.size();
    }
    if (!sound) {
      throw Refusals.damaged(file, "the description of its columns does not fit its matrix");
    }
    Limits.shape(file, Arrays.stream(shape).asLongStream().toArray());
    return columns;
  }

  /** Between spaces or commas. Every subject's file has some 150,000 of them. */
  private static int[] integers(String text) {
    IntStream.Builder numbers = IntStream.builder();
    for (int from = 0, to = 0; to <= text.length(); to++) {
      if (to == text.length() || text.charAt(to) <= ' ' || text.charAt(to) == ',') {
        if (to > from) {
          numbers.add(Integer.parseInt(text, from, to, 10));
        }
        from = to + 1;
      } else if (text.charAt(to) == '-') {
        throw new NumberFormatException();
      }
    }
    return numbers.build().toArray();
  }

  private static InputException unsupported(String file) {
    return new InputException(
        file
            + " is a kind of CIFTI file that is not read. Give CIFTI-2 with maps or a series over the brain: dscalar, dtseries, dlabel, pscalar or ptseries. A pconn file goes to --matrices.");
  }
}
