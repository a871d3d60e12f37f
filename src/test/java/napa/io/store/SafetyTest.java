package napa.io.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static napa.io.store.Cohorts.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.io.Storage;
import napa.testing.Cli;
import napa.testing.TestSpark;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Crashes, rivals and withdrawals. */
class SafetyTest {
  @TempDir static Path folder;
  private static Cohorts cohorts;

  private final Path store = cohorts.fresh("");
  private final Storage storage = Storage.of(TestSpark.session());

  @BeforeAll
  static void writeImages() throws Exception {
    cohorts = Cohorts.withImages(folder);
  }

  @Test
  void anAdditionThatStopsAtAnyStepIsWholeOrAbsent() throws IOException {
    for (Path list : List.of(cohorts.volumes(0, 1), cohorts.volumes(0, 3))) {
      Map<String, String> before = content(store);
      List<Path> states = statesDuring("cohort add --subjects", list);
      Map<String, String> after = content(store);

      assertThat(states).map(this::content).containsOnly(before, after);
      for (Path state : states) {
        add(state, list);
        assertThat(content(state)).isEqualTo(after);
        assertTidy(state);
      }
    }
  }

  @Test
  void aRemovalThatStopsAtAnyStepIsFinishedByTheNext() throws IOException {
    add(store, cohorts.volumes(0, 4));
    Map<String, String> before = content(store);
    List<Path> states = statesDuring("cohort remove --subject sub-02");
    Map<String, String> after = content(store);

    assertThat(states).map(this::content).containsOnly(before, after);
    for (Path state : states) {
      Cli.succeed("cohort remove --subject sub-02 --store", state);
      assertThat(content(state)).isEqualTo(after);
      assertThat(tracesOfSubjectTwo(state)).isEmpty();
    }
  }

  @Test
  void anAdditionThatIsKilledLosesNothing() throws Exception {
    add(store, cohorts.volumes(0, 6));
    Map<String, String> before = content(store);
    // Opening a pipe waits for ever, which holds the child in the middle of its batch.
    Path pipe = cohorts.fresh(".nii");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    Path list = cohorts.volumes(0, 11, Cohorts.who(11) + "," + pipe);
    Process child = start("cohort", "add", "--store", store, "--subjects", list);
    try {
      for (int wait = 0; valueFiles(store) < 6 + 4; wait++) {
        assertThat(child.waitFor(100, TimeUnit.MILLISECONDS)).as("ended early").isFalse();
        assertThat(wait).as("tenths of a second without progress").isLessThan(3000);
      }
    } finally {
      child.destroyForcibly();
    }
    assertThat(child.waitFor()).isEqualTo(128 + 9);

    assertThat(content(store)).isEqualTo(before);
    add(store, cohorts.volumes(0, 12));
    assertTidy(store);
    assertThat(content(store)).isEqualTo(contentOfAllTwelve());
  }

  @Test
  void twoAdditionsAtOnceBothTakeEffect() throws Exception {
    List<Path> lists = List.of(cohorts.volumes(0, 8), cohorts.volumes(5, 12));
    together(2, writer -> add(store, lists.get(writer)));

    assertThat(content(store)).isEqualTo(contentOfAllTwelve());
    assertTidy(store);
  }

  @Test
  void ofWritersThatPublishAtTheSameMomentNoneIsLost() throws Exception {
    Snapshots snapshots = Snapshots.at(storage, store.toString());
    for (int round = 0; round < 25; round++) {
      String prefix = round + "-";
      together(
          4,
          writer ->
              snapshots.change(
                  (base, batch) -> Optional.of(base.without(List.of(), Set.of(prefix + writer)))));
    }
    assertThat(snapshots.newest().withdrawn()).hasSize(100);
  }

  /**
   * This file system's rename replaces a file, and each writer dawdles between looking and
   * renaming.
   */
  @Test
  void writersTakeTurnsWhereNoStepIsAtomic() throws IOException {
    Snapshots snapshots = Snapshots.at(storage, WatchedFileSystem.of(store).toString());
    WatchedFileSystem.during(
        (step, name) -> {
          if (step.equals("rename")) {
            LockSupport.parkNanos(300_000_000);
          }
        },
        () ->
            assertThatCode(
                    () ->
                        together(
                            3,
                            writer ->
                                snapshots.change(
                                    (base, batch) ->
                                        Optional.of(
                                            base.without(List.of(), Set.of("s" + writer))))))
                .doesNotThrowAnyException());
    assertThat(snapshots.newest().withdrawn()).hasSize(3);
    assertThat(bytes(store).keySet()).hasSize(3).allMatch(name -> name.startsWith("snapshots"));
  }

