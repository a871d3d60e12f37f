package napa.pipeline;

import java.util.List;
import napa.io.atlas.Anatomy;
import napa.subjects.Participants;
import napa.subjects.Specification;
import org.jspecify.annotations.Nullable;

/**
 * What a result tells of, beside its decision.
 *
 * @param participants none for ready-made statistics
 */
record Setting(
    Specification specification,
    @Nullable Participants participants,
    RowValues values,
    Anatomy anatomy,
    List<String> warnings) {}
