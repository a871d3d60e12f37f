package napa.geometry;

import java.util.Arrays;
import java.util.List;

/** One kernel for each series, so that no sum reaches from one series into another. */
public final class SeparateSeries implements Smoother {
  private final Smoother[] kernels;
  private final List<Span> series;
  private final int[] seriesOf;
  private final int[] firstNodes;

  private SeparateSeries(List<Smoother> kernels, List<Span> series) {
    this.kernels = kernels.toArray(Smoother[]::new);
    this.series = series;
    this.seriesOf = new int[series.get(series.size() - 1).to()];
    this.firstNodes = new int[series.size() + 1];
    for (int s = 0; s < series.size(); s++) {
      Arrays.fill(seriesOf, series.get(s).from(), series.get(s).to(), s);
      firstNodes[s + 1] = firstNodes[s] + kernels.get(s).nodes();
    }
  }

  /** Joins the kernels of consecutive runs of sites, each of which numbers its own from 0. */
  public static Smoother of(List<Span> series, List<Smoother> kernels) {
    return series.size() == 1 ? kernels.get(0) : new SeparateSeries(kernels, series);
  }

  @Override
  public int nodes() {
    return firstNodes[kernels.length];
  }

  @Override
  public void spread(int site, double value, double[] cells, int first, int channels) {
    int s = seriesOf[site];
    kernels[s].spread(within(site), value, cells, first + firstNodes[s] * channels, channels);
  }

  @Override
  public void blur(double[] cells, int first, int channels) {
    for (int s = 0; s < kernels.length; s++) {
      kernels[s].blur(cells, first + firstNodes[s] * channels, channels);
    }
  }

  @Override
  public double read(int site, double[] cells, int first, int channels) {
    int s = seriesOf[site];
    return kernels[s].read(within(site), cells, first + firstNodes[s] * channels, channels);
  }

  @Override
  public double ownWeight(int site) {
    return kernels[seriesOf[site]].ownWeight(within(site));
  }

  @Override
  public Smoother squared() {
    return new SeparateSeries(Arrays.stream(kernels).map(Smoother::squared).toList(), series);
  }

  private int within(int site) {
    return site - series.get(seriesOf[site]).from();
  }
}
