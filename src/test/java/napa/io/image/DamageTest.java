package napa.io.image;

import static java.nio.charset.StandardCharsets.UTF_8;
import static napa.io.image.Samples.STORAGE;
import static napa.io.image.Samples.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import napa.error.InputException;
import napa.testing.Python;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A broken file is refused by name: it never hangs, fills the heap or throws anything else. */
class DamageTest {
  @TempDir static Path sound;
  @TempDir Path folder;

  @BeforeAll
  static void writeSoundFiles() throws Exception {
    Python.run(
        """
        import os, sys, nibabel as nib, numpy as np
        from nibabel.gifti import GiftiDataArray, GiftiImage
        os.chdir(sys.argv[1])
        data = np.random.default_rng(1).normal(size=(4, 3, 2, 2)).astype("f4")
        for kind, name in ((nib.Nifti1Image, "one.nii"), (nib.Nifti1Image, "one.nii.gz"),
                           (nib.Nifti2Image, "two.nii"), (nib.MGHImage, "a.mgh"),
                           (nib.MGHImage, "a.mgz"), (nib.Spm2AnalyzeImage, "pair.hdr")):
            image = kind(data, np.eye(4))
            if "nii" in name:
                image.set_qform(np.eye(4), 1)
            image.to_filename(name)
        os.truncate("a.mgh", 284 + data.nbytes)
        for encoding in "ASCII", "B64BIN", "B64GZ":
            arrays = [GiftiDataArray(data[..., t].ravel(), encoding=encoding) for t in (0, 1)]
            open(encoding + ".gii", "wb").write(GiftiImage(darrays=arrays).to_bytes().strip())
        nib.freesurfer.write_geometry("lh.white", np.eye(3), np.array([[0, 1, 2]]))
        """,
        sound);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "one.nii",
        "one.nii.gz",
        "two.nii",
        "a.mgh",
        "a.mgz",
        "pair.hdr",
        "pair.img",
        "ASCII.gii",
        "B64BIN.gii",
        "B64GZ.gii",
        "lh.white"
      })
  void everyCutIsRefusedAndRandomDamageIsReadOrRefused(String name) throws IOException {
    Files.copy(sound.resolve("pair.hdr"), folder.resolve("pair.hdr"));
    Files.copy(sound.resolve("pair.img"), folder.resolve("pair.img"));
    byte[] bytes = Files.readAllBytes(sound.resolve(name));
    Path file = folder.resolve(name);
    assertThat(isRefused(Files.write(file, bytes))).isFalse();
    for (int length = 0; length < bytes.length; length++) {
      Files.write(file, Arrays.copyOf(bytes, length));
      assertThat(isRefused(file)).as("cut at %s", length).isTrue();
    }
    Random random = new Random(5);
    int refused = 0;
    for (int trial = 0; trial < 500; trial++) {
      byte[] damaged = bytes.clone();
      for (int hits = 1 + random.nextInt(6); hits > 0; hits--) {
        damaged[random.nextInt(bytes.length)] = (byte) (trial % 2 == 0 ? random.nextInt() : -1);
      }
      if (isRefused(Files.write(file, damaged))) {
        refused++;
      } else if (name.endsWith("z")) {
        assertThat(Samples.values(file)).isEqualTo(Samples.values(sound.resolve(name)));
      }
    }
    assertThat(refused > 0).isEqualTo(!name.equals("pair.img"));
  }

  @Test
  void aWrongChecksumIsRefused() throws IOException {
    byte[] bytes = Files.readAllBytes(sound.resolve("one.nii.gz"));
    bytes[bytes.length - 8] ^= 1;
    Path file = Files.write(folder.resolve("a.nii.gz"), bytes);
    assertThatThrownBy(() -> Samples.values(file)).hasMessageContaining("a.nii.gz is damaged");
  }

  @Test
  void oversizedHeadersAreRefusedInASmallHeap() throws Exception {
    byte[] noise = new byte[1 << 21];
    new Random(1).nextBytes(noise);
    String gifti =
        "<GIFTI NumberOfDataArrays='1'><DataArray DataType='NIFTI_TYPE_FLOAT32' Dim0='%s'"
            + " Dimensionality='1' Encoding='GZipBase64Binary'><Data>";
    byte[][] endless = new byte[600][];
    Arrays.fill(endless, Samples.gzip("A".repeat(1 << 20).getBytes(UTF_8)));
    endless[0] = Samples.gzip(gifti.formatted(5).getBytes(UTF_8));
    ByteBuffer bomb = ByteBuffer.allocate(1 << 20);
    Arrays.stream(endless).forEach(bomb::put);
    List<Path> files =
        List.of(
            Files.write(folder.resolve("limit.nii"), header(32767)),
            Files.write(folder.resolve("short.nii"), header(700)),
            Files.write(folder.resolve("short.nii.gz"), Samples.gzip(header(700))),
            Files.write(folder.resolve("heap.nii.gz"), Samples.gzip(header(700), noise)),
            Files.write(folder.resolve("cut.nii.gz"), Samples.gzip(header(300), noise)),
            Files.writeString(
                folder.resolve("long.gii"), gifti.formatted(500_000_000) + "</Data></DataArray>"),
            Files.write(
                folder.resolve("endless.gii.gz"), Arrays.copyOf(bomb.array(), bomb.position())));
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx512m", "-cp", System.getProperty("java.class.path")));
    command.add(DamageTest.class.getName());
    files.forEach(file -> command.add(file.toString()));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    assertThat(output)
        .contains(
            "limit.nii has the shape 32767 × 32767 × 32767, beyond the limit",
            "short.nii is truncated: the header promises",
            "short.nii.gz is truncated: the header promises",
            "heap.nii.gz needs 1308 MB",
            "cut.nii.gz is truncated",
            "long.gii needs 1907 MB",
            "endless.gii.gz needs");
  }

  /** Prints why each file is refused. */
  public static void main(String[] files) throws IOException {
    for (String file : files) {
      try {
        Inspection.json(STORAGE, STORAGE.resolve(file));
      } catch (InputException e) {
        System.out.write((e.getMessage() + "\n").getBytes(UTF_8));
      }
    }
    System.out.flush();
  }

  /** A file of one voxel that claims to be a cube. */
  private static byte[] header(int extent) throws IOException {
    byte[] file = Samples.nifti(Samples.grid(1, 1, 1), new double[1], NiftiType.FLOAT32);
    ByteBuffer fields = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
    NiftiLayout.ONE.putExtents(fields, 3, extent, extent, extent);
    return file;
  }

  private boolean isRefused(Path file) {
    try {
      if (file.endsWith("lh.white")) {
        Meshes.read(STORAGE, at(file));
      } else {
        Inspection.json(STORAGE, at(file));
        Samples.values(file);
      }
      return false;
    } catch (InputException e) {
      assertThat(e.getMessage()).startsWith(folder.toString());
      return true;
    }
  }
}
