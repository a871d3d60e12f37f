package napa.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BlasTest {
  /** Each side is once longer than a block. */
  @ParameterizedTest
  @CsvSource({"1, 1, 1", "1030, 7, 3", "3, 2100, 5", "4, 9, 1100", "70, 130, 50"})
  void nativeAndJavaProductsAreThoseOfDoubles(int rows, int inner, int columns) {
    Random random = new Random(1);
    double[][] left =
        Stream.generate(() -> random.doubles(inner, -1, 1).toArray())
            .limit(rows)
            .toArray(double[][]::new);
    double[][] right =
        Stream.generate(() -> random.doubles(columns, -1, 1).toArray())
            .limit(inner)
            .toArray(double[][]::new);
    RealMatrix exact =
        MatrixUtils.createRealMatrix(left).multiply(MatrixUtils.createRealMatrix(right));
    for (float[][] product :
        List.of(
            Blas.product(floats(left), floats(right)), Blas.inJava(floats(left), floats(right)))) {
      for (int i = 0; i < rows; i++) {
        assertThat(product[i]).containsExactly(Rows.narrowed(exact.getRow(i)), within(1e-4f));
      }
    }
  }

  private static float[][] floats(double[][] rows) {
    return Stream.of(rows).map(Rows::narrowed).toArray(float[][]::new);
  }
}
