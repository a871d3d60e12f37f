package napa.io.table.layout;

import java.util.Arrays;
import napa.error.InputException;
import napa.io.Storage;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkException;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Opens a Parquet file or folder by its literal path. */
final class ParquetFiles {
  private static final String MAGIC = "PAR1";

  private ParquetFiles() {}

  /** Any folder is taken for Parquet, and any file that starts as Parquet does. */
  static boolean recognises(Storage storage, Path path) {
    return storage.isFolder(path) || storage.firstBytes(path, MAGIC.length()).equals(MAGIC);
  }

  static Table open(SparkSession spark, Path path) {
    String name = Storage.display(path);
    String literal = path.toString().replaceAll("[\\\\*?\\[\\]{}]", "\\\\$0");
    try {
      Dataset<Row> rows = spark.read().parquet(literal);
      StructType schema = withFolderColumnsAsText(rows);
      return new DatasetTable(
          name, schema.equals(rows.schema()) ? rows : spark.read().schema(schema).parquet(literal));
    } catch (Exception e) {
      if (e instanceof AnalysisException || e instanceof SparkException) {
        throw unreadable(name, e);
      }
      throw e;
    }
  }

  /** Turns a failure to decode a Parquet file into a refusal. */
  static void refuseIfDamaged(String name, Exception failure) {
    boolean decoding =
        ExceptionUtils.getThrowableList(failure).stream()
            .flatMap(cause -> Arrays.stream(cause.getStackTrace()))
            .anyMatch(frame -> frame.getClassName().contains(".parquet."));
    if (decoding && !(ExceptionUtils.getRootCause(failure) instanceof Error)) {
      throw unreadable(name, failure);
    }
  }

  /** Left to itself, Spark would read the folder {@code subject=007} as the number 7. */
  private static StructType withFolderColumnsAsText(Dataset<Row> rows) {
    String file = Arrays.stream(rows.inputFiles()).findFirst().orElse("");
    return new StructType(
        Arrays.stream(rows.schema().fields())
            .map(
                field ->
                    isFolderColumn(field, file)
                        ? DataTypes.createStructField(field.name(), DataTypes.StringType, true)
                        : field)
            .toArray(StructField[]::new));
  }

  private static boolean isFolderColumn(StructField field, String file) {
    return file.contains("/" + field.name().replace(" ", "%20") + "=");
  }

  private static InputException unreadable(String name, Exception failure) {
    String cause = ExceptionUtils.getRootCauseMessage(failure).lines().findFirst().orElse("");
    return new InputException(
        "%s cannot be read as Parquet (%s). Give a whole Parquet file or folder, or one CSV file."
            .formatted(name, cause));
  }
}
