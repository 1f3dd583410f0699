package org.chronomatch.flink.cell;

import java.util.List;
import org.apache.flink.api.common.functions.Partitioner;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.chronomatch.graph.Edge;
import org.chronomatch.pattern.Ties;
import org.chronomatch.runtime.state.SequencedEdge;
import org.chronomatch.runtime.state.StoredRule;

/**
 * A stream that has passed its clock.
 *
 * @param edges on their way to the routers
 * @param routers how many tasks should route them, for each rule
 */
public record Admitted(DataStream<SequencedEdge> edges, DataStream<Edge> late, int routers) {
    /**
     * The most tasks of any operator but the cells. Flink gives an operator at least this maximum parallelism, and one that
     * sets none takes a savepoint's, so these restore from any.
     */
    public static final int MAX_TASKS = 128;

    /**
     * Adds the clock to a stream.
     *
     * @param ordersByArrival whether edges of equal time are taken as they come; else by their ids
     */
    public static Admitted of(
            DataStream<Edge> edges,
            int parallelism,
            Timing timing,
            List<StoredRule> rules,
            boolean ordersByArrival,
            String uid) {
        SingleOutputStreamOperator<SequencedEdge> clocked = edges.transform(
                        "clock", EdgeTypes.sequenced(), new ClockOperator(timing, ordersByArrival))
                .uid(uid)
                .setParallelism(1);
        boolean orderMatters = rules.stream().anyMatch(rule -> rule.ties() == Ties.ARRIVAL || rule.unique());
        // Edges at the very time of the clock are matched as they come, so they then have to take one way to every
        // cell.
        DataStream<SequencedEdge> spread =
                orderMatters && parallelism != 1 ? clocked.partitionCustom(new ByTime(), new ByTime()) : clocked;
        return new Admitted(spread, clocked.getSideOutput(Setup.LATE), Math.min(parallelism, MAX_TASKS));
    }

    private static final class ByTime implements Partitioner<Long>, KeySelector<SequencedEdge, Long> {
        private static final long serialVersionUID = 1L;

        @Override
        public Long getKey(SequencedEdge edge) {
            return edge.time();
        }

        @Override
        public int partition(Long time, int tasks) {
            return (int) (((time * 0x9E3779B97F4A7C15L) >>> Integer.SIZE) % tasks);
        }
    }
}
