package napa.io.atlas;

import java.io.Serializable;
import java.util.Map;

/**
 * Regions on the analysed grid.
 *
 * @param file the name of the image, without its folder
 * @param regions the number at each offset of the grid; 0 is no region
 */
public record Atlas(String file, int[] regions, Map<Integer, String> names)
    implements Serializable {

  public String name(int region) {
    return region == 0 ? "Unlabelled" : names.getOrDefault(region, "Region " + region);
  }
}
