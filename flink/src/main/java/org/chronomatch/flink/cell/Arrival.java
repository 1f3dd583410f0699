package org.chronomatch.flink.cell;

import org.apache.flink.api.common.typeutils.SimpleTypeSerializerSnapshot;
import org.chronomatch.graph.Edge;
import org.chronomatch.runtime.state.SequencedEdge;

/** The snapshots of the serializers of version 1. Savepoints name these classes, so they stay. */
public final class Arrival {
    private Arrival() {}

    /** Of edges with their positions. */
    public static final class Version1 extends SimpleTypeSerializerSnapshot<SequencedEdge> {
        public Version1() {
            super(EdgeTypes.SequencedSerializer::new);
        }
    }

    /** Of edges. */
    public static final class EdgeVersion1 extends SimpleTypeSerializerSnapshot<Edge> {
        public EdgeVersion1() {
            super(EdgeTypes.EdgeSerializer::new);
        }
    }
}
