package napa.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.mustachejava.DefaultMustacheFactory;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import napa.options.Option;
import napa.report.figure.ClusterPlots;
import napa.report.figure.Drawings;
import napa.report.figure.Figure;
import napa.report.figure.ForestPlot;
import napa.report.figure.Layer;
import napa.report.figure.ModelFigures;
import napa.report.figure.Slices;
import napa.report.findings.Clusters;
import napa.report.findings.DiscoverySet;
import napa.report.findings.Findings;
import napa.report.findings.Gain;
import napa.report.findings.Peak;
import napa.report.findings.Region;
import napa.report.text.Facts;
import napa.report.text.Headline;
import napa.report.text.MethodsParagraph;
import napa.report.text.Words;
import napa.subjects.Participants;

/** {@code report.html}: one file that needs no network. */
final class Page {
  private Page() {}

  /**
   * Takes any name that the test has among others, and whether their overview lies in the folder
   * above.
   */
  static String of(Findings whole, List<DiscoverySet> all, String name, boolean hasOverview) {
    int least = whole.summary().options().value(Option.MIN_CLUSTER_SIZE);
    List<DiscoverySet> clusters = all.stream().filter(cluster -> cluster.size() >= least).toList();
    int hidden = all.size() - clusters.size();
    Findings findings = whole.without(all.subList(clusters.size(), all.size()));
    List<Region> regions = Region.all(findings);
    Layer evidence = Layer.evidence(findings);
    SpaceView view = SpaceView.of(findings);
    Drawings spatial = view.drawings();
    Gain gain = Gain.of(whole);
    MethodsParagraph methods = new MethodsParagraph(findings);
    Slices slices = view.slices(evidence, clusters).orElse(null);
    boolean any = !clusters.isEmpty();
    List<DiscoverySet> main = Clusters.withoutSpecks(clusters);

    Map<String, Object> page = new HashMap<>();
    page.put("style", resource("page.css"));
    page.put("script", resource("page.js") + (slices == null ? "" : resource("viewer.js")));
    page.put("version", Words.version());
    Words words = new Words(findings);
    String contrast =
        findings.summary().participants() != null || words.namesGroups()
            ? words.contrast()
            : "ready-made tests";
    String title =
        !name.isEmpty()
            ? name
            : words.measure().map(measure -> measure + ": ").orElse("") + contrast;
    page.put("title", title);
    page.put(
        "run",
        Reports.folders(
                List.of(
                    !name.isEmpty() ? name : (words.measure("") + " " + words.contrast()).strip()))
            .get(0));
    page.put("overview", hasOverview);
    Headline headline = Headline.of(whole, all);
    page.put("headline", headline);
    page.put("results", headline.paragraph(whole.summary()));
    page.put("warnings", findings.summary().warnings());
    page.put("glance", Facts.atAGlance(whole, all.size(), gain));
    page.put("found", any);
    page.put("named", view.tables());
    if (any && findings.domain().isSpatial()) {
      page.put("peaks", PeakTable.of(findings, Peak.all(findings, clusters), slices));
    }
    if (!all.isEmpty() && findings.hasClusters()) {
      page.put("clusters", AreaTables.clusters(findings, clusters, hidden, slices));
    }
    if (slices == null) {
      page.put("figures", spatial.ofEvidence(evidence, main));
    } else {
      page.put("viewer", slices.viewer());
      page.put("volume", slices.data());
      if (!slices.isFlat()) {
        Figure projections = spatial.ofEvidence(evidence, main).get(0);
        page.put(
            "overviews",
            any || whole.summary().options().has(Option.SLICES)
                ? List.of(slices.montage(), projections)
                : List.of(projections));
      }
    }
    if (any && !regions.isEmpty()) {
      page.put("regions", AreaTables.regions(findings, regions, slices));
    }
    page.put("diagnostics", Diagnostics.of(whole, gain, spatial));
    page.put("subjects", Facts.ofSubjects(findings));
    Participants who = findings.summary().participants();
    if (who != null && findings.hasSubjects()) {
      page.put("cohort", CohortView.of(who, words));
      if (!who.hypothesis().isByGroup()) {
        page.put("matrix", ModelFigures.matrix(who.hypothesis()));
      }
      // A mean over a cluster cannot be adjusted as each of its locations was.
      if (any && !findings.clusterMeans().isEmpty() && !who.hypothesis().model().hasImages()) {
        page.put("scatter", new ClusterPlots(findings, who).draw(main));
        ForestPlot.of(findings, main).ifPresent(forest -> page.put("forest", forest));
      }
    }
    page.put("locations", Facts.ofLocations(findings));
    page.put("methods", methods.paragraph());
    page.put("references", methods.references());
    return render("page", page);
  }

  /** The page in a frame, which keeps its styles and scripts apart from a notebook's. */
  static String framed(String page) {
    return render("frame", Map.of("page", page));
  }

  static String render(String template, Object model) {
    StringWriter out = new StringWriter();
    new DefaultMustacheFactory(name -> new StringReader(resource(name)))
        .compile(template + ".mustache")
        .execute(out, model);
    return out.toString();
  }

  static String resource(String name) {
    try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
