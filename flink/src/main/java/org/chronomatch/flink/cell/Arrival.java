package org.chronomatch.flink.cell;

import java.io.IOException;
import java.util.Comparator;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.SimpleTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;
import org.chronomatch.io.store.EdgeFormat;

/**
 * An edge, and its place among those of equal time. Savepoints name the serializers and snapshots here, so they stay; a
 * later form gets a snapshot of its own.
 */
public record Arrival(Edge edge, long position) {
    static final Comparator<Arrival> ORDER = Comparator.<Arrival>comparingLong(
                    arrival -> arrival.edge().time())
            .thenComparingLong(Arrival::position)
            .thenComparing(arrival -> arrival.edge().id())
            .thenComparing(arrival -> arrival.edge().source().id())
            .thenComparing(arrival -> arrival.edge().target().id())
            .thenComparing(arrival ->
                    arrival.edge().labels() + " " + arrival.edge().properties().asMap());

    /** An edge that has only its id to place it. One with none is named by its ends and time, the same in every cell. */
    public static Arrival of(Edge edge) {
        long number = Vertex.of(edge.id()).numericId();
        return new Arrival(
                edge.hasId() ? edge : edge.withId(edge.source() + ">" + edge.target() + "@" + edge.time()),
                number >= 0 ? number : Long.MAX_VALUE);
    }

    public static TypeInformation<Arrival> typeInformation() {
        return new VersionedType<>(Arrival.class, new Serializer());
    }

    public static TypeInformation<Edge> edgeType() {
        return new VersionedType<>(Edge.class, new EdgeSerializer());
    }

    /** Version 1. */
    public static final class Serializer extends VersionedType.Serializer<Arrival> {
        private static final long serialVersionUID = 1L;

        @Override
        public void serialize(Arrival arrival, DataOutputView out) throws IOException {
            out.writeLong(arrival.position());
            EdgeFormat.write(arrival.edge(), out);
        }

        @Override
        public Arrival deserialize(DataInputView in) throws IOException {
            long position = in.readLong();
            return new Arrival(EdgeFormat.read(in), position);
        }

        @Override
        public TypeSerializerSnapshot<Arrival> snapshotConfiguration() {
            return new Version1();
        }
    }

    /** The snapshot of {@link Serializer}. */
    public static final class Version1 extends SimpleTypeSerializerSnapshot<Arrival> {
        public Version1() {
            super(Serializer::new);
        }
    }

    /** Version 1. */
    public static final class EdgeSerializer extends VersionedType.Serializer<Edge> {
        private static final long serialVersionUID = 1L;

        @Override
        public void serialize(Edge edge, DataOutputView out) throws IOException {
            EdgeFormat.write(edge, out);
        }

        @Override
        public Edge deserialize(DataInputView in) throws IOException {
            return EdgeFormat.read(in);
        }

        @Override
        public TypeSerializerSnapshot<Edge> snapshotConfiguration() {
            return new EdgeVersion1();
        }
    }

    /** The snapshot of {@link EdgeSerializer}. */
    public static final class EdgeVersion1 extends SimpleTypeSerializerSnapshot<Edge> {
        public EdgeVersion1() {
            super(EdgeSerializer::new);
        }
    }
}
