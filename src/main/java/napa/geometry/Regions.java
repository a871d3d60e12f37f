package napa.geometry;

import java.util.List;

/** Named locations without neighbours, such as the parcels of an atlas. */
public record Regions(List<String> names) implements Domain.Named, Neighbours {
  @Override
  public int size() {
    return names.size();
  }

  @Override
  public String noun() {
    return "regions";
  }

  @Override
  public List<String> labelColumns() {
    return List.of("region");
  }

  @Override
  public String label(int location, int column) {
    return names.get(location);
  }

  @Override
  public String describe(int location) {
    return names.get(location);
  }

  @Override
  public boolean hasNeighbours() {
    return false;
  }

  @Override
  public Neighbours neighbours(int connectivity) {
    return this;
  }

  @Override
  public String rule() {
    return "nothing, since regions have no neighbours";
  }

  @Override
  public void link(int[] locations, Links links) {}
}
