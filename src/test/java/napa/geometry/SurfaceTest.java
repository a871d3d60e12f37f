package napa.geometry;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.List;
import org.junit.jupiter.api.Test;

class SurfaceTest {
  @Test
  void edgesOutliveTheirTrianglesAndNeverJoinSeries() {
    Mesh square = new Mesh(new double[12], new int[] {0, 1, 2, 2, 1, 3}, "");
    BitSet withoutFirst = BitSet.valueOf(new long[] {0b1110});
    BitSet withoutThird = BitSet.valueOf(new long[] {0b1011});
    Surface surface =
        new Surface(
            List.of(square, square), List.of(withoutFirst, withoutThird), List.of("lh", "rh"));
    assertThat(surface.triangles()).containsExactly(1, 0, 2);
    assertThat(surface.edges()).containsExactly(0, 1, 0, 2, 1, 2, 3, 4, 4, 5);
  }
}
