package napa.report;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import napa.geometry.Domain;
import napa.geometry.Network;
import napa.geometry.Regions;
import napa.geometry.Surface;
import napa.geometry.Voxels;
import napa.report.figure.Drawings;
import napa.report.figure.Layer;
import napa.report.figure.NetworkFigures;
import napa.report.figure.RegionFigures;
import napa.report.figure.Slices;
import napa.report.figure.SpatialFigures;
import napa.report.figure.SurfaceFigures;
import napa.report.files.AreaSheets;
import napa.report.files.Sheet;
import napa.report.findings.DiscoverySet;
import napa.report.findings.Findings;

/** The figures, tables and files that one kind of space has in a report. */
interface SpaceView {
  /** The only place in {@code report} that tells the kinds apart. */
  static SpaceView of(Findings findings) {
    Domain domain = findings.domain();
    if (domain instanceof Voxels voxels) {
      return new OfVoxels(findings, voxels);
    }
    if (domain instanceof Surface surface) {
      return () -> new SurfaceFigures(findings, surface);
    }
    if (domain instanceof Network network) {
      return new OfNetwork(findings, network);
    }
    return domain instanceof Regions ? new OfRegions(findings) : () -> new SpatialFigures(findings);
  }

  Drawings drawings();

  /** What the page's viewer shows, if it has one. */
  default Optional<Slices> slices(Layer evidence, List<DiscoverySet> clusters) {
    return Optional.empty();
  }

  /** The page's tables, besides those of clusters and of an atlas's regions. */
  default List<PageTable> tables() {
    return List.of();
  }

  /** Further result files, by name. */
  default Map<String, Sheet<?>> sheets() {
    return Map.of();
  }

  record OfVoxels(Findings findings, Voxels voxels) implements SpaceView {
    @Override
    public Drawings drawings() {
      return new SpatialFigures(findings);
    }

    @Override
    public Optional<Slices> slices(Layer evidence, List<DiscoverySet> clusters) {
      return Optional.of(new Slices(findings, voxels, evidence, clusters));
    }
  }

  record OfNetwork(Findings findings, Network network) implements SpaceView {
    @Override
    public Drawings drawings() {
      return new NetworkFigures(findings, network);
    }

    @Override
    public List<PageTable> tables() {
      return findings.summary().discoveries() == 0
          ? List.of()
          : List.of(
              NamedTables.nodes(findings, network), NamedTables.locations(findings, "Edge", false));
    }

    @Override
    public Map<String, Sheet<?>> sheets() {
      return Map.of("nodes.csv", AreaSheets.nodes(findings, network));
    }
  }

  record OfRegions(Findings findings) implements SpaceView {
    @Override
    public Drawings drawings() {
      return new RegionFigures(findings);
    }

    @Override
    public List<PageTable> tables() {
      return List.of(NamedTables.locations(findings, "Region", true));
    }
  }
}
