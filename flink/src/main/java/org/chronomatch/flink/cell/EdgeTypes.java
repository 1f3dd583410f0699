package org.chronomatch.flink.cell;

import java.io.IOException;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.SimpleTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;
import org.chronomatch.runtime.state.ByteSink;
import org.chronomatch.runtime.state.ByteSource;
import org.chronomatch.runtime.state.EdgeFormat;
import org.chronomatch.runtime.state.SequencedEdge;

/**
 * Edges as Flink's types, in the runtime's stored form. Savepoints name the snapshots here, so they stay; a later form
 * gets snapshots of its own.
 */
public final class EdgeTypes {
    private EdgeTypes() {}

    public static TypeInformation<Edge> edge() {
        return new VersionedType<>(Edge.class, new EdgeSerializer());
    }

    public static TypeInformation<SequencedEdge> sequenced() {
        return new VersionedType<>(SequencedEdge.class, new SequencedSerializer());
    }

    /** An edge that has only its id to place it. One with none is named by its ends and time, the same in every cell. */
    public static SequencedEdge placedById(Edge edge) {
        long number = Vertex.of(edge.id()).numericId();
        return new SequencedEdge(
                edge.hasId() ? edge : edge.withId(edge.source() + ">" + edge.target() + "@" + edge.time()),
                number >= 0 ? number : Long.MAX_VALUE);
    }

    static final class SequencedSerializer extends VersionedType.Serializer<SequencedEdge> {
        private static final long serialVersionUID = 1L;

        @Override
        public void serialize(SequencedEdge edge, DataOutputView out) throws IOException {
            ByteSink bytes = new ByteSink();
            edge.write(bytes);
            bytes.writeTo(out);
        }

        @Override
        public SequencedEdge deserialize(DataInputView in) throws IOException {
            return ByteSource.readOne(in, SequencedEdge::read);
        }

        @Override
        public TypeSerializerSnapshot<SequencedEdge> snapshotConfiguration() {
            return new SequencedVersion2();
        }
    }

    static final class EdgeSerializer extends VersionedType.Serializer<Edge> {
        private static final long serialVersionUID = 1L;

        @Override
        public void serialize(Edge edge, DataOutputView out) throws IOException {
            ByteSink bytes = new ByteSink();
            EdgeFormat.write(edge, bytes);
            bytes.writeTo(out);
        }

        @Override
        public Edge deserialize(DataInputView in) throws IOException {
            return ByteSource.readOne(in, EdgeFormat::read);
        }

        @Override
        public TypeSerializerSnapshot<Edge> snapshotConfiguration() {
            return new EdgeVersion2();
        }
    }

    /** The snapshot of edges with their positions. It takes those of version 1 as they are. */
    public static final class SequencedVersion2 extends SimpleTypeSerializerSnapshot<SequencedEdge> {
        public SequencedVersion2() {
            super(SequencedSerializer::new);
        }
    }

    /** The snapshot of edges. It takes those of version 1 as they are. */
    public static final class EdgeVersion2 extends SimpleTypeSerializerSnapshot<Edge> {
        public EdgeVersion2() {
            super(EdgeSerializer::new);
        }
    }
}
