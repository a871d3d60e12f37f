package napa.io.store;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static napa.io.store.Cohorts.bytes;
import static napa.io.store.Cohorts.who;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.testing.Cli;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AddingTest {
  @TempDir static Path folder;
  private static Cohorts cohorts;

  private final Path store = cohorts.fresh("");
  private final Path mask = folder.resolve("mask.nii");

  @BeforeAll
  static void writeImages() throws Exception {
    cohorts = Cohorts.withImages(folder);
  }

  @Test
  void volumesInOverlappingBatchesGiveTheResultOfOneRun() throws IOException {
    String again = who(3) + ",again.nii.gz";
    add("--subjects", cohorts.volumes(0, 5), "--mask", mask);
    // This batch begins with the image that is stored turned.
    add("--subjects", cohorts.volumes(4, 12), "--mask", folder.resolve("mask-turned.nii"));
    assertThat(add("--subjects", cohorts.volumes(2, 7, again)).out())
        .contains(
            "0 new, 1 extended, 0 replaced, 4 unchanged. Read 1 scan.", "12 subjects, 13 scans");

    assertThat(cohorts.result("--store", store, "--covariates AGE --tile-size 20"))
        .contains("true")
        .isEqualTo(
            cohorts.result(
                "--subjects",
                cohorts.volumes(0, 12, again),
                "--mask",
                mask,
                "--covariates age --tile-size 20"));
  }

  @Test
  void surfacesInOverlappingBatchesGiveTheResultOfOneRun() throws IOException {
    Path surface = folder.resolve("{hemi}.surf.gii");
    Path masks = folder.resolve("{hemi}.mask.gii");
    for (Path list : new Path[] {cohorts.surfaces(5, 12), cohorts.surfaces(0, 8)}) {
      add("--subjects", list, "--series hemi --surface", surface, "--mask", masks);
    }
    Path all = cohorts.surfaces(0, 12);

    assertThat(cohorts.result("--store", store, "--method bh"))
        .contains("true")
        .isEqualTo(
            cohorts.result(
                "--method bh --subjects",
                all,
                "--series hemi --surface",
                surface,
                "--mask",
                masks));
    assertThat(refusal("--subjects", all, "--series hemi --surface", surface))
        .contains("138 locations, and the input gives 140");
  }

  @Test
  void tablesWithOtherLocationsGiveTheResultOfOneRun() throws IOException {
    add("--table", cohorts.table(0, 6), "--series tract");
    Cli second = add("--table", cohorts.table(4, 12), "--series tract");
    assertThat(second.out()).contains("6 new, 0 extended, 0 replaced, 2 unchanged");
    assertThat(second.err()).contains("1 location that the store lacks, and lacks 9");
    Path all = cohorts.table(0, 12);
    var before = bytes(store);
    add("--table", all, "--series tract");

    assertThat(bytes(store)).isEqualTo(before);
    assertThat(cohorts.result("--store", store, "--method laws"))
        .contains("true")
        .isEqualTo(cohorts.result("--table", all, "--series tract --method laws"));
    Path changed = cohorts.file("subject,group,tract,x,value", Stream.of("sub-01,patient,cst,1,5"));
    assertThat(refusal("--table", changed, "--series tract"))
        .contains("sub-01: the table has other");
    Path apart = cohorts.file("subject,group,tract,x,value", Stream.of("new,patient,ilf,1,5"));
    assertThat(refusal("--table", apart, "--series tract")).contains("shares no location");
    assertThat(refusal("--subjects", cohorts.volumes(0, 1))).contains("the input has volumes");
  }

  @Test
  void aStoreHoldsOneMeasureAndTakesScansWithoutValues() throws IOException {
    Path table = cohorts.file("subject,group,x,fa,md", Stream.of("a,p,1,2,3", "b,p,1,,"));
    assertThat(add("--table", table, "--value-column fa").out()).contains("2 scans");
    assertThat(refusal("--table", table, "--value-column md")).contains("holds 'fa'");
  }

  @Test
  void onlyNewImagesAreOpenedAndRepeatingChangesNothing() throws IOException {
    Object first = WatchedFileSystem.of(cohorts.volumes(0, 9));
    Object all = WatchedFileSystem.of(cohorts.volumes(0, 12));
    add("--subjects", first, "--mask", mask);
    Queue<String> opened = new ConcurrentLinkedQueue<>();
    WatchedFileSystem.Watcher note = (step, name) -> opened.add(name);

    WatchedFileSystem.during(note, () -> add("--subjects", all, "--mask", mask));
    var before = bytes(store);
    WatchedFileSystem.during(note, () -> add("--subjects", all, "--mask", mask, "--replace"));

    assertThat(opened)
        .filteredOn(name -> name.endsWith(".gz"))
        .containsExactlyInAnyOrder("sub-09.nii.gz", "sub-10.nii.gz", "sub-11.nii.gz");
    assertThat(bytes(store)).isEqualTo(before);
  }

  @Test
  void anImageIsKnownByItsValuesWhereverItLies() throws IOException {
    add("--subjects", cohorts.volumes(0, 12));
    Path list = cohorts.file("subject,group,age", IntStream.range(0, 12).mapToObj(Cohorts::who));

    assertThat(add("--subjects", list, "--images", folder.resolve("stack.nii.gz")).out())
        .contains("12 unchanged. Read 12 scans");
    assertThat(add("--subjects", list, "--images", folder.resolve("stack.nii.gz")).out())
        .contains("12 unchanged. Read 0 scans");
  }

  @Test
  void aChangedImageIsRefusedUnlessAskedFor() throws IOException {
    Path image = Files.copy(mask, cohorts.fresh(".nii"));
    Path list = cohorts.volumes(1, 8, who(0) + "," + image);
    add("--subjects", list);
    // The same size and the same time, as a careful copy leaves them.
    FileTime modified = Files.getLastModifiedTime(image);
    Files.copy(folder.resolve("mask-other.nii"), image, REPLACE_EXISTING);
    Files.setLastModifiedTime(image, modified);

    assertThat(refusal("--subjects", list))
        .contains("sub-00: " + image + " has other", "--replace");
    assertThat(add("--subjects", list, "--replace").out()).contains("1 replaced, 7 unchanged");
    assertThat(bytes(store).keySet()).filteredOn(name -> name.endsWith(".values")).hasSize(8);
    assertThat(cohorts.result("--store", store, "--method bh"))
        .isEqualTo(cohorts.result("--subjects", list, "--method bh"));

    Files.delete(image);
    assertThat(add("--subjects", list).err()).contains("images are gone: sub-00");
  }

  @Test
  void gapsInTheSubjectTableAreFilledButItsCellsChangeOnlyOnRequest() throws IOException {
    String image = folder.resolve("sub-00.nii.gz").toString();
    add("--subjects", cohorts.volumes(0, 0, "=a,,30," + image));
    add("--subjects", cohorts.file("subject,group,site,path", Stream.of("=a,p,x," + image)));
    assertThat(list()).isEqualTo("subject,group,age,site,path\n'=a,p,30,x," + image);

    Path other = cohorts.volumes(0, 0, "=a,q,31," + image);
    assertThat(refusal("--subjects", other))
        .contains("group is 'q', but 'p' is stored", "age is '31', but '30' is stored");
    assertThat(add("--subjects", other, "--replace").out()).contains("1 replaced", "Read 0 scans");
    assertThat(list()).contains("'=a,q,31,x,");
  }

  @Test
  void anUnlistedScanStaysUnlessTheListIsToWin() throws IOException {
    add("--subjects", cohorts.volumes(3, 4, who(3) + ",again.nii.gz"));

    assertThat(add("--subjects", cohorts.volumes(3, 4)).err()).contains("not listed, of 1 subject");
    assertThat(list()).contains("again");
    add("--subjects", cohorts.volumes(3, 4), "--replace");
    assertThat(list()).doesNotContain("again");
    assertThat(refusal("--subjects", cohorts.volumes(0, 0, who(3) + ",again.nii.gz")))
        .contains("list its earlier ones too");
  }

  @Test
  void badInputAddsNobody() throws IOException {
    add("--subjects", cohorts.volumes(0, 2), "--mask", mask);

    assertThat(
            refusal(
                "--subjects", cohorts.volumes(2, 4), "--mask", folder.resolve("mask-other.nii")))
        .contains("other voxels in its mask");
    assertThat(refusal("--subjects", cohorts.volumes(0, 0, "x,control,1,shifted.nii")))
        .contains(
            "The grid of the store", "shifted.nii: 6 × 5 × 4 voxels of 2 × 2 × 2 mm, from (5, ");
    assertThat(refusal("--subjects", cohorts.volumes(2, 4, "x,control,1,absent.nii")))
        .contains("1 file is missing");
    assertThat(refusal("--subjects", cohorts.volumes(2, 4, "x,control,1,sub-00.nii.gz")))
        .contains("The same image");
    assertThat(Cli.refusal("cohort add --store", folder, "--subjects", cohorts.volumes(0, 1)))
        .contains("neither a cohort store nor an empty folder");
    assertThat(Cli.refusal("cohort list --store", folder)).contains("is not a cohort store");
    assertThat(Cli.refusal("run --store", store, "--mask", mask, "--out", cohorts.fresh("")))
        .contains("--mask does not apply to --store");
  }

  private Cli add(Object... options) {
    return Cli.succeed(adding(options));
  }

  /** A refusal also leaves every byte as it was. */
  private String refusal(Object... options) throws IOException {
    var before = bytes(store);
    String message = Cli.refusal(adding(options));
    assertThat(bytes(store)).isEqualTo(before);
    return message;
  }

  private Object[] adding(Object... options) {
    return Stream.concat(Stream.of("cohort add --store", store), Stream.of(options)).toArray();
  }

  private String list() {
    return Cli.succeed("cohort list --store", store).out().strip();
  }
}
