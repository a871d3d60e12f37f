package napa.study;

import java.util.List;
import napa.geometry.Locations;
import napa.geometry.Voxels;
import napa.math.Vectors;
import napa.model.Block;
import napa.shard.ListShards;
import napa.shard.Shards;

/** A plane small enough for several tests a replicate, with smooth noise and one disc of effect. */
record SmallField(Voxels plane, Locations sites, Blur blur, double[] disc) {
  static SmallField make() {
    Voxels plane = SyntheticSpace.lattice(24, 24).voxels();
    Locations sites = Locations.of(plane, Vectors.indices(plane.size()));
    return new SmallField(
        plane,
        sites,
        new Blur(sites, Scenarios.SMOOTH),
        Field.constant(0).withBall(1, 5, 10, 12, 1).over(plane));
  }

  Shards<Block> tiles(double[][] values) {
    return new ListShards<>(List.of(new Block(sites, values)), 1);
  }

  Scorecard.Truth truth(boolean affected) {
    return Scorecard.Truth.of(affected ? disc : new double[disc.length]);
  }
}
