package org.chronomatch.flink.job;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.file.src.reader.SimpleStreamFormat;
import org.apache.flink.connector.file.src.reader.StreamFormat;
import org.apache.flink.core.fs.FSDataInputStream;
import org.chronomatch.flink.cell.EdgeTypes;
import org.chronomatch.graph.Edge;
import org.chronomatch.io.edge.EdgeReader;
import org.chronomatch.runtime.state.ByteSink;
import org.chronomatch.runtime.state.ByteSource;
import org.chronomatch.runtime.state.EdgeFormat;
import org.chronomatch.runtime.state.SequencedEdge;
import org.jspecify.annotations.Nullable;

/** The edges of an embedded run, sorted and checked, in a temporary file that a Flink source reads. */
final class Spool extends SimpleStreamFormat<SequencedEdge> {
    private static final long serialVersionUID = 1L;

    /** @param newest the time of the last edge */
    record Written(long edges, long newest) {}

    /** Each edge has a byte before it, so that the end is told from a cut. */
    static Written write(EdgeReader edges, Path file) throws IOException {
        ByteSink bytes = new ByteSink();
        long count = 0;
        long newest = Long.MIN_VALUE;
        try (DataOutputStream out =
                new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file), 1 << 16))) {
            for (Edge edge; (edge = edges.next()) != null; count++) {
                newest = edge.time();
                out.write(1);
                EdgeFormat.write(edge, bytes.clear());
                bytes.writeTo(out);
            }
        }
        return new Written(count, newest);
    }

    @Override
    public StreamFormat.Reader<SequencedEdge> createReader(Configuration config, FSDataInputStream stream) {
        DataInputStream in = new DataInputStream(new BufferedInputStream(stream, 1 << 16));
        return new StreamFormat.Reader<>() {
            private long position;

            @Override
            public @Nullable SequencedEdge read() throws IOException {
                return in.read() < 0 ? null : new SequencedEdge(ByteSource.readOne(in, EdgeFormat::read), position++);
            }

            @Override
            public void close() throws IOException {
                in.close();
            }
        };
    }

    @Override
    public TypeInformation<SequencedEdge> getProducedType() {
        return EdgeTypes.sequenced();
    }
}
