package org.chronomatch.runtime.census;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.graph.Edge;
import org.jspecify.annotations.Nullable;

/** Copies of a stream that have its edges and its times, but not its order; and what has been counted in them. */
final class NullModel {
    private static final int BATCH = 4096;
    private static final MathContext PRECISION = MathContext.DECIMAL128;

    final int copies;

    private final @Nullable SplittableRandom random;
    private final List<Edge> edges = new ArrayList<>();
    private final CountTable sums = new CountTable(false, 0);
    private final CountTable squares = new CountTable(false, 0);

    /** @param random null for the one copy that runs backward */
    NullModel(int copies, @Nullable SplittableRandom random) {
        this.copies = copies;
        this.random = random;
    }

    void keep(List<Edge> more) {
        edges.addAll(more);
    }

    /** Counts the next copy. All chance is drawn here, on one thread. */
    void countCopy(Tally tally, long until) {
        List<Edge> order = new ArrayList<>(edges);
        if (random == null) {
            Collections.reverse(order);
        }
        for (int i = order.size() - 1; random != null && i > 0; i--) {
            Collections.swap(order, i, random.nextInt(i + 1));
        }
        for (int from = 0; from < order.size(); from += BATCH) {
            tally.addAll(EdgeBatch.of(IntStream.range(from, Math.min(order.size(), from + BATCH))
                    .mapToObj(i -> at(timeOf(i, order.get(i)), order.get(i)))
                    .toList()));
        }
        tally.finish(until);
        sums.addAll(tally.table, count -> count);
        squares.addAll(tally.table, count -> count.multiply(count));
    }

    /** Backward, the first and the last time change places. */
    private long timeOf(int place, Edge edge) {
        return random != null
                ? edges.get(place).time()
                : edges.get(0).time() + (edges.get(edges.size() - 1).time() - edge.time());
    }

    private static Edge at(long time, Edge edge) {
        Edge moved = Edge.of(edge.source(), edge.target(), time)
                .withLabels(edge.labels())
                .withProperties(edge.properties());
        return edge.hasId() ? moved.withId(edge.id()) : moved;
    }

    Stream<CountTable.Key> keys() {
        return sums.keys();
    }

    /** Sums are exact, and are only divided here. */
    CensusRow.Baseline baseline(CountTable.Key key, int cell, BigInteger count) {
        BigInteger sum = sums.get(key).get(cell);
        BigInteger n = BigInteger.valueOf(copies);
        BigDecimal mean = new BigDecimal(sum).divide(new BigDecimal(n), PRECISION);
        BigInteger spread = n.multiply(squares.get(key).get(cell)).subtract(sum.multiply(sum));
        double sd = spread.signum() == 0
                ? 0
                : Math.sqrt(new BigDecimal(spread)
                        .divide(BigDecimal.valueOf(copies * (copies - 1L)), PRECISION)
                        .doubleValue());
        double excess = new BigDecimal(count).subtract(mean).doubleValue();
        return new CensusRow.Baseline(mean, sd, sd == 0 ? OptionalDouble.empty() : OptionalDouble.of(excess / sd));
    }
}
