package napa.math;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.List;
import java.util.stream.Stream;
import org.bytedeco.openblas.global.openblas_nolapack;

/**
 * Products of matrices of floats, on OpenBLAS where its library loads, and otherwise in Java. The
 * property {@code napa.blas=java} asks for the latter.
 */
public final class Blas {
  /** The side of the blocks that pass through native memory, which so takes 12 MB a thread. */
  private static final int BLOCK = 1024;

  private static final boolean NATIVE = !"java".equals(System.getProperty("napa.blas")) && loads();

  private static final ThreadLocal<List<FloatBuffer>> BLOCKS =
      ThreadLocal.withInitial(
          () ->
              Stream.generate(
                      () ->
                          ByteBuffer.allocateDirect(BLOCK * BLOCK * Float.BYTES)
                              .order(ByteOrder.nativeOrder())
                              .asFloatBuffer())
                  .limit(3)
                  .toList());

  private Blas() {}

  public static String name() {
    return NATIVE ? "openblas" : "java";
  }

  /** Each matrix is an array of its rows. Only the right one must have any. */
  public static float[][] product(float[][] left, float[][] right) {
    return NATIVE ? natively(left, right) : inJava(left, right);
  }

  static float[][] inJava(float[][] left, float[][] right) {
    float[][] product = new float[left.length][right[0].length];
    // So many rows on the right stay in the processor's cache.
    for (int from = 0; from < right.length; from += 64) {
      for (int i = 0; i < left.length; i++) {
        for (int k = from; k < Math.min(from + 64, right.length); k++) {
          if (left[i][k] != 0) {
            Rows.addScaled(product[i], left[i][k], right[k]);
          }
        }
      }
    }
    return product;
  }

  private static float[][] natively(float[][] left, float[][] right) {
    float[][] product = new float[left.length][right[0].length];
    FloatBuffer a = BLOCKS.get().get(0);
    FloatBuffer b = BLOCKS.get().get(1);
    FloatBuffer c = BLOCKS.get().get(2);
    for (int i = 0; i < left.length; i += BLOCK) {
      int rows = Math.min(BLOCK, left.length - i);
      for (int j = 0; j < right[0].length; j += BLOCK) {
        int columns = Math.min(BLOCK, right[0].length - j);
        for (int k = 0; k < right.length; k += BLOCK) {
          int inner = Math.min(BLOCK, right.length - k);
          for (int r = 0; r < rows; r++) {
            a.put(r * inner, left[i + r], k, inner);
          }
          for (int r = 0; r < inner; r++) {
            b.put(r * columns, right[k + r], j, columns);
          }
          openblas_nolapack.cblas_sgemm(
              openblas_nolapack.CblasRowMajor,
              openblas_nolapack.CblasNoTrans,
              openblas_nolapack.CblasNoTrans,
              rows,
              columns,
              inner,
              1,
              a,
              inner,
              b,
              columns,
              k == 0 ? 0 : 1,
              c,
              columns);
        }
        for (int r = 0; r < rows; r++) {
          c.get(r * columns, product[i + r], j, columns);
        }
      }
    }
    return product;
  }

  /** Spark gives each core a task, so BLAS gets one thread. */
  private static boolean loads() {
    try {
      openblas_nolapack.blas_set_num_threads(1);
      return true;
    } catch (LinkageError absent) {
      return false;
    }
  }
}
