package napa.io.atlas;

import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * Regions on the analysed grid.
 *
 * @param file the name of the image, without its folder
 * @param regions the number at each {@link napa.geometry.Domain#atlasIndex}; 0 is no region
 * @param names by series
 */
public record Atlas(String file, int[] regions, List<Map<Integer, String>> names)
    implements Serializable {
  public Atlas(String file, int[] regions, Map<Integer, String> names) {
    this(file, regions, List.of(names));
  }

  public String name(int region) {
    return name(0, region);
  }

  public String name(int series, int region) {
    return region == 0 ? "Unlabelled" : names.get(series).getOrDefault(region, "Region " + region);
  }
}