  @Test
  void aSlowWriterNeitherUndoesLaterChangesNorKeepsAWithdrawnSubject() throws IOException {
    add(store, cohorts.volumes(0, 1));
    Path list = cohorts.volumes(0, 4);
    AtomicBoolean first = new AtomicBoolean(true);
    WatchedFileSystem.during(
        (step, name) -> {
          if (step.equals("created") && name.endsWith(".draft") && first.getAndSet(false)) {
            add(store, cohorts.volumes(2, 3));
            Cli.succeed("cohort remove --subject sub-02 --store", store);
          }
        },
        () -> add(WatchedFileSystem.of(store), list));

    assertThat(first).isFalse();
    assertThat(content(store)).containsOnlyKeys("sub-00", "sub-01", "sub-03");
    assertThat(tracesOfSubjectTwo(store)).isEmpty();
  }

  @Test
  void aRunIgnoresLaterAdditionsAndFailsOnALaterRemoval() throws IOException {
    add(store, cohorts.volumes(0, 8));
    String expected = cohorts.result("--store", store, "--method bh");
    Path out = cohorts.fresh("");
    Object[] run = {
      "run --method bh --overwrite",
      Cohorts.GROUPS,
      "--store",
      WatchedFileSystem.of(store),
      "--out",
      out
    };
    Path more = cohorts.volumes(8, 12);

    WatchedFileSystem.during(onOpening(() -> add(store, more)), () -> Cli.succeed(run));
    assertThat(content(store)).hasSize(12);
    WatchedFileSystem.during(
        onOpening(() -> Cli.succeed("cohort remove --subject sub-02 --store", store)),
        () -> assertThat(Cli.refusal(run)).contains("removed or replaced while it was being read"));
    assertThat(out.resolve("locations.csv")).hasContent(expected);
  }

  @Test
  void aWithdrawnSubjectLeavesNoByteAndStaysOut() throws IOException {
    add(store, cohorts.volumes(0, 2));
    Path list = cohorts.volumes(0, 8);
    // Every trace that killed writers can leave, all in one store.
    Path littered = cohorts.fresh("");
    for (Path state : statesDuring("cohort add --subjects", list)) {
      FileUtils.copyDirectory(state.toFile(), littered.toFile(), file -> file.length() > 0);
    }
    assertThat(tracesOfSubjectTwo(littered))
        .map(name -> name.substring(name.lastIndexOf('.')))
        .contains(".values", ".draft", ".json");

    Cli.succeed("cohort remove --subject sub-02 --store", littered);
    assertThat(add(littered, list).err()).contains("1 subject that had been removed: sub-02");
    assertThat(tracesOfSubjectTwo(littered)).isEmpty();
    assertThat(content(littered)).hasSize(7);

    Cli.succeed("cohort add --readmit sub-02 --store", littered, "--subjects", list);
    assertThat(content(littered)).isEqualTo(content(store));
    assertThat(add(littered, list).err()).doesNotContain("removed");
  }

  @Test
  void removingASubjectThatNeverArrivedIsRefusedButSweepsItsValues() throws IOException {
    add(store, cohorts.volumes(0, 2));
    Path killed =
        statesDuring("cohort add --subjects", cohorts.volumes(0, 3)).stream()
            .filter(state -> content(state).size() == 2)
            .reduce((earlier, later) -> later)
            .orElseThrow();
    assertThat(tracesOfSubjectTwo(killed)).isNotEmpty();

    assertThat(Cli.refusal("cohort remove --subject sub-01,sub-02 --store", killed))
        .contains("no subject 'sub-02', so nobody was removed");
    assertThat(content(killed)).containsOnlyKeys("sub-00", "sub-01");
    assertThat(tracesOfSubjectTwo(killed)).isEmpty();
  }

  private static Cli add(Object store, Path list) {
    return Cli.succeed("cohort add --store", store, "--subjects", list);
  }

