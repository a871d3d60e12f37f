package napa.pipeline;

import napa.subjects.Participants;
import org.jspecify.annotations.Nullable;
import napa.subjects.Specification;
import napa.io.atlas.Anatomy;
import java.util.List;
/**
 * What a result tells of, beside its decision.
 *
 * @param participants none for ready-made statistics
 */
record Setting(Specification specification, @Nullable Participants participants, RowValues values, Anatomy anatomy, List<String> warnings) {}
