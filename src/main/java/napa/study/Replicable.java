package napa.study;

import java.io.Serializable;
import java.util.List;

/** A named scenario that draws and analyses a replicate by itself, inside a task. */
interface Replicable extends Serializable {
  String name();

  /** The name under which it runs with others of its kind. */
  String suite();

  List<Scorecard> replicate(ReplicatePlan plan, int number);
}
