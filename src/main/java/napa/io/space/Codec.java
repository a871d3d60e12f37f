package napa.io.space;

import java.io.IOException;
import java.util.Optional;
import napa.error.InputException;
import napa.geometry.Domain;
import napa.geometry.Network;
import napa.geometry.Points;
import napa.geometry.Surface;
import napa.geometry.Voxels;
import napa.io.Storage;
import napa.io.atlas.Anatomy;
import napa.io.image.NiftiType;
import napa.options.Option;
import napa.options.Options;
import napa.options.Planes;
import org.apache.hadoop.fs.Path;

/** The files of one kind of space: its maps, its anatomy, and its place in a store. */
public interface Codec {
  /** Writes a value for each location, as a file that viewers can lay over the input. */
  interface MapWriter {
    /** What lies outside the domain is NaN, or 0 for {@link NiftiType#INT16}. */
    void write(Storage storage, Path folder, String name, double[] byLocation, NiftiType type)
        throws IOException;
  }

  /** The only place in {@code io} that tells the kinds apart. */
  static Codec of(Domain domain) {
    if (domain instanceof Voxels voxels) {
      return new VoxelCodec(voxels);
    }
    if (domain instanceof Surface surface) {
      return new SurfaceCodec(surface);
    }
    if (domain instanceof Points points) {
      return new PointCodec(points);
    }
    if (domain instanceof Network network) {
      return new NetworkCodec(network);
    }
    // Regions have no files of their own.
    return new Codec() {};
  }

  /** None where the table of locations says all that a map could. */
  default Optional<MapWriter> maps() {
    return Optional.empty();
  }

  /** Reads the atlas and the background that the options name. */
  default Anatomy anatomy(Storage storage, Options options) {
    refuseSurfaceOptions(options);
    return Anatomy.NONE;
  }

  /** Refuses slices that the page could not draw. */
  default void requireSlices(Planes planes) {
    throw new InputException("--slices does not apply to anything but volumes.");
  }

  /** A store refuses networks and regions before it asks for this. */
  default StoreCodec stored() {
    throw new IllegalStateException("A store cannot hold such locations.");
  }

  static void refuseSurfaceOptions(Options options) {
    options.refuse("data that lie on no surface", Option.DISPLAY_SURFACE, Option.DISTANCE);
  }

  /** What the options give to tell where the locations of a domain lie. */
  static Anatomy anatomyOf(Domain domain, Storage storage, Options options) {
    if (options.has(Option.ATLAS_LABELS) && !options.has(Option.ATLAS)) {
      throw new InputException("--atlas-labels names the regions of an image. Add it as --atlas.");
    }
    options.get(Option.SLICES).ifPresent(of(domain)::requireSlices);
    return of(domain).anatomy(storage, options);
  }
}
