package napa.io.image;

import static napa.io.image.Samples.STORAGE;
import static napa.io.image.Samples.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.Random;
import napa.error.InputException;
import napa.testing.Python;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReadingTest {
  @TempDir Path folder;

  @Test
  void everyTypeOrderAndContainerReadsAsInNibabel() throws Exception {
    String script =
        """
        import itertools, json, sys, nibabel as nib, numpy as np
        from scipy.spatial.transform import Rotation
        rng, files = np.random.default_rng(3), []
        def note(name):
            image = nib.load(name)
            files.append(dict(file=name, affine=image.affine[:3].tolist(),
                              values=image.get_fdata().ravel("F").tolist()))
        kinds = [(nib.Nifti1Image, "nii"), (nib.Nifti2Image, "nii.gz"), (nib.Nifti1Pair, "img.gz"),
                 (nib.Nifti2Pair, "hdr")]
        types = "u1 i1 u2 i2 u4 i4 u8 i8 f4 f8".split()
        for (kind, ending), order, type in itertools.product(kinds, "<>", types):
            data = (rng.normal(size=(3, 2, 4, 2)).astype(type) if type[0] == "f" else
                    rng.integers(np.iinfo(type).min, np.iinfo(type).max, (3, 2, 4, 2), type))
            affine = np.diag([rng.choice([-2, 2]), 1, 3, 1.0])
            affine[:3] = Rotation.random(random_state=len(files)).as_matrix() @ affine[:3]
            affine[:3, 3] = rng.normal(size=3)
            image = kind(data, None, kind.header_class(endianness=order), dtype=type)
            (image.set_qform if len(files) % 3 else image.set_sform)(affine, 1)
            name = f"{sys.argv[1]}/{len(files)}.{ending}"
            image.to_filename(name)
            note(name)
        for factor, origin in (0.25, (2, 1, 3)), (0, (0, 0, 0)), (2, (90, 1, 1)):
            name = f"{sys.argv[1]}/{len(files)}.hdr"
            header = nib.Spm2AnalyzeHeader(endianness=">")
            header.set_data_shape((3, 2, 4)); header.set_data_dtype("i2"); header.set_zooms((2, 3, 4))
            header["origin"][:3], header["scl_slope"], header["scl_inter"] = origin, factor, 3
            header["glmin"], header["glmax"], header["cal_min"], header["cal_max"] = 2, 10, 1, 5
            open(name, "wb").write(header.binaryblock)
            # The first voxel spells gzip's signature.
            np.arange(0x1f8b, 0x1f8b + 24).astype(">i2").tofile(name[:-3] + "img")
            note(name)
        print(json.dumps(files))
        """;
    ObjectMapper json = new ObjectMapper();
    JsonNode files = json.readTree(Python.run(script, folder));
    assertThat(files).hasSize(83);
    for (JsonNode expected : files) {
      Path file = Path.of(expected.get("file").asText());
      assertThat(Samples.values(file))
          .as("%s", file)
          .containsExactly(json.treeToValue(expected.get("values"), double[].class));
      JsonNode affine = json.readTree(Inspection.json(STORAGE, at(file))).get("affine");
      for (int row = 0; row < 3; row++) {
        double[] entries = json.treeToValue(expected.get("affine").get(row), double[].class);
        assertThat(json.treeToValue(affine.get(row), double[].class))
            .as("%s", file)
            .containsExactly(entries, within(1e-5));
      }
    }
  }

  @Test
  void gzipInSeveralMembersOrWithPaddingReadsAlike() throws IOException {
    double[] values = new Random(1).doubles(30_000).toArray();
    byte[] plain = Samples.nifti(Samples.grid(30, 20, 50), values, NiftiType.FLOAT64);
    int half = plain.length / 2;
    byte[] halves =
        Samples.gzip(Arrays.copyOf(plain, half), Arrays.copyOfRange(plain, half, plain.length));
    byte[] whole = Samples.gzip(plain);
    for (byte[] file : new byte[][] {halves, Arrays.copyOf(whole, whole.length + 512), plain}) {
      assertThat(Samples.values(Files.write(folder.resolve("a.nii.gz"), file))).isEqualTo(values);
    }
  }

  @Test
  void libdeflateInflatesAnOrdinaryFile() throws IOException {
    byte[] plain = new byte[5000];
    new Random(2).nextBytes(plain);
    byte[] file = Samples.gzip(plain);
    assertThat(QuickInflater.takes(file.length)).isTrue();
    try (QuickInflater inflater = QuickInflater.borrow()) {
      inflater.load(new ByteArrayInputStream(file), file.length);
      assertThat(inflater.inflate()).contains(ByteBuffer.wrap(plain));
    }
  }

  @Test
  void giftiMayBeBigEndianAndStoredByColumn() throws IOException {
    ByteBuffer data = ByteBuffer.allocate(12).order(ByteOrder.BIG_ENDIAN);
    data.asShortBuffer().put(new short[] {1, 2, 3, 4, 5, -6});
    String document =
        """
        \uFEFF<GIFTI NumberOfDataArrays="1"><DataArray DataType="NIFTI_TYPE_INT16" Dim0="3" Dim1="2"
          Dimensionality="2" ArrayIndexingOrder="%s" Encoding="Base64Binary" Endian="BigEndian">
        <Data><![CDATA[%s]]></Data></DataArray></GIFTI>
        """;
    String base64 = Base64.getEncoder().encodeToString(data.array());
    Path file = folder.resolve("a.gii");
    Files.writeString(file, document.formatted("ColumnMajorOrder", base64));
    assertThat(Samples.values(file)).containsExactly(1, 2, 3, 4, 5, -6);
    Files.writeString(file, document.formatted("RowMajorOrder", base64));
    assertThat(Samples.values(file)).containsExactly(1, 3, 5, 2, 4, -6);
  }

  @Test
  void giftiReadsNoOtherFile() throws IOException {
    Path other = Files.writeString(folder.resolve("other.txt"), "7");
    Path dtd = Files.writeString(folder.resolve("other.dtd"), "<!ENTITY x \"7\">");
    String document =
        """
        %s<GIFTI NumberOfDataArrays="1"><DataArray DataType="NIFTI_TYPE_FLOAT32" Dim0="2"
          Dimensionality="1" Encoding="%s" ExternalFileName="other.txt">
        <Data>nan %s</Data></DataArray></GIFTI>
        """;
    Path file = folder.resolve("a.gii");
    String external = "<!DOCTYPE GIFTI SYSTEM \"" + dtd.toUri() + "\">";
    String entity = "<!DOCTYPE GIFTI [<!ENTITY x SYSTEM \"" + other.toUri() + "\">]>";
    Files.writeString(file, document.formatted(external, "ASCII", "7"));
    assertThat(Samples.values(file)).containsExactly(Double.NaN, 7);
    for (String text :
        new String[] {
          document.formatted(external, "ASCII", "&x;"),
          document.formatted(entity, "ASCII", "&x;"),
          document.formatted("", "ExternalFileBinary", "")
        }) {
      Files.writeString(file, text);
      assertThatThrownBy(() -> Samples.values(file)).isInstanceOf(InputException.class);
    }
  }
}
