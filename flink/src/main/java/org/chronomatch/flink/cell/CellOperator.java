package org.chronomatch.flink.cell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.InternalTimer;
import org.apache.flink.streaming.api.operators.InternalTimerService;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.Triggerable;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.chronomatch.Event;
import org.chronomatch.graph.Vertex;
import org.chronomatch.grid.Grid;
import org.chronomatch.io.write.EventWriter;
import org.chronomatch.language.Rule;
import org.chronomatch.pattern.Span;
import org.chronomatch.runtime.match.MatchSettings;
import org.chronomatch.runtime.match.Phase;
import org.chronomatch.runtime.order.TimePolicy;
import org.chronomatch.runtime.state.Fact;
import org.chronomatch.runtime.state.SavedFacts;
import org.chronomatch.runtime.state.SequencedEdge;
import org.chronomatch.runtime.state.StoredRule;
import org.chronomatch.runtime.stream.RuleRuntime;
import org.jspecify.annotations.Nullable;

/**
 * Drives one runtime for each cell, with watermarks as its clock. A cell's runtime is rebuilt from its {@link CellState}
 * after a restore. While a cell has any edge, it keeps one timer for the next watermark.
 */
final class CellOperator<E> extends AbstractStreamOperator<E>
        implements OneInputStreamOperator<Tuple2<Integer, SequencedEdge>, E>, Triggerable<Integer, VoidNamespace> {
    private static final long serialVersionUID = 1L;

    private final Setup setup;
    private final List<StoredRule> peers;
    private final Setup.EventFactory<E> factory;
    private transient @Nullable Cells cells;

    /** A cell's runtime, and what the state holds of its facts. */
    private record Cell(RuleRuntime runtime, SavedFacts saved) {}

    CellOperator(Setup setup, List<StoredRule> peers, Setup.EventFactory<E> factory) {
        this.setup = setup;
        this.peers = peers;
        this.factory = factory;
    }

    @Override
    public void open() throws Exception {
        super.open();
        cells = new Cells();
    }

    @Override
    public void processElement(StreamRecord<Tuple2<Integer, SequencedEdge>> element) throws Exception {
        Cells own = requireNonNull(cells);
        own.state.add(element.getValue().f1);
        own.awaitWatermark();
    }

    @Override
    public void onEventTime(InternalTimer<Integer, VoidNamespace> timer) throws Exception {
        requireNonNull(cells).advance(timer.getKey());
    }

    @Override
    public void onProcessingTime(InternalTimer<Integer, VoidNamespace> timer) {}

    /** What exists only while the operator is open. */
    private final class Cells {
        final CellState state = new CellState(getRuntimeContext());
        private final InternalTimerService<VoidNamespace> timers =
                getInternalTimerService("watermark", VoidNamespaceSerializer.INSTANCE, CellOperator.this);
        private final Map<Integer, Cell> byKey = new HashMap<>();
        private final Rule rule = setup.rule().toRule();
        private final Grid grid = setup.grid();
        private final UnaryOperator<Vertex> vertices = setup.vertices().open();
        private final ByteArrayOutputStream text = new ByteArrayOutputStream();
        private final EventWriter writer = setup.format()
                .rowWriter(
                        peers.stream().map(peer -> peer.toRule().pattern()).toList(),
                        setup.time().text(),
                        text);

        void awaitWatermark() {
            if (timers.currentWatermark() < Long.MAX_VALUE) {
                timers.registerEventTimeTimer(VoidNamespace.INSTANCE, timers.currentWatermark() + 1);
            }
        }

        void advance(int key) throws Exception {
            Cell cell = byKey.containsKey(key) ? byKey.get(key) : rebuild(key);
            RuleRuntime runtime = cell.runtime();
            for (SequencedEdge edge : state.logArrivals()) {
                if (!runtime.hold(edge)) {
                    throw new IllegalStateException("time went backwards: the edge " + edge.edge()
                            + " has reached a cell whose clock is past it");
                }
            }
            if (timers.currentWatermark() == Long.MAX_VALUE) {
                runtime.advanceTo(state.end());
                runtime.finish();
                countUndecided(runtime.rules().get(0).undecided());
            }
            runtime.advanceTo(setup.time().lastTick(timers.currentWatermark()));
            cell.saved().replaceWith(runtime.facts(), state);
            OptionalLong expired = runtime.expiredThrough();
            if (expired.isPresent()) {
                state.dropEdgesThrough(expired.getAsLong());
            }
            if (state.hasEdges()) {
                awaitWatermark();
            }
        }

        /**
         * Whether a match is the first on its edges depends on matches that belong to other cells. So under "unique" a
         * cell runs the whole pattern on its edges, and keeps what is its own afterwards.
         */
        private Cell rebuild(int key) throws Exception {
            int index = IntStream.of(setup.keys()).boxed().toList().indexOf(key);
            boolean whole = rule.isUnique() && rule.pattern().grouping().isEmpty();
            RuleRuntime runtime = new RuleRuntime(
                    TimePolicy.waiting(Span.of(0)),
                    MatchSettings.listing(setup.expirations()).withVertices(vertices),
                    event -> {
                        if (!whole
                                || grid.cellOf(name ->
                                                event.match().vertex(name).id())
                                        == index) {
                            emit(event);
                        }
                    });
            runtime.put(Rule.of(whole ? rule.pattern() : grid.restrictedTo(index))
                    .withTies(rule.ties())
                    .withUnique(rule.isUnique()));
            List<Fact> facts = state.facts();
            runtime.resume(facts);
            runtime.start(setup.time().scale(), state.log());
            Cell cell = new Cell(runtime, new SavedFacts(facts));
            byKey.put(key, cell);
            return cell;
        }

        private void countUndecided(long matches) {
            if (matches > 0) {
                getRuntimeContext().getLongCounter(Setup.UNDECIDED).add(matches);
            }
        }

        private void emit(Event event) {
            try {
                text.reset();
                writer.write(event);
            } catch (IOException inMemory) {
                throw new UncheckedIOException(inMemory);
            }
            long time = event.time().min(BigInteger.valueOf(Long.MAX_VALUE)).longValue();
            String line = new String(text.toByteArray(), 0, text.size() - 1, UTF_8);
            output.collect(new StreamRecord<>(
                    factory.make(Phase.of(event), event.type(), rule.name(), time, idsOf(event), line),
                    setup.time().millis(time)));
        }
    }

    private static Map<String, String> idsOf(Event event) {
        Map<String, String> ids = new LinkedHashMap<>();
        event.group()
                .ifPresentOrElse(
                        group -> ids.putAll(group.keys()),
                        () -> event.match().vertices().forEach((name, vertex) -> ids.put(name, vertex.id())));
        return ids;
    }
}
