package napa.options;

import static napa.options.Option.Scope.INPUT;
import static napa.options.Option.Scope.INTERNAL;
import static napa.options.Option.Scope.PROCEDURE;
import static napa.options.Option.Scope.RUN;
import static napa.options.Parser.LIST;
import static napa.options.Parser.PATH;
import static napa.options.Parser.POSITIVE;
import static napa.options.Parser.SEED_NUMBER;
import static napa.options.Parser.SHARE;
import static napa.options.Parser.SWITCH;
import static napa.options.Parser.TEXT;
import static napa.options.Parser.choice;
import static napa.options.Parser.count;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import napa.formula.Formula;
import org.jspecify.annotations.Nullable;

/**
 * One option, from whose declaration the command line, run.conf and the Java API all follow. Help
 * has the form "LABEL | text", or for a switch the text alone.
 */
public record Option<T>(
    Scope scope, String name, Parser<T> parser, @Nullable T fallback, String help) {
  /** What an option is about, which decides the commands that take it. */
  public enum Scope {
    /** Where the cohort is, and how its columns are named. */
    INPUT,
    /** Who is analysed, and by which model. */
    MODEL,
    /** What procedures are asked for, in a study too. */
    PROCEDURE,
    /** What only a single run has. */
    RUN,
    /** Set by studies and tests, never by users. */
    INTERNAL
  }

  /** What to do where values are missing, besides leaving a subject out only there. */
  public enum Missing {
    DROP_SUBJECT,
    DROP_LOCATION
  }

  public enum Scale {
    MEAN,
    SD
  }

  public enum AcrossTests {
    CORRECTED,
    SEPARATE
  }

  public enum Distance {
    MESH,
    STRAIGHT
  }

  public static final int MOST_SHUFFLES = 100_000;
  private static final List<Option<?>> ALL = new ArrayList<>();

  public static final Option<String> SUBJECTS =
      declare(
          INPUT,
          "subjects",
          PATH,
          "FILE | One row a subject or scan: subject, group, covariates and, for images, path.");
  public static final Option<String> IMAGES =
      declare(
          INPUT,
          "images",
          PATH,
          "PATTERN | In place of path: a pattern holding {subject}. Or, in row order: one 4-D image, a .txt list of images, or a .npy array of lines or planes.");
  public static final Option<Boolean> STACK_IN_ORDER =
      declare(
          INPUT,
          "stack-in-order",
          SWITCH,
          "The volumes of a 4-D image do follow the rows, so give no warning of their order.");
  public static final Option<String> TABLE =
      declare(
          INPUT,
          "table",
          PATH,
          "FILE | Values in a long or wide table (text, .xlsx or Parquet), or a pattern holding {subject}.");
  public static final Option<String> MATRICES =
      declare(
          INPUT,
          "matrices",
          PATH,
          "PATTERN | A network for each scan: a square matrix as text, .npy, .mat or .pconn.nii, or a list of edges. Or, in row order: one stack, or a .txt list of files.");
  public static final Option<String> STATISTICS =
      declare(
          INPUT,
          "statistics",
          PATH,
          "FILE | Ready-made tests: a z map, or a table of coordinates, p or statistic, and auxiliary.");
  public static final Option<String> AUXILIARY =
      declare(
          INPUT,
          "auxiliary",
          PATH,
          "IMAGE | With a z map as --statistics: a map of the auxiliary statistic.");
  public static final Option<String> STORE = declare(INPUT, "store", PATH, "DIR | A cohort store.");
  public static final Option<String> MASK =
      declare(
          INPUT,
          "mask",
          PATH,
          "FILE | Test only where this image is not zero. With {subject} or another column: each scan's own mask, outside which it is missing.");
  public static final Option<String> RESAMPLE =
      declare(
          INPUT,
          "resample",
          PATH,
          "FILE | Interpolate every image onto the grid of this one. Nothing is registered.");
  public static final Option<Double> SMOOTH =
      declare(
          INPUT,
          "smooth",
          Parser.number(x -> x > 0 && x <= 100, "millimetres above 0, up to 100"),
          "MM | Smooth each scan with a Gaussian of this full width at half maximum, in the volume or along the mesh.");
  public static final Option<String> SURFACE =
      declare(INPUT, "surface", PATH, "FILE | The mesh of per-vertex data; for CIFTI, LEFT,RIGHT.");
  public static final Option<String> SUBJECT_COLUMN =
      declare(
          INPUT,
          "subject-column",
          TEXT,
          "NAME | The column of subject ids, or two names where a table and the subjects file differ.");
  public static final Option<String> GROUP_COLUMN =
      declare(INPUT, "group-column", TEXT, "NAME | The column of group labels.");
  public static final Option<String> VALUE_COLUMN =
      declare(
          INPUT,
          "value-column",
          TEXT,
          "NAME | The column of values in a long table, or a list of them to test each.");
  public static final Option<List<String>> COORDINATES =
      declare(INPUT, "coordinates", LIST, "A,B | The one to three columns of coordinates.");
  public static final Option<List<String>> SERIES =
      declare(
          INPUT,
          "series",
          LIST,
          "A,B | The columns that tell separate series apart, such as tracts.");

  public static final Option<List<String>> SCAN_COLUMNS =
      declare(
          INPUT,
          "scan-columns",
          LIST,
          "A,B | Further columns of a table that tell a subject's scans apart.");

  public static final Option<String> COLUMNS =
      declare(
          INPUT,
          "columns",
          TEXT,
          "GLOB | The columns of a wide table that are regions, such as '*_thickness'.");
  public static final Option<List<String>> EDGES =
      declare(INPUT, "edges", LIST, "A,B | The two columns of nodes in a long table of edges.");
  public static final Option<String> EDGE_SEPARATOR =
      declare(
          INPUT,
          "edge-separator",
          TEXT,
          "TEXT | The columns of a wide table are edges, with this text between their two nodes.");
  public static final Option<String> NODES =
      declare(
          INPUT,
          "nodes",
          PATH,
          "FILE | A row a node: name, and optionally index, network, x, y and z.");
  public static final Option<String> CASE =
      declare(
          Scope.MODEL,
          "case",
          TEXT,
          "LABEL | The first group. Every difference is case minus control.");
  public static final Option<String> CONTROL =
      declare(Scope.MODEL, "control", TEXT, "LABEL | The second group.");
  public static final Option<String> TEST =
      declare(
          Scope.MODEL,
          "test",
          TEXT,
          "TERM | In place of two groups: a slope, any difference among levels, or A:B for an interaction. With --model: a term of it, 1 for the mean, COLUMN[A,B] for level A minus level B, a weighted sum such as 'dx[a] - (dx[b] + dx[c])/2', or a simple effect such as 'group | visit=2'. A list, or all for every term, makes several tests.");
  public static final Option<Formula> MODEL =
      declare(
          Scope.MODEL,
          "model",
          Formula::parse,
          "FORMULA | As in R and lme4, such as 'group * within(age) + sex + (1 | subject)'. Rows that share what stands after the bar are one unit.");
  public static final Option<Double> CORRELATION =
      declare(
          Scope.MODEL,
          "correlation",
          Parser.number(x -> x >= 0 && x < 1, "a number from 0 to below 1"),
          "R | How alike one subject's or family's scans are, in place of the estimate. 0 gives least squares.");
  public static final Option<Map<String, List<String>>> WHERE =
      declare(
          Scope.MODEL,
          "where",
          Parser.CONDITIONS,
          "COLUMN=VALUE | Only these rows. Repeat it for further columns, or for further values of one.");
  public static final Option<Boolean> ONE_SAMPLE =
      declare(Scope.MODEL, "one-sample", SWITCH, "Test whether the mean is 0.");
  public static final Option<String> GROUP =
      declare(
          Scope.MODEL,
          "group",
          TEXT,
          "LABEL | With --test or --one-sample: only this group's subjects.");
  public static final Option<String> DESIGN =
      declare(
          Scope.MODEL,
          "design",
          PATH,
          "FILE | FSL's design.mat, or a plain matrix, with rows in the order of the images.");
  public static final Option<String> CONTRASTS =
      declare(Scope.MODEL, "contrasts", PATH, "FILE | FSL's design.con, or a plain matrix.");
  public static final Option<Integer> CONTRAST =
      declare(
          Scope.MODEL,
          "contrast",
          Parser.NUMBER_OR_ALL,
          "N | Which of the contrasts to test, from 1, or all.");
  public static final Option<String> F_TESTS =
      declare(
          Scope.MODEL,
          "f-tests",
          PATH,
          "FILE | FSL's design.fts, to test several of the contrasts together.");
  public static final Option<Integer> F_TEST =
      declare(
          Scope.MODEL,
          "f-test",
          Parser.NUMBER_OR_ALL,
          "N | Which of the F tests to make, from 1, or all.");
  public static final Option<String> BLOCKS =
      declare(
          Scope.MODEL,
          "blocks",
          PATH,
          "FILE | FSL's design.grp. Ten blocks or more are independent units; within fewer, rows are permuted.");
  public static final Option<List<String>> COVARIATES =
      declare(
          Scope.MODEL,
          "covariates",
          LIST,
          "A,B | Adjust for these columns: numbers, categories, or paths of images. global() is each scan's mean over the mask.");
  public static final Option<List<String>> CATEGORICAL =
      declare(
          Scope.MODEL,
          "categorical",
          LIST,
          "A,B | Covariates whose numbers are codes, such as a numbered site.");
  public static final Option<Map<String, List<String>>> LEVELS =
      declare(
          Scope.MODEL,
          "levels",
          Parser.CONDITIONS,
          "COLUMN=LEVEL | Repeat it to give a column's levels in their order. A difference is the later minus the earlier.");
  public static final Option<String> STRATA =
      declare(
          Scope.MODEL,
          "strata",
          TEXT,
          "COLUMN | Adjust for a site or scanner, and shuffle only within it.");
  public static final Option<Boolean> PAIRED =
      declare(Scope.MODEL, "paired", SWITCH, "Each subject was measured in both groups.");
  public static final Option<String> WEIGHTS =
      declare(
          Scope.MODEL,
          "weights",
          TEXT,
          "noise|COLUMN | Weigh each scan by its own noise, or by a column such as its number of trials. Choose before seeing the result.");
  public static final Option<Missing> MISSING =
      declare(
          Scope.MODEL,
          "missing",
          choice(Missing.values()),
          "RULE | drop-subject or drop-location. By default a subject is left out only where its value is missing.");
  public static final Option<Double> MIN_PRESENT =
      declare(
          Scope.MODEL,
          "min-present",
          Parser.number(x -> x >= 0 && x <= 1, "a share from 0 to 1"),
          0.5,
          "SHARE | The share of each group that needs a value at a location for it to be tested (default 0.5).");
  public static final Option<List<String>> MISSING_CODES =
      declare(
          Scope.MODEL,
          "missing-codes",
          LIST,
          "A,B | More spellings of a missing covariate, such as -9999. none takes every number as it stands.");
  public static final Option<Boolean> ZERO_IS_MISSING =
      declare(Scope.MODEL, "zero-is-missing", SWITCH, "Read every value of exactly 0 as missing.");
  public static final Option<Boolean> ZERO_IS_VALUE =
      declare(
          Scope.MODEL,
          "zero-is-value",
          SWITCH,
          "Keep the zeros that look like failed measurements.");
  public static final Option<Scale> SCALE =
      declare(
          Scope.MODEL,
          "scale",
          choice(Scale.values()),
          "BY | Divide each scan by its own mean or sd over the mask.");
  public static final Option<Double> MASK_THRESHOLD =
      declare(
          Scope.MODEL,
          "mask-threshold",
          Parser.number(Double::isFinite, "a number"),
          "V | Test only where every scan is above this value.");
  public static final Option<List<String>> REGIONS =
      declare(
          Scope.MODEL,
          "regions",
          LIST,
          "A,B | With --atlas: test only within these regions, such as 'Hippocampus_*,Amygdala_L'.");
  public static final Option<Boolean> REGION_MEANS =
      declare(
          Scope.MODEL,
          "region-means",
          SWITCH,
          "With --atlas: test each region's mean, and write the means to region_means.csv.");

  public static final Option<String> METHOD =
      declare(
          RUN,
          "method",
          TEXT,
          "calibrated",
          "NAME | One of {procedures}. The first is the default.");
  public static final Option<Boolean> COMPARE =
      declare(
          RUN,
          "compare",
          SWITCH,
          "Also run the other methods, and report their counts and overlaps.");
  public static final Option<Boolean> PAIRWISE =
      declare(
          RUN,
          "pairwise",
          SWITCH,
          "Beside a test of any difference among levels, test every pair of them.");
  public static final Option<String> FOR_EACH =
      declare(
          RUN,
          "for-each",
          TEXT,
          "COLUMN | Make each test for each value of this column, such as a measure.");
  public static final Option<Boolean> JOINT =
      declare(RUN, "joint", SWITCH, "Also test all measures together.");
  public static final Option<Boolean> CONJUNCTION =
      declare(
          RUN,
          "conjunction",
          SWITCH,
          "With several t tests or measures, also test where all of them hold, in the same direction.");
  public static final Option<AcrossTests> ACROSS_TESTS =
      declare(
          RUN,
          "across-tests",
          choice(AcrossTests.values()),
          AcrossTests.CORRECTED,
          "RULE | corrected (default) holds the error rate over all tests of the run, and separate within each.");
  public static final Option<Integer> MIN_CLUSTER_SIZE =
      declare(
          RUN,
          "min-cluster-size",
          count(1, 1 << 30),
          1,
          "N | Leave smaller clusters out of the report's tables and figures. No discovery changes.");
  public static final Option<String> MEASURE =
      declare(
          RUN,
          "measure",
          TEXT,
          "TEXT | What the values are, such as thickness (mm), for the figures and the methods.");
  public static final Option<String> ATLAS =
      declare(
          RUN,
          "atlas",
          PATH,
          "FILE | Region numbers as an image, .annot, .label.gii or .dlabel.nii, to name the clusters.");
  public static final Option<String> ATLAS_LABELS =
      declare(RUN, "atlas-labels", PATH, "FILE | The names of the atlas's regions.");
  public static final Option<String> DISPLAY_SURFACE =
      declare(
          RUN,
          "display-surface",
          PATH,
          "FILE | An inflated mesh for the figures, given like --surface.");
  public static final Option<String> BACKGROUND =
      declare(
          RUN, "background", PATH, "FILE | An underlay for the report: an image, or sulcal depth.");

  public static final Option<Planes> SLICES =
      declare(
          RUN,
          "slices",
          Planes::parse,
          "AXIS=A,B | The slices of the page's montage in millimetres, such as z=-12,0,12.");
  public static final Option<List<Double>> COLOUR_RANGE =
      declare(
          RUN,
          "colour-range",
          Parser::sizes,
          "LOW,HIGH | The sizes of the statistic at the ends of the colour bar, in either direction.");

  public static final Option<Double> ALPHA =
      declare(PROCEDURE, "alpha", SHARE, 0.05, "A | The error rate to hold (default 0.05).");
  public static final Option<Alternative> ALTERNATIVE =
      declare(
          PROCEDURE,
          "alternative",
          choice(Alternative.values()),
          Alternative.TWO_SIDED,
          "SIDE | two-sided (default), greater or less.");
  public static final Option<Double> MIN_EFFECT =
      declare(
          PROCEDURE,
          "min-effect",
          Parser.number(x -> x >= 0, "a number from 0"),
          0.0,
          "D | Test whether the effect is beyond ±D, in the units of the estimate.");
  public static final Option<Double> MAX_P =
      declare(
          PROCEDURE,
          "max-p",
          Parser.number(x -> x > 0 && x <= 0.5, "a number above 0, up to 0.5"),
          "P | No discovery of the default method has a larger p of its own (default 0.5).");
  public static final Option<Long> SEED =
      declare(PROCEDURE, "seed", SEED_NUMBER, 1L, "N | Seeds everything random (default 1).");
  public static final Option<Integer> PERMUTATIONS =
      declare(
          PROCEDURE,
          "permutations",
          count(0, MOST_SHUFFLES),
          "N | How often to shuffle (default 199 to 1999 by the number of locations, doubled up to 3999 until the result is settled; at least 999 for family-wise methods; more for a small alpha).");
  public static final Option<Double> SPATIAL_BANDWIDTH =
      declare(
          PROCEDURE,
          "spatial-bandwidth",
          POSITIVE,
          "H | How far a neighbourhood reaches, in the units of the coordinates. By default it follows from them.");
  public static final Option<Double> AUXILIARY_BANDWIDTH =
      declare(
          PROCEDURE,
          "auxiliary-bandwidth",
          POSITIVE,
          "H | How alike two auxiliary statistics must be for the method napa to pool them.");
  public static final Option<Double> CLUSTER_P =
      declare(
          PROCEDURE,
          "cluster-p",
          SHARE,
          0.001,
          "P | The p at which cluster-mass forms its clusters (default 0.001).");
  public static final Option<Integer> CONNECTIVITY =
      declare(
          PROCEDURE,
          "connectivity",
          (flag, text) -> Names.parse(flag, text, List.of(6, 18, 26), Object::toString),
          "6|18|26 | A voxel's neighbours in a cluster: across faces (default), also edges, or also corners.");
  public static final Option<Boolean> SKELETON =
      declare(
          PROCEDURE,
          "skeleton",
          SWITCH,
          "The mask is a skeleton, as in TBSS: 26 neighbours, and 1 as TFCE's power of extent.");
  public static final Option<Double> TFCE_EXTENT =
      declare(
          PROCEDURE,
          "tfce-extent",
          Parser.number(x -> x > 0 && x <= 4, "a number above 0, up to 4"),
          "E | TFCE's power of extent (default 0.5 for voxels and edges, and otherwise 1).");
  public static final Option<Double> TFCE_HEIGHT =
      declare(
          PROCEDURE,
          "tfce-height",
          Parser.number(x -> x >= 0 && x <= 8, "a number from 0 to 8"),
          2.0,
          "H | TFCE's power of height (default 2).");
  public static final Option<Double> TAU =
      declare(
          PROCEDURE,
          "tau",
          SHARE,
          "P | The p from which the published methods take a location to have no effect.");
  public static final Option<KernelAccuracy> KERNEL =
      declare(
          PROCEDURE,
          "kernel",
          choice(KernelAccuracy.values()),
          KernelAccuracy.AUTO,
          "KIND | How neighbours are summed: exact, fast by binning them, or auto (default) by their number.");
  public static final Option<Distance> DISTANCE =
      declare(
          PROCEDURE,
          "distance",
          choice(Distance.values()),
          Distance.MESH,
          "KIND | How calibrated measures distance on a surface: mesh (default) or straight.");
  public static final Option<Integer> TILE_SIZE =
      declare(
          PROCEDURE,
          "tile-size",
          count(1, 1 << 24),
          "N | The most locations that a task fits at once. Lower it to save memory; results change only by rounding.");

  public static final Option<Double> BANDWIDTH_FACTOR =
      declare(INTERNAL, "bandwidth-factor", POSITIVE, 1.0, "Multiplies the chosen bandwidths.");
  public static final Option<Boolean> UNGROUPED =
      declare(INTERNAL, "ungrouped", SWITCH, "The subjects need no groups.");
  public static final Option<Boolean> SCANS_APART =
      declare(
          INTERNAL, "scans-apart", SWITCH, "A table's visits and conditions stay separate scans.");
  public static final Option<Integer> PATCH_SIZE =
      declare(INTERNAL, "patch-size", count(1, 1 << 30), "The most locations under one halo.");

  /** In the order of their declarations. */
  public static List<Option<?>> in(Scope... scopes) {
    return ALL.stream().filter(option -> List.of(scopes).contains(option.scope)).toList();
  }

  /** Finds one by its name without dashes, or lists those that there are. */
  public static Option<?> named(String what, String name, Scope... scopes) {
    return Names.parse(what, name, in(scopes), Option::name);
  }

  public String flag() {
    return "--" + name;
  }

  /** Each further value goes on a line of its own, and does not replace the earlier ones. */
  public boolean isRepeatable() {
    return parser.equals(Parser.CONDITIONS);
  }

  public boolean isPath() {
    return parser.equals(PATH);
  }

  private static <T> Option<T> declare(Scope scope, String name, Parser<T> parser, String help) {
    return declare(scope, name, parser, null, help);
  }

  private static <T> Option<T> declare(
      Scope scope, String name, Parser<T> parser, @Nullable T fallback, String help) {
    Option<T> option = new Option<>(scope, name, parser, fallback, help);
    ALL.add(option);
    return option;
  }
}
