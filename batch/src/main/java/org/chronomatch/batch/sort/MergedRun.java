package org.chronomatch.batch.sort;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** Several runs as one. At equal times the earlier run goes first, which keeps ties in the order of the input. */
final class MergedRun implements Run {
    private static final class Head implements Comparable<Head> {
        final Run run;
        final int index;
        long time;

        Head(Run run, int index) {
            this.run = run;
            this.index = index;
        }

        @Override
        public int compareTo(Head other) {
            return time != other.time ? Long.compare(time, other.time) : Integer.compare(index, other.index);
        }
    }

    private final List<Run> runs;
    private final PriorityQueue<Head> waiting = new PriorityQueue<>();
    private @Nullable Head head;

    MergedRun(List<Run> runs) throws IOException {
        this.runs = List.copyOf(runs);
        for (int i = 0; i < runs.size(); i++) {
            Head first = new Head(runs.get(i), i);
            if (step(first)) {
                waiting.add(first);
            }
        }
    }

    private static boolean step(Head head) throws IOException {
        boolean more = head.run.advance();
        head.time = more ? Run.time(head.run.current()) : 0;
        return more;
    }

    @Override
    public boolean advance() throws IOException {
        if (head != null && step(head)) {
            // Input that is nearly sorted stays with one run for long.
            if (waiting.isEmpty() || head.compareTo(waiting.element()) < 0) {
                return true;
            }
            waiting.add(head);
        }
        head = waiting.poll();
        return head != null;
    }

    @Override
    public ByteBuffer current() {
        return requireNonNull(head).run.current();
    }

    @Override
    public void close() throws IOException {
        for (Run run : runs) {
            run.close();
        }
    }
}
