package napa.pipeline;

import java.util.List;
import java.util.Optional;
import napa.io.atlas.Anatomy;
import napa.model.EffectSize;
import napa.model.Shrinkage;
import napa.model.Units;
import napa.shard.Shards;
import napa.shard.Tile;
import napa.subjects.Participants;
import napa.subjects.Specification;
import org.jspecify.annotations.Nullable;

/**
 * What a result tells of, beside its decision.
 *
 * @param participants none for ready-made statistics
 * @param shrinkage none for a test without a t, or of few locations
 */
record Setting(
    Specification specification,
    @Nullable Participants participants,
    RowValues values,
    Anatomy anatomy,
    List<String> warnings,
    Optional<Shrinkage> shrinkage) {

  /** The effect sizes, observed and shrunken. They are the same under every procedure. */
  Shards<Tile> withEffectSizes(Shards<Tile> tiles) {
    if (participants == null
        || !participants.hypothesis().isSigned()
        || participants.hypothesis().isCombined()) {
      return tiles;
    }
    Units units = participants.units();
    EffectSize size = participants.hypothesis().fittedEffectSize();
    Shrinkage shrunken = shrinkage.orElse(null);
    return tiles
        .map(tile -> size.addedTo(tile, units))
        .map(tile -> shrunken == null ? tile : shrunken.addedTo(tile, size));
  }
}
