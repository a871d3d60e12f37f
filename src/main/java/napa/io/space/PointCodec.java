package napa.io.space;

import static napa.io.space.SpaceFile.field;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import napa.geometry.Points;
import napa.io.Storage;
import napa.io.atlas.Anatomy;
import napa.options.Option;
import napa.options.Options;

/** A table's points can be stored, but have no maps and no anatomy. */
record PointCodec(Points points) implements StoreCodec {
  static final String KIND = "points";

  @Override
  public Anatomy anatomy(Storage storage, Options options) {
    Codec.refuseSurfaceOptions(options);
    options.refuse("a table, only to volumes and surfaces", Option.ATLAS, Option.BACKGROUND);
    return Anatomy.NONE;
  }

  @Override
  public String contents() {
    return "a table with %s coordinate%s and %s"
        .formatted(
            points.dimensions(),
            points.dimensions() == 1 ? "" : "s",
            points.seriesNames().isEmpty() ? "no series" : "series");
  }

  @Override
  public Optional<Fixed> fixed() {
    return Optional.empty();
  }

  @Override
  public void encode(ObjectNode space) {
    space.put("kind", KIND).putPOJO("coordinates", points.coordinates());
    space.putPOJO("series_of", points.seriesOf());
  }

  static Points decode(JsonNode space, List<String> series) throws IOException {
    return new Points(
        field(space, "coordinates", double[][].class),
        field(space, "series_of", int[].class),
        series);
  }
}
