package org.chronomatch.batch.sort;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Function;
import java.util.function.Supplier;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.graph.Edge;
import org.chronomatch.io.InputException;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.io.edge.EdgeInput;
import org.chronomatch.io.edge.EdgeReader;
import org.chronomatch.io.edge.Positions;
import org.chronomatch.io.edge.ReadContext;
import org.jspecify.annotations.Nullable;

/**
 * Merges files that are each hoped to be sorted, and gives what sorting them one after the other would. A file is opened when
 * the time of its first edge comes, so a year of hourly logs needs one or two open at a time.
 */
public final class MergedFiles implements EdgeReader {
    private static final long HEAP_PER_OPEN_FILE = 16 << 20;
    private static final int MAX_OPEN =
            (int) Math.max(4, Math.min(256, Runtime.getRuntime().maxMemory() / HEAP_PER_OPEN_FILE));

    /** More than any file has edges. */
    private static final long ROOM_FOR_A_FILE = 1L << 40;

    /**
     * How the files are read.
     *
     * @param scout makes a context for a look at a file that leaves no trace
     * @param checked gives the edges of an input, once it has checked each in its place
     * @param exactPositions whether anything shows or reads the ids of edges. Those count on from file to file, which costs a
     *     further reading of each file that overlaps a later one
     */
    public record Reading(
            ReadContext context,
            Supplier<ReadContext> scout,
            Source.Progress progress,
            Function<EdgeInput, EdgeReader> checked,
            boolean exactPositions) {}

    private final class File implements Comparable<File> {
        final int index;
        final Source source;
        final Positions positions = new Positions(this::recordsBefore);

        @Nullable
        EdgeInput input;

        @Nullable
        EdgeReader edges;

        /** What is left of a batch that has run into the time of another file, from some row on. */
        EdgeBatch rest = EdgeBatch.empty();

        int firstOfRest;

        @Nullable
        Edge head;

        long time;

        /** Its number of records, once that is known. */
        long records = -1;

        File(int index, Source source) {
            this.index = index;
            this.source = source;
        }

        private long recordsBefore() {
            return reading.exactPositions() ? recordsInFirst(index) : index * ROOM_FOR_A_FILE;
        }

        @Override
        public int compareTo(File other) {
            return time != other.time ? Long.compare(time, other.time) : Integer.compare(index, other.index);
        }
    }

    private final Reading reading;
    private final List<File> files = new ArrayList<>();
    private final PriorityQueue<File> waiting = new PriorityQueue<>();

    /** At each index, the records in all the files before it, as far as that has been asked for. */
    private final List<Long> sums = new ArrayList<>(List.of(0L));

    private @Nullable File current;
    private int open;

    /** Reads the first edge of each file. */
    public MergedFiles(List<Source> sources, Reading reading) throws IOException {
        this.reading = reading;
        for (Source source : sources) {
            File file = new File(files.size(), source);
            try (EdgeInput input =
                    new EdgeInput(source, Source.Progress.NONE, reading.scout().get())) {
                Edge first = input.next();
                file.time = first == null ? Long.MIN_VALUE : first.time();
            }
            files.add(file);
            waiting.add(file);
        }
    }

    @Override
    public @Nullable Edge next() throws IOException {
        if (current != null && step(current)) {
            if (waiting.isEmpty() || current.compareTo(waiting.element()) < 0) {
                return current.head;
            }
            waiting.add(current);
        }
        do {
            current = waiting.poll();
        } while (current != null && current.input == null && !begin(current));
        return current == null ? null : current.head;
    }

    /** Only while one file alone is open, since files that overlap take turns too often for a batch. */
    @Override
    public @Nullable EdgeBatch nextBatch() throws IOException {
        File file = current;
        if (file == null || open > 1 || file.firstOfRest < file.rest.size()) {
            return null;
        }
        reading.context().countIn(file.positions);
        EdgeBatch batch = requireNonNull(file.edges).nextBatch();
        if (batch == null) {
            return null;
        }
        int inOrder = batch.firstOutOfOrder(file.time);
        if (inOrder < batch.size()) {
            requireNonNull(file.input).turnBack(batch.size() - 1 - inOrder);
            throw unsorted(file.input);
        }
        int due = batch.size();
        while (due > 0 && !waiting.isEmpty() && batch.time(due - 1) >= waiting.element().time) {
            due--;
        }
        file.rest = batch;
        file.firstOfRest = due;
        if (due == 0) {
            return null;
        }
        file.time = batch.time(due - 1);
        return batch.subList(0, due);
    }

    private boolean begin(File file) throws IOException {
        if (++open > MAX_OPEN) {
            throw new AssumedOrder.Unsorted(
                    file.source.name() + ": more than " + MAX_OPEN + " files overlap in time, so all are sorted first");
        }
        file.input = new EdgeInput(file.source, reading.progress(), reading.context());
        file.edges = reading.checked().apply(file.input);
        return step(file);
    }

    private boolean step(File file) throws IOException {
        EdgeInput input = requireNonNull(file.input);
        reading.context().countIn(file.positions);
        Edge edge = file.firstOfRest < file.rest.size()
                ? file.rest.get(file.firstOfRest++)
                : requireNonNull(file.edges).next();
        file.head = edge;
        if (edge == null) {
            file.records = file.positions.count();
            file.input = null;
            file.edges = null;
            file.rest = EdgeBatch.empty();
            open--;
            input.close();
            return false;
        }
        if (edge.time() < file.time) {
            throw unsorted(input);
        }
        file.time = edge.time();
        return true;
    }

    private static AssumedOrder.Unsorted unsorted(EdgeInput input) {
        return new AssumedOrder.Unsorted(input.place() + ": not in order of time, so all files are sorted first");
    }

    private long recordsInFirst(int count) {
        while (sums.size() <= count) {
            File file = files.get(sums.size() - 1);
            sums.add(sums.get(file.index) + (file.records >= 0 ? file.records : recordsIn(file.source)));
        }
        return sums.get(count);
    }

    private long recordsIn(Source source) {
        Positions positions = new Positions(() -> 0);
        ReadContext scout = reading.scout().get();
        scout.countIn(positions);
        try (EdgeInput input = new EdgeInput(source, Source.Progress.NONE, scout)) {
            while (input.next() != null) {}
        } catch (InputException bad) {
            // The real reading ends at the same record, and reports it.
        } catch (IOException e) {
            throw InputException.of(source.name(), e);
        }
        return positions.count();
    }

    @Override
    public void close() throws IOException {
        for (File file : files) {
            if (file.input != null) {
                file.input.close();
            }
        }
    }
}
