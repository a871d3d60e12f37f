package napa.report.files;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.xerial.snappy.Snappy;
import org.xerial.snappy.SnappyError;

/** Writes flat rows as one Parquet file, from within a task and without the cost of a query. */
final class ParquetRows extends WriteSupport<@Nullable Object[]> {
  private static final long ROW_GROUP_BYTES = 32 << 20;
  private static final Map<DataType, PrimitiveTypeName> TYPES =
      Map.of(
          DataTypes.DoubleType, PrimitiveTypeName.DOUBLE,
          DataTypes.IntegerType, PrimitiveTypeName.INT32,
          DataTypes.BooleanType, PrimitiveTypeName.BOOLEAN);

  private final MessageType schema;
  private @Nullable RecordConsumer consumer;

  private ParquetRows(StructType columns) {
    schema =
        new MessageType("locations", Stream.of(columns.fields()).map(ParquetRows::type).toList());
  }

  /** Closing the writer closes the stream. */
  static ParquetWriter<@Nullable Object[]> writer(StructType columns, OutputStream out)
      throws IOException {
    return new Builder(columns, out)
        .withConf(new Configuration(false))
        .withCompressionCodec(codec())
        .withDictionaryEncoding(false)
        .withRowGroupSize(ROW_GROUP_BYTES)
        .build();
  }

  @Override
  @SuppressWarnings("deprecation") // Its successor came after Spark 3.5's Parquet.
  public WriteContext init(Configuration configuration) {
    return new WriteContext(schema, Map.of());
  }

  @Override
  public void prepareForWrite(RecordConsumer consumer) {
    this.consumer = consumer;
  }

  @Override
  public void write(@Nullable Object[] cells) {
    RecordConsumer row = Objects.requireNonNull(consumer);
    row.startMessage();
    for (int k = 0; k < cells.length; k++) {
      Object cell = cells[k];
      if (cell != null) {
        row.startField(schema.getFieldName(k), k);
        add(row, cell);
        row.endField(schema.getFieldName(k), k);
      }
    }
    row.endMessage();
  }

  private static void add(RecordConsumer row, Object cell) {
    if (cell instanceof Double number) {
      row.addDouble(number);
    } else if (cell instanceof Integer count) {
      row.addInteger(count);
    } else if (cell instanceof Boolean flag) {
      row.addBoolean(flag);
    } else {
      row.addBinary(Binary.fromString((String) cell));
    }
  }

  private static Type type(StructField column) {
    Type.Repetition repetition =
        column.nullable() ? Type.Repetition.OPTIONAL : Type.Repetition.REQUIRED;
    PrimitiveTypeName type = TYPES.get(column.dataType());
    return type != null
        ? Types.primitive(type, repetition).named(column.name())
        : Types.primitive(PrimitiveTypeName.BINARY, repetition)
            .as(LogicalTypeAnnotation.stringType())
            .named(column.name());
  }

  private static final class Builder extends ParquetWriter.Builder<@Nullable Object[], Builder> {
    private final StructType columns;

    Builder(StructType columns, OutputStream out) {
      super(new OpenFile(out));
      this.columns = columns;
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    @SuppressWarnings("deprecation") // As above.
    protected WriteSupport<@Nullable Object[]> getWriteSupport(Configuration configuration) {
      return new ParquetRows(columns);
    }
  }

  /**
   * Parquet would open a path as Hadoop does, with a checksum file and without regard to the umask.
   */
  private record OpenFile(OutputStream out) implements OutputFile {
    @Override
    public PositionOutputStream create(long blockSize) {
      return HadoopStreams.wrap(new FSDataOutputStream(out, null));
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSize) {
      return create(blockSize);
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }

  /** Snappy runs a library that it unpacks, which a scratch space mounted noexec forbids. */
  private static CompressionCodecName codec() {
    try {
      Snappy.maxCompressedLength(0);
      return CompressionCodecName.SNAPPY;
    } catch (SnappyError | LinkageError unloadable) {
      return CompressionCodecName.UNCOMPRESSED;
    }
  }
}
