package napa.report.text;

import java.util.List;
import java.util.Map;

/** The works that a methods paragraph can name. */
public final class References {
  private static final Map<String, String> WORKS =
      Map.ofEntries(
          Map.entry(
              "Andreella et al.",
              "Andreella, A., Hemerik, J., Finos, L., Weeda, W. and Goeman, J. (2023). Permutation-based true discovery proportions for functional magnetic resonance imaging cluster analysis. Statistics in Medicine, 42(14), 2311–2340."),
          Map.entry(
              "Bell and McCaffrey",
              "Bell, R. M. and McCaffrey, D. F. (2002). Bias reduction in standard errors for linear regression with multi-stage samples. Survey Methodology, 28(2), 169–181."),
          Map.entry(
              "Benjamini and Bogomolov",
              "Benjamini, Y. and Bogomolov, M. (2014). Selective inference on multiple families of hypotheses. Journal of the Royal Statistical Society, Series B, 76(1), 297–318."),
          Map.entry(
              "Benjamini and Hochberg",
              "Benjamini, Y. and Hochberg, Y. (1995). Controlling the false discovery rate: a practical and powerful approach to multiple testing. Journal of the Royal Statistical Society, Series B, 57(1), 289–300."),
          Map.entry(
              "Cai, Sun and Xia",
              "Cai, T. T., Sun, W. and Xia, Y. (2022). LAWS: A locally adaptive weighting and screening approach to spatial multiple testing. Journal of the American Statistical Association, 117(539), 1370–1383. doi:10.1080/01621459.2020.1859379"),
          Map.entry(
              "Efron 2016",
              "Efron, B. (2016). Empirical Bayes deconvolution estimates. Biometrika, 103(1), 1–20."),
          Map.entry(
              "Freedman–Lane",
              "Freedman, D. and Lane, D. (1983). A nonstochastic interpretation of reported significance levels. Journal of Business and Economic Statistics, 1(4), 292–298."),
          Map.entry(
              "Ma, Xia and Li",
              "Ma, L., Xia, Y. and Li, L. (2025). NAPA: Neighborhood-assisted and posterior-adjusted two-sample inference. Statistica Sinica, 35. doi:10.5705/ss.202022.0314"),
          Map.entry(
              "Simes",
              "Simes, R. J. (1986). An improved Bonferroni procedure for multiple tests of significance. Biometrika, 73(3), 751–754."),
          Map.entry(
              "Smith and Nichols",
              "Smith, S. M. and Nichols, T. E. (2009). Threshold-free cluster enhancement: addressing problems of smoothing, threshold dependence and localisation in cluster inference. NeuroImage, 44(1), 83–98."),
          Map.entry(
              "Welch's",
              "Welch, B. L. (1951). On the comparison of several mean values: an alternative approach. Biometrika, 38(3/4), 330–336."),
          Map.entry(
              "Xia, Cai and Sun",
              "Xia, Y., Cai, T. T. and Sun, W. (2020). GAP: A general framework for information pooling in two-sample sparse inference. Journal of the American Statistical Association, 115, 1236–1250. doi:10.1080/01621459.2019.1611585"),
          Map.entry(
              "Zalesky et al.",
              "Zalesky, A., Fornito, A. and Bullmore, E. T. (2010). Network-based statistic: identifying differences in brain networks. NeuroImage, 53(4), 1197–1207."));

  private References() {}

  public static List<String> in(String paragraph) {
    return WORKS.entrySet().stream()
        .filter(work -> paragraph.contains(work.getKey()))
        .map(Map.Entry::getValue)
        .sorted()
        .toList();
  }
}
