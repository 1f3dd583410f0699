package org.chronomatch.batch.sort;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.chronomatch.graph.Edge;
import org.chronomatch.io.edge.EdgeReader;
import org.chronomatch.io.edge.VertexFile;
import org.jspecify.annotations.Nullable;

/** Sorts any number of edges by time in bounded memory, keeping ties in the order in which they were added. */
public final class SortedEdges implements EdgeReader {
    private static final int RUNS_PER_MERGE = 128;

    private final EdgeCodec codec;
    private final int memoryBytes;
    private final MemoryRun memory = new MemoryRun();
    private final List<Run> runs = new ArrayList<>();

    /** The runs from this index on came straight from memory; those before it are merged from such. */
    private int firstSmallRun;

    private @Nullable Run merged;

    /** @param memoryBytes how many bytes of packed edges to sort at a time */
    public SortedEdges(VertexFile vertices, int memoryBytes) {
        codec = new EdgeCodec(vertices);
        this.memoryBytes = memoryBytes;
    }

    /** Takes all edges of an input. Call before {@link #next}. */
    public void addAll(EdgeReader input) throws IOException {
        for (Edge edge; (edge = input.next()) != null; ) {
            memory.add(edge, codec);
            if (memory.bytesUsed() >= memoryBytes) {
                spill();
            }
        }
    }

    private void spill() {
        memory.sort();
        try {
            runs.add(new FileRun(memory));
            List<Run> small = runs.subList(firstSmallRun, runs.size());
            if (small.size() == RUNS_PER_MERGE) {
                Run large = new FileRun(new MergedRun(small));
                small.clear();
                runs.add(large);
                firstSmallRun = runs.size();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(
                    "sorting needs room in " + System.getProperty("java.io.tmpdir") + ", and writing there failed ("
                            + e.getMessage() + "); free some, or set JAVA_OPTS=-Djava.io.tmpdir=FOLDER",
                    e);
        }
    }

    @Override
    public @Nullable Edge next() throws IOException {
        if (merged == null) {
            memory.sort();
            runs.add(memory);
            merged = new MergedRun(runs);
        }
        if (!merged.advance()) {
            return null;
        }
        ByteBuffer bytes = merged.current();
        long time = Run.time(bytes);
        return codec.read(time, bytes.position(bytes.position() + Run.HEADER));
    }

    @Override
    public void close() throws IOException {
        for (Run run : runs) {
            run.close();
        }
    }
}
