package org.chronomatch.flink.cell;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.util.OutputTag;
import org.chronomatch.Event;
import org.chronomatch.graph.Edge;
import org.chronomatch.grid.Grid;
import org.chronomatch.language.Rule;
import org.chronomatch.pattern.PatternException;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.runtime.match.Phase;
import org.chronomatch.runtime.state.SequencedEdge;
import org.chronomatch.runtime.state.StoredRule;

/** All that the operators of one rule need to know, in a form that travels. */
public record Setup(StoredRule rule, EventTime time, int cells, RunSettings run) implements Serializable {
    /** The accumulator that counts the matches which were still waiting at the end of a bounded stream. */
    public static final String UNDECIDED = "undecided";

    static final OutputTag<Edge> LATE = new OutputTag<>("late edges", EdgeTypes.edge());

    static final OutputTag<String> SUSPENSIONS = new OutputTag<>("suspensions", Types.STRING);

    /**
     * What comes out of a rule's cells.
     *
     * @param late only after a restore from a state that has no clock
     * @param suspensions as events in JSON
     */
    public record Streams<E>(DataStream<E> events, DataStream<Edge> late, DataStream<String> suspensions) {}

    /** Makes the element of a stream of events. */
    public interface EventFactory<E> extends Serializable {
        E make(Phase phase, Event.Type type, String pattern, long time, Map<String, String> vertices, String text);
    }

    public Grid grid() {
        return gridOf(rule.toRule());
    }

    /** @throws PatternException if the rule lacks a window */
    Grid gridOf(Rule rule) {
        TemporalPattern pattern = rule.pattern();
        if (pattern.lacksWindow()) {
            throw new PatternException("the pattern '" + rule.name() + "' has no window; give it one with WITHIN");
        }
        // Which match is the first on its edges depends on whether the others are ruled out, by edges of any cell.
        boolean needsAll = rule.isUnique()
                && !pattern.innerPatterns().isEmpty()
                && pattern.grouping().isEmpty();
        return Grid.best(pattern, time.scale(), needsAll ? Math.min(cells, 1) : cells)
                .describing(run.vertices().open());
    }

    /** The key of each cell. Left to the hash, a few cells would crowd into some subtasks and leave others empty. */
    int[] keys() {
        int[] keys = new int[cells];
        for (int cell = 0; cell < cells; cell++) {
            while (KeyGroupRangeAssignment.assignToKeyGroup(keys[cell], Grid.MAX_CELLS)
                    != (cell * Grid.MAX_CELLS + cells - 1) / cells) {
                keys[cell]++;
            }
        }
        return keys;
    }

    /**
     * Adds the operators to a stream in which no edge is behind the watermark.
     *
     * @param peers the rules that share a table's or a CSV file's columns with this one, itself included
     */
    public <E> Streams<E> match(
            DataStream<SequencedEdge> edges,
            int routers,
            List<StoredRule> peers,
            TypeInformation<E> type,
            EventFactory<E> factory) {
        String id = "chronomatch-" + rule.name();
        SingleOutputStreamOperator<Tuple2<Integer, SequencedEdge>> routed = edges.transform(
                        "router",
                        Types.<Tuple2<Integer, SequencedEdge>>TUPLE(Types.INT, EdgeTypes.sequenced()),
                        new RouterOperator(new Router(this)))
                .uid(id + "-router")
                .name(rule.name() + " to " + grid())
                .setParallelism(routers);
        SingleOutputStreamOperator<E> events = routed.keyBy(sent -> sent.f0, Types.INT)
                .transform(rule.name() + " cells", type, new CellOperator<>(this, List.copyOf(peers), factory))
                .uid(id + "-cells")
                .setMaxParallelism(Grid.MAX_CELLS);
        return new Streams<>(events, events.getSideOutput(LATE), events.getSideOutput(SUSPENSIONS));
    }
}
