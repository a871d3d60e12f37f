package napa.pipeline;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;

/**
 * A value that Spark can shuffle and cache under either of its serializers. The session is the
 * caller's, and the Kryo that many clusters choose cannot write records or immutable lists.
 */
@DefaultSerializer(JavaSerializer.class)
record JavaSerialized<T>(T get) implements Serializable {}
