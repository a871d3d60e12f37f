package napa.math;

/**
 * Student's two-sided p-value to 0.3%, a hundred times faster than {@link Tails#student}. It serves
 * the shuffles, whose p-values are only counted on levels 9% apart.
 */
public final class StudentTable {
  private static final int CELLS = 256;
  private static final int WIDTH = CELLS + 1;
  private static final double MAX_T = 4;
  private static final double MAX_INVERSE_DF = 0.5;
  private static final float[] P = new float[WIDTH * WIDTH];

  static {
    for (int row = 0; row < WIDTH; row++) {
      for (int column = 0; column < WIDTH; column++) {
        double t = column * MAX_T / CELLS;
        double p = row == 0 ? Tails.normal(t) : Tails.student(t, CELLS / (row * MAX_INVERSE_DF));
        P[row * WIDTH + column] = (float) p;
      }
    }
  }

  private StudentTable() {}

  public static double p(double t, double inverseDf) {
    double across = Math.abs(t) * (CELLS / MAX_T);
    double down = inverseDf * (CELLS / MAX_INVERSE_DF);
    if (!(across < CELLS && down <= CELLS)) {
      return Tails.student(t, 1 / inverseDf);
    }
    int column = (int) across;
    int row = Math.min((int) down, CELLS - 1);
    int at = row * WIDTH + column;
    double upper = P[at] + (across - column) * (P[at + 1] - P[at]);
    double lower = P[at + WIDTH] + (across - column) * (P[at + WIDTH + 1] - P[at + WIDTH]);
    return upper + (down - row) * (lower - upper);
  }
}
