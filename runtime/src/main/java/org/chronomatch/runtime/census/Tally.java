package org.chronomatch.runtime.census;

import java.util.List;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.concurrent.Workers;

/** One reading of one stream, by all the counters of a census. They share its edges, and take them side by side. */
final class Tally {
    final CountTable table;

    private final List<Counter> counters;
    private final int threads;

    Tally(CountTable table, List<Counter> counters, int threads) {
        this.table = table;
        this.counters = counters;
        this.threads = threads;
    }

    void addAll(EdgeBatch edges) {
        Workers.run(threads, counters.size(), () -> index -> counters.get(index).addAll(edges));
    }

    void finish(long until) {
        Workers.run(threads, counters.size(), () -> index -> counters.get(index).finish(until));
    }

    void stop() {
        counters.forEach(Counter::stop);
    }

    long undecided() {
        return counters.stream()
                .mapToLong(counter -> counter instanceof RuleCounter rule ? rule.undecided() : 0)
                .sum();
    }
}
