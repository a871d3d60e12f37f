package napa.io.image;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import napa.geometry.BrainModels;
import org.apache.commons.lang3.StringUtils;

/** Writes one dense map on a CIFTI file's brain models. */
public final class CiftiWriter {
  private static final int DENSE_SCALARS = 3006;
  private static final int EXTENSION_CODE = 32;

  private CiftiWriter() {}

  public static void write(
      OutputStream out, BrainModels columns, String name, double[] values, NiftiType type)
      throws IOException {
    NiftiLayout layout = NiftiLayout.TWO;
    byte[] xml = xml(columns, name).getBytes(UTF_8);
    int extension = (xml.length + 8 + 15) / 16 * 16;
    int start = layout.size + NiftiFormat.EXTENSION_FLAG + extension;
    ByteBuffer file =
        ByteBuffer.allocate(start + values.length * type.stored.bytes)
            .order(ByteOrder.LITTLE_ENDIAN);
    Nifti.begin(file, layout, type.stored, start);
    layout.putExtents(file, 6, 1, 1, 1, 1, 1, values.length, 1);
    file.putInt(layout.intent, DENSE_SCALARS)
        .put(layout.intent + Integer.BYTES, "ConnDenseScalar".getBytes(UTF_8));
    file.position(layout.size)
        .putInt(1)
        .putInt(extension)
        .putInt(EXTENSION_CODE)
        .put(xml)
        .position(start);
    Arrays.stream(values).forEach(value -> type.put(file, value));
    out.write(file.array());
  }

  private static String xml(BrainModels columns, String name) {
    StringBuilder xml =
        new StringBuilder(
            """
        <CIFTI Version="2"><Matrix>
        <MatrixIndicesMap AppliesToMatrixDimension="0" IndicesMapToDataType="CIFTI_INDEX_TYPE_SCALARS">
        <NamedMap><MapName>%s</MapName></NamedMap></MatrixIndicesMap>
        <MatrixIndicesMap AppliesToMatrixDimension="1" IndicesMapToDataType="CIFTI_INDEX_TYPE_BRAIN_MODELS">
        """
                .formatted(name));
    if (columns.shape().length > 0) {
      xml.append(
          "<Volume VolumeDimensions=\"%s\"><%s MeterExponent=\"-3\">%s</%2$s></Volume>"
              .formatted(
                  StringUtils.join(columns.shape(), ','),
                  "TransformationMatrixVoxelIndicesIJKtoXYZ",
                  StringUtils.join(columns.affine(), ' ')));
    }
    for (BrainModels.Model model : columns.models()) {
      boolean surface = model.vertexCount() > 0;
      xml.append(
          "<BrainModel IndexOffset=\"%s\" IndexCount=\"%s\" BrainStructure=\"CIFTI_STRUCTURE_%s\" ModelType=\"CIFTI_MODEL_TYPE_%s\"><%s>%s</%5$s></BrainModel>"
              .formatted(
                  model.offset(),
                  model.size(),
                  model.structure(),
                  surface ? "SURFACE\" SurfaceNumberOfVertices=\"" + model.vertexCount() : "VOXELS",
                  surface ? "VertexIndices" : "VoxelIndicesIJK",
                  StringUtils.join(model.indices(), ' ')));
    }
    return xml.append("</MatrixIndicesMap></Matrix></CIFTI>").toString();
  }
}
