package napa.pipeline;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import napa.error.Shortlist;
import napa.geometry.Domain;
import napa.geometry.Incidence;
import napa.io.cohort.MissingZeros;
import napa.io.cohort.Scan;
import napa.io.cohort.ZeroKind;
import napa.math.Vectors;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;

/** The zeros that stand for a measurement that failed, or for a place outside the field of view. */
final class FailedZeros implements MissingZeros {
  private static final int LEAST_BLOCK = 3;

  /** In a network with a larger share of zeros, they are edges that are absent. */
  private static final double SPARSE = 0.01;

  /** With fewer edges in the other scans, a node can have none by chance. */
  private static final int LEAST_DEGREE = 5;

  /** In a table of signed values, so few zeros of a single scan can be its reference electrode. */
  private static final double ONE_CHANNEL = 0.02;

  private final Domain domain;
  private final BitSet far = new BitSet();
  private final BitSet doubtful = new BitSet();

  /** By scan. */
  private final BitSet hasBlock = new BitSet();

  private final BitSet flat = new BitSet();
  private final BitSet isBlank = new BitSet();
  private final Map<Integer, BitSet> lostNodes = new TreeMap<>();
  private final BitSet touched = new BitSet();

  /** Takes the number of the scan in each row of the survey. */
  FailedZeros(ZeroSurvey survey, int[] scans, Domain domain) {
    this.domain = domain;
    boolean sparse =
        domain.incidence().isPresent()
            && new Percentile(25).evaluate(Vectors.of(scans.length, k -> ownZeros(survey, k)))
                > SPARSE * domain.size();
    if (!sparse) {
      findFarAndBlocks(survey, scans);
    }
    domain.incidence().ifPresent(network -> findLostNodes(survey, scans, network));
  }

  @Override
  public boolean includes(int scan, int location) {
    BitSet nodes = lostNodes.get(scan);
    return far.get(location)
        || isBlank.get(scan)
        || (hasBlock.get(scan) && doubtful.get(location))
        || (nodes != null
            && domain
                .incidence()
                .filter(
                    edges ->
                        nodes.get(edges.first()[location]) || nodes.get(edges.second()[location]))
                .isPresent());
  }

  boolean any() {
    return !touched.isEmpty();
  }

  Stream<String> warnings(List<Scan> scans) {
    return Stream.concat(
        Stream.of(scans).filter(all -> any()).map(this::ofMissing),
        flat.stream()
            .mapToObj(
                scan ->
                    "The values of %s are exactly 0 in a small block, as a reference electrode's are, and were kept. If 0 means not measured, add --zero-is-missing."
                        .formatted(scans.get(scan).subject())));
  }

  private String ofMissing(List<Scan> scans) {
    Set<String> ids =
        touched.stream()
            .mapToObj(scan -> scans.get(scan).subject())
            .collect(Collectors.toCollection(TreeSet::new));
    List<String> nodes =
        lostNodes.values().stream()
            .flatMapToInt(BitSet::stream)
            .distinct()
            .mapToObj(node -> domain.incidence().orElseThrow().nodes().get(node).name())
            .toList();
    String where =
        !nodes.isEmpty()
            ? "The nodes that have no edge there are: " + Shortlist.of(nodes)
            : far.isEmpty()
                ? "They lie in blocks, as outside a field of view"
                : String.format(
                    Locale.ROOT,
                    "They lie far from the others' values at %,d of the %s, such as %s",
                    far.cardinality(),
                    domain.noun(),
                    far.stream()
                        .limit(3)
                        .mapToObj(domain::describe)
                        .collect(Collectors.joining("; ")));
    return "Some zeros of %d %s (%s) count as missing. %s. If 0 was really measured, add --zero-is-value."
        .formatted(ids.size(), ids.size() == 1 ? "subject" : "subjects", Shortlist.of(ids), where);
  }

  private static double ownZeros(ZeroSurvey survey, int row) {
    return Arrays.stream(survey.zeros()).mapToDouble(byScan -> byScan[row]).sum();
  }

  private void findFarAndBlocks(ZeroSurvey survey, int[] scans) {
    survey.locations(ZeroKind.FAR).forEach(far::set);
    IntStream.concat(survey.locations(ZeroKind.IN_TAIL), survey.locations(ZeroKind.AMID))
        .forEach(doubtful::set);
    // Rounding gives every scan its share of zeros.
    double usual = new Percentile(25).evaluate(survey.zeros(ZeroKind.AMID));
    for (int k = 0; k < scans.length; k++) {
      double stray = survey.zeros(ZeroKind.FAR)[k] + survey.zeros(ZeroKind.IN_TAIL)[k];
      boolean block =
          stray >= Math.max(LEAST_BLOCK, survey.nonzero()[k] / 1000)
              || survey.zeros(ZeroKind.AMID)[k] >= 10 + 5 * usual;
      hasBlock.set(scans[k], block);
      isBlank.set(scans[k], block && survey.nonzero()[k] == 0);
      touched.set(scans[k], block || survey.zeros(ZeroKind.FAR)[k] > 0);
    }
    int only = ArrayUtils.indexOf(scans, hasBlock.nextSetBit(0));
    if (hasBlock.cardinality() == 1
        && domain.distanceUnit().isEmpty()
        && survey.zeros(ZeroKind.AMID)[only] == ownZeros(survey, only)
        && ownZeros(survey, only) < ONE_CHANNEL * domain.size()) {
      flat.or(hasBlock);
      touched.andNot(hasBlock);
      hasBlock.clear();
    }
  }

  private void findLostNodes(ZeroSurvey survey, int[] scans, Incidence network) {
    int[] possible = network.degrees(Vectors.indices(domain.size()));
    for (int node = 0; node < possible.length; node++) {
      int own = node;
      double[] degrees = Vectors.of(scans.length, k -> survey.degrees()[k][own]);
      double[] others = Arrays.stream(degrees).filter(degree -> degree > 0).toArray();
      boolean connected =
          3 * others.length >= scans.length
              && possible[node] > 2
              && new Percentile(10).evaluate(others) >= Math.min(LEAST_DEGREE, possible[node]);
      for (int k = 0; connected && k < scans.length; k++) {
        if (degrees[k] == 0) {
          lostNodes.computeIfAbsent(scans[k], first -> new BitSet()).set(node);
          touched.set(scans[k]);
        }
      }
    }
  }
}
