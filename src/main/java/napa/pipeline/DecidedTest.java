package napa.pipeline;

import java.util.List;
import java.util.Objects;
import napa.procedure.TestProblem;
import napa.resample.LocationStatistics;
import napa.subjects.Participants;

/**
 * A finished test, not yet corrected for the others.
 *
 * @param labellings equal where the shuffles of two tests move the same people in the same way
 */
record DecidedTest(
    String name,
    String measure,
    TestResult testResult,
    LocationStatistics statistics,
    List<Object> labellings) {

  /** Weights and thresholds. */
  static DecidedTest of(Workspace workspace, FittedTests.Test test, TestProblem problem) {
    TestResult testResult =
        ProcedureRunner.of(problem.options())
            .on(problem.domain())
            .decide(workspace, problem, test.setting());
    return new DecidedTest(
        test.name().isEmpty() ? testResult.summary().contrast() : test.name(),
        test.measure(),
        testResult,
        test.statistics(),
        labellings(problem, Objects.requireNonNull(test.setting().participants())));
  }

  static List<Object> labellings(TestProblem problem, Participants who) {
    return List.of(
        problem.labellings(), who.members().stream().map(Participants.Member::id).toList());
  }
}
