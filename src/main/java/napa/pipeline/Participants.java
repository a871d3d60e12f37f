package napa.pipeline;

import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * Who was analysed, and who was not.
 *
 * @param scans how many scans the analysed subjects have together
 * @param covariates each covariate's kind, "numeric" or "categorical", by its name
 * @param leftOut the ids of the other subjects, by the reason
 */
public record Participants(
    int cases,
    int controls,
    int scans,
    Map<String, String> covariates,
    Map<String, List<String>> leftOut)
    implements Serializable {}
