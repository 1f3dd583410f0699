package org.chronomatch.flink.job;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.file.src.reader.SimpleStreamFormat;
import org.apache.flink.connector.file.src.reader.StreamFormat;
import org.apache.flink.core.fs.FSDataInputStream;
import org.chronomatch.flink.cell.EdgeTypes;
import org.chronomatch.runtime.state.ByteSource;
import org.chronomatch.runtime.state.EdgeFormat;
import org.chronomatch.runtime.state.SequencedEdge;
import org.jspecify.annotations.Nullable;

/** The edges of an embedded run, sorted and checked, in a temporary file that a Flink source reads. */
final class Spool extends SimpleStreamFormat<SequencedEdge> {
    private static final long serialVersionUID = 1L;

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