  private static Process start(Object... arguments) throws IOException {
    Stream<Object> java =
        Stream.of(
            Path.of(System.getProperty("java.home"), "bin", "java"),
            "@conf/jvm.options",
            "@conf/embedded.options",
            "-XX:TieredStopAtLevel=1",
            "-Dspark.master=local[2]",
            "-cp",
            System.getProperty("java.class.path"),
            "napa.cli.Main");
    return new ProcessBuilder(
            Stream.concat(java, Stream.of(arguments)).map(Object::toString).toList())
        .redirectOutput(Redirect.DISCARD)
        .redirectError(Redirect.INHERIT)
        .start();
  }

  /** Acts once a run has chosen its snapshot, and before it reads any values. */
  private static WatchedFileSystem.Watcher onOpening(Runnable action) {
    return (step, name) -> {
      if (name.endsWith(".space")) {
        action.run();
      }
    };
  }

  /** Copies of the store as a kill would have left it at each step of a command. */
  private List<Path> statesDuring(Object... command) throws IOException {
    List<Path> states = Collections.synchronizedList(new ArrayList<>());
    Object[] words =
        Stream.concat(Stream.of(command), Stream.of("--store", WatchedFileSystem.of(store)))
            .toArray();
    WatchedFileSystem.during(
        (step, name) -> {
          if (!step.equals("open")) {
            states.add(copyOfStore());
          }
        },
        () -> Cli.succeed(words));
    states.add(copyOfStore());
    return states;
  }

  /**
   * A task may be writing meanwhile, so that its file is caught half written. Claims have lapsed.
   */
  private Path copyOfStore() throws IOException {
    Path copy = cohorts.fresh("");
    for (var file : bytes(store).entrySet()) {
      FileUtils.write(copy.resolve(file.getKey()).toFile(), file.getValue(), ISO_8859_1);
      Files.setLastModifiedTime(
          copy.resolve(file.getKey()), FileTime.fromMillis(System.currentTimeMillis() - 3_600_000));
    }
    return copy;
  }

  /** A hash of each subject's stored bytes, read through the newest snapshot and its checksums. */
  private Map<String, String> content(Path root) {
    Snapshots snapshots = Snapshots.at(storage, root.toString());
    Map<String, String> content = new TreeMap<>();
    try {
      Manifest manifest = snapshots.newest();
      for (StoredScan scan : manifest.scans()) {
        for (StoredFile file : List.of(scan.values().space(), scan.values().file())) {
          byte[] bytes = snapshots.read(file, manifest.number(), "");
          content.merge(scan.subject(), DigestUtils.sha256Hex(bytes), String::concat);
        }
      }
    } catch (IOException e) {
      throw new AssertionError(e);
    }
    return content;
  }

  private Map<String, String> contentOfAllTwelve() throws IOException {
    Path calm = cohorts.fresh("");
    add(calm, cohorts.volumes(0, 12));
    return content(calm);
  }

  /** Nothing is left but a file for each subject, the space and one manifest. */
  private void assertTidy(Path root) throws IOException {
    assertThat(bytes(root).entrySet())
        .filteredOn(file -> file.getKey().startsWith("batches") || !file.getValue().isEmpty())
        .hasSize(content(root).size() + 2);
  }

  private static long valueFiles(Path root) throws IOException {
    return bytes(root).keySet().stream().filter(name -> name.endsWith(".values")).count();
  }

  /** The files that hold the subject's id, or a value that nobody else has. */
  private static List<String> tracesOfSubjectTwo(Path root) throws IOException {
    ByteBuffer value = ByteBuffer.allocate(Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    String telltale = new String(value.putDouble(Cohorts.value(2, 0, 0, 0)).array(), ISO_8859_1);
    return bytes(root).entrySet().stream()
        .filter(file -> file.toString().contains("sub-02") || file.getValue().contains(telltale))
        .map(Map.Entry::getKey)
        .toList();
  }

  private interface Writer {
    Object write(int number) throws IOException;
  }

  private static void together(int count, Writer writer) throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(count);
    CyclicBarrier start = new CyclicBarrier(count);
    List<Callable<Object>> writers =
        IntStream.range(0, count)
            .<Callable<Object>>mapToObj(
                number ->
                    () -> {
                      start.await();
                      return writer.write(number);
                    })
            .toList();
    try {
      for (Future<Object> done : threads.invokeAll(writers)) {
        done.get();
      }
    } finally {
      threads.shutdown();
    }
  }
}
