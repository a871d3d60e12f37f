package napa.io.space;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Optional;
import napa.geometry.BrainModels;
import napa.geometry.Grid;

/** The codec of a space that a store can hold. */
public interface StoreCodec extends Codec {
  /** For a refusal: what differs if the locations do, and the options that set it. */
  record Fixed(String what, String options) {}

  @Override
  default StoreCodec stored() {
    return this;
  }

  /** What a store of it holds, in words. Inputs can share a store only if these agree. */
  String contents();

  /** None if later inputs may bring other locations, as tables may. */
  Optional<Fixed> fixed();

  /** Adds its fields to a {@link SpaceFile}. */
  void encode(ObjectNode space);

  /** What must agree between two inputs, besides the positions and series of their locations. */
  default int[] topology() {
    return new int[0];
  }

  /** The grid that further volumes must have. */
  default Optional<Grid> grid() {
    return Optional.empty();
  }

  /** The brain models that further CIFTI files must have. */
  default Optional<BrainModels> cifti() {
    return Optional.empty();
  }

  /** The part of the brain that a series covers; empty if unknown. */
  default String structure(int series) {
    return "";
  }
}
