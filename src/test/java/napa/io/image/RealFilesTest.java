package napa.io.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import napa.error.InputException;
import napa.io.Storage;
import napa.testing.Needs;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** The test files of three other readers, against nibabel's reading of them. */
class RealFilesTest {
  private static final Storage STORAGE = new Storage(new Configuration());
  private static final ObjectMapper JSON = new ObjectMapper();

  @TestFactory
  Stream<DynamicTest> readAsInNibabelOrAreRefusedByName() throws IOException {
    List<String> lines = Files.readAllLines(Needs.shared("data/formats/expected.tsv"));
    String[] names = lines.get(0).split("\t", -1);
    return lines.stream()
        .skip(1)
        .map(
            line -> {
              String[] cells = line.split("\t", -1);
              Map<String, String> row = new HashMap<>();
              for (int i = 0; i < cells.length; i++) {
                row.put(names[i], cells[i]);
              }
              return dynamicTest(cells[0], () -> check(row));
            });
  }

  private static void check(Map<String, String> row) throws IOException {
    String[] name = row.get("file").split("#", -1);
    Path path = STORAGE.resolve(Needs.shared("data/formats/" + name[0]).toString());
    if (row.get("format").startsWith("Cifti")) {
      refused(path, "kind of CIFTI");
    } else if (row.get("dtype").matches("complex.*|RGB.*")) {
      refused(path, "holds " + row.get("dtype").replaceAll("\\d", ""));
    } else if (row.get("note").contains("header only")) {
      refused(path, "one half of a pair");
      checkLoneHeader(path, row);
    } else if (name[0].endsWith("/tiny.mgh")) {
      // Its flag of −1 says that it has no geometry, which nibabel reads all the same.
      row.put("affine", "-1,0,0,1.5,0,0,1,-1.5,0,-1,0,1.5");
      checkImage(path, row);
    } else if (name.length > 1) {
      checkArray(path, Integer.parseInt(name[1]), row);
    } else {
      checkImage(path, row);
    }
  }

  private static void checkLoneHeader(Path path, Map<String, String> row) {
    NiftiHeader fields = Content.open(STORAGE, path, PairFormat::readHeader);
    Header header = PairFormat.header(STORAGE, path, fields);
    assertThat(header.shape()).containsExactly(integers(row.get("shape")));
    checkAffine(header.affine(), row);
    Encoding encoding = fields.isNifti() ? fields.encoding() : new AnalyzeHeader(fields).encoding();
    assertThat(encoding.slope()).isEqualTo(Double.parseDouble(row.get("slope")));
  }

  private static void checkImage(Path path, Map<String, String> row) throws IOException {
    JsonNode json = JSON.readTree(Inspection.json(STORAGE, path));
    int[] shape = JSON.treeToValue(json.get("shape"), int[].class);
    assertThat(shape).containsExactly(integers(row.get("shape")));
    checkAffine(JSON.treeToValue(json.get("affine"), double[][].class), row);
    if (row.get("sum_finite").equals("NA")) {
      // nibabel does not pair a plain header with gzipped voxels; these are those of minimal.nii.
      assertThat(json.get("sum").asDouble()).isEqualTo(1290240);
      return;
    }
    checkTotals(json, row);
    int[] index = integers(row.get("index"));
    int offset = 0;
    for (int axis = index.length - 1; axis >= 0; axis--) {
      offset = offset * shape[axis] + index[axis];
    }
    try (Image image = Images.open(STORAGE, path)) {
      Frame frame = image.next();
      for (; offset >= frame.size(); offset -= frame.size()) {
        frame = image.next();
      }
      assertThat(frame.get(offset)).isEqualTo(Double.parseDouble(row.get("value_at_index")));
    }
  }

  private static void checkArray(Path path, int number, Map<String, String> row)
      throws IOException {
    checkTotals(JSON.readTree(Inspection.json(STORAGE, path)).get("arrays").get(number), row);
    try (GiftiReader reader = Content.open(STORAGE, path, GiftiReader::new)) {
      GiftiArray array = Stream.generate(reader::next).limit(number + 1).toList().get(number);
      // nibabel drops the extents of 1 from an array in ASCII.
      assertThat(withoutOnes(array.shape())).isEqualTo(withoutOnes(integers(row.get("shape"))));
      int[] index = Arrays.copyOf(integers(row.get("index")), 2);
      assertThat(array.column(index[1]).get(index[0]))
          .isEqualTo(Double.parseDouble(row.get("value_at_index")));
    }
  }

  private static void checkTotals(JsonNode json, Map<String, String> row) {
    double sum = Double.parseDouble(row.get("sum_finite"));
    assertThat(json.get("missing").asText()).isEqualTo(row.get("nan_count"));
    assertThat(json.get("sum").asDouble()).isCloseTo(sum, within(1e-12 * Math.abs(sum)));
  }

  private static void checkAffine(double[][] affine, Map<String, String> row) {
    double[] expected =
        Arrays.stream(row.get("affine").split(",")).mapToDouble(Double::parseDouble).toArray();
    assertThat(Arrays.stream(affine).flatMapToDouble(Arrays::stream).toArray())
        .containsExactly(expected, within(1e-9));
  }

  private static void refused(Path path, String cause) {
    assertThatThrownBy(() -> Inspection.json(STORAGE, path))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(path.getName(), cause);
  }

  private static int[] integers(String text) {
    return Arrays.stream(text.split("[x,]")).mapToInt(Integer::parseInt).toArray();
  }

  private static int[] withoutOnes(int[] shape) {
    return Arrays.stream(shape).filter(extent -> extent != 1).toArray();
  }
}
