package org.chronomatch.batch.sort;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.chronomatch.graph.Attributes;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;
import org.chronomatch.io.edge.EdgeReader;
import org.chronomatch.io.edge.VertexFile;
import org.chronomatch.runtime.state.ByteSource;
import org.chronomatch.runtime.state.EdgeFormat;
import org.jspecify.annotations.Nullable;

/** Sorts any number of edges by time in bounded memory, keeping ties in the order in which they were added. */
public final class SortedEdges implements EdgeReader {
    private static final int RUNS_PER_MERGE = 128;

    private final VertexFile vertices;
    private final Set<String> propertiesRead;
    private final int memoryBytes;
    private final MemoryRun memory = new MemoryRun();
    private final List<Run> runs = new ArrayList<>();

    /** The runs from this index on came straight from memory; those before it are merged from such. */
    private int firstSmallRun;

    private @Nullable Run merged;

    /** @param memoryBytes how many bytes of packed edges to sort at a time */
    public SortedEdges(VertexFile vertices, Set<String> propertiesRead, int memoryBytes) {
        this.propertiesRead = propertiesRead;
        this.vertices = vertices;
        this.memoryBytes = memoryBytes;
    }

    /** Takes all edges of an input. Call before {@link #next}. */
    public void addAll(EdgeReader input) throws IOException {
        input.forEach(edge -> {
            memory.add(withEnds(edge, end -> end.withProperties(Attributes.none())), propertiesRead::contains);
            if (memory.bytesUsed() >= memoryBytes) {
                spill();
            }
        });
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
        return withEnds(
                EdgeFormat.read(new ByteSource(bytes.array(), bytes.arrayOffset() + bytes.position() + Run.HEADER)),
                vertices::describe);
    }

    /** What the table says of a vertex is not sorted with each of its edges, but looked up again. */
    private Edge withEnds(Edge edge, UnaryOperator<Vertex> change) {
        return vertices.all().isEmpty()
                ? edge
                : Edge.of(change.apply(edge.source()), change.apply(edge.target()), edge.time())
                        .withId(edge.id())
                        .withLabels(edge.labels())
                        .withProperties(edge.properties());
    }

    @Override
    public void close() throws IOException {
        for (Run run : runs) {
            run.close();
        }
    }
}
