package napa.io.table;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import napa.io.table.layout.Location;
import napa.io.table.layout.LocationColumns;
import napa.io.table.layout.Table;

/** Some cells of one row, fetched to explain why a location has several rows. */
@DefaultSerializer(JavaSerializer.class)
record Excerpt(String place, List<String> cells) implements Serializable {
  /** The first rows that hold a value for the location. */
  static List<Excerpt> at(
      Table table, LocationColumns where, Location location, int[] columns, int limit) {
    int[] touched = IntStream.concat(where.columns(), IntStream.of(columns)).toArray();
    return table.collect(
        touched,
        rows -> {
          List<Excerpt> found = new ArrayList<>();
          while (found.size() < limit && rows.next()) {
            if (where.holds(rows, location)) {
              found.add(
                  new Excerpt(rows.place(), IntStream.of(columns).mapToObj(rows::text).toList()));
            }
          }
          return found.iterator();
        },
        limit);
  }
}
