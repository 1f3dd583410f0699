package org.chronomatch.flink.cell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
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
import org.chronomatch.StreamMatcher;
import org.chronomatch.internal.grid.Grid;
import org.chronomatch.io.run.Cluster;
import org.chronomatch.io.write.EventWriter;
import org.chronomatch.pattern.TemporalPattern;
import org.jspecify.annotations.Nullable;

/**
 * Runs the engine in each cell. A cell's keyed state is only edges: those that wait for the watermark, and those of its
 * window, in chunks by their newest time. Its matcher is rebuilt from them after a restore. While a cell has any edge, it
 * keeps one timer for the next watermark.
 */
final class CellOperator<E> extends AbstractStreamOperator<E>
        implements OneInputStreamOperator<Tuple2<Integer, Arrival>, E>, Triggerable<Integer, VoidNamespace> {
    private static final long serialVersionUID = 1L;

    private final Setup setup;
    private final List<Cluster.Rule> peers;
    private final Setup.EventFactory<E> factory;
    private transient @Nullable Cells cells;

    CellOperator(Setup setup, List<Cluster.Rule> peers, Setup.EventFactory<E> factory) {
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
    public void processElement(StreamRecord<Tuple2<Integer, Arrival>> element) throws Exception {
        Cells own = requireNonNull(cells);
        own.waiting.add(element.getValue().f1);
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
        final ListState<Arrival> waiting =
                getRuntimeContext().getListState(new ListStateDescriptor<>("waiting", Arrival.typeInformation()));
        private final MapState<Long, List<Arrival>> chunks = getRuntimeContext()
                .getMapState(new MapStateDescriptor<>("window", Types.LONG, Types.LIST(Arrival.typeInformation())));
        private final ValueState<Long> clock =
                getRuntimeContext().getState(new ValueStateDescriptor<>("clock", Types.LONG));
        private final InternalTimerService<VoidNamespace> timers =
                getInternalTimerService("watermark", VoidNamespaceSerializer.INSTANCE, CellOperator.this);
        private final Map<Integer, StreamMatcher> matchers = new HashMap<>();
        private final TemporalPattern pattern = setup.pattern();
        private final Grid grid = setup.grid();
        private final ByteArrayOutputStream text = new ByteArrayOutputStream();
        private final EventWriter writer;

        Cells() throws IOException {
            writer = setup.format()
                    .rowWriter(
                            peers.stream().map(Setup::pattern).toList(),
                            setup.time().text(),
                            text);
        }

        void awaitWatermark() {
            if (timers.currentWatermark() < Long.MAX_VALUE) {
                timers.registerEventTimeTimer(VoidNamespace.INSTANCE, timers.currentWatermark() + 1);
            }
        }

        void advance(int key) throws Exception {
            StreamMatcher matcher = matchers.containsKey(key) ? matchers.get(key) : rebuild(key);
            long time = Math.max(
                    setup.time().lastTick(timers.currentWatermark()),
                    Objects.requireNonNullElse(clock.value(), Long.MIN_VALUE));
            List<Arrival> due = new ArrayList<>();
            List<Arrival> later = new ArrayList<>();
            for (Arrival arrival : Objects.requireNonNullElse(waiting.get(), List.<Arrival>of())) {
                (setup.time().millis(arrival.edge().time()) <= timers.currentWatermark() ? due : later).add(arrival);
            }
            if (!due.isEmpty()) {
                due.sort(Arrival.ORDER);
                time = Math.max(time, due.get(due.size() - 1).edge().time());
                waiting.update(later);
                chunks.put(due.get(due.size() - 1).edge().time(), due);
                matcher.addAll(due.stream().map(Arrival::edge).toList());
            }
            if (timers.currentWatermark() == Long.MAX_VALUE) {
                matcher.finish();
            } else {
                matcher.advanceTo(time);
            }
            clock.update(time);
            dropExpired(time);
            if (!later.isEmpty() || !chunks.isEmpty()) {
                awaitWatermark();
            }
        }

        private void dropExpired(long time) throws Exception {
            BigInteger window =
                    pattern.window().orElseThrow().toTicks(setup.time().scale());
            for (Iterator<Long> newest = chunks.keys().iterator(); newest.hasNext(); ) {
                if (window.add(BigInteger.valueOf(newest.next())).compareTo(BigInteger.valueOf(time)) <= 0) {
                    newest.remove();
                }
            }
        }

        /**
         * Whether a match is the first on its edges depends on matches that belong to other cells. So under "unique" a
         * cell runs the whole pattern on its edges, and keeps what is its own afterwards.
         */
        private StreamMatcher rebuild(int key) throws Exception {
            int cell = IntStream.of(setup.keys()).boxed().toList().indexOf(key);
            boolean whole = setup.rule().unique() && pattern.grouping().isEmpty();
            StreamMatcher matcher = StreamMatcher.builder(whole ? pattern : grid.restrictedTo(cell))
                    .timeScale(setup.time().scale())
                    .ties(setup.rule().ties())
                    .unique(setup.rule().unique())
                    .expirations(setup.expirations())
                    .listener(event -> {
                        if (!whole
                                || grid.cellOf(name ->
                                                event.match().vertex(name).id())
                                        == cell) {
                            emit(event);
                        }
                    })
                    .build();
            List<Arrival> window = new ArrayList<>();
            chunks.values().forEach(window::addAll);
            window.sort(Arrival.ORDER);
            matcher.restore(
                    window.stream().map(Arrival::edge).toList(),
                    Objects.requireNonNullElse(clock.value(), Long.MIN_VALUE));
            matchers.put(key, matcher);
            return matcher;
        }

        private void emit(Event event) {
            Map<String, String> vertices = new LinkedHashMap<>();
            event.group()
                    .ifPresentOrElse(
                            group -> vertices.putAll(group.vertices()),
                            () -> event.match().vertices().forEach((name, vertex) -> vertices.put(name, vertex.id())));
            try {
                text.reset();
                writer.write(event);
            } catch (IOException inMemory) {
                throw new UncheckedIOException(inMemory);
            }
            long time = event.time().min(BigInteger.valueOf(Long.MAX_VALUE)).longValue();
            String line = new String(text.toByteArray(), 0, text.size() - 1, UTF_8);
            output.collect(new StreamRecord<>(
                    factory.make(event.type(), pattern.name(), time, vertices, line),
                    setup.time().millis(time)));
        }
    }
}
