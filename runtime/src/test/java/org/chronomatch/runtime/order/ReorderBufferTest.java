package org.chronomatch.runtime.order;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.oracle.EdgesInColumns;
import org.chronomatch.pattern.Span;
import org.chronomatch.runtime.state.ClockState;
import org.chronomatch.runtime.state.SequencedEdge;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReorderBufferTest {
    /** One stray time, at any place of a stream and of either sign, costs no other edge. */
    @ParameterizedTest
    @ValueSource(longs = {-5000, 5000, Long.MAX_VALUE - 1010})
    void aStrayAnywhereLeavesTheOthersInTime(long error) {
        for (int place = 0; place < 8; place++) {
            List<Long> passed = new ArrayList<>();
            ReorderBuffer buffer = new ReorderBuffer(
                    new TimePolicy(Span.of(0), Span.of(100), 2, true, false),
                    TimeScale.SECONDS,
                    ClockState.START,
                    () -> 0,
                    edge -> passed.add(edge.time()));
            for (int i = 0; i < 8; i++) {
                Admission admission =
                        buffer.offer(buffer.number(Edge.of("a", "b", 1000 + i + (i == place ? error : 0))));
                assertThat(admission == Admission.ACCEPTED || i == place)
                        .as("%d beside a stray at %d", i, place)
                        .isTrue();
            }

            assertThat(passed).filteredOn(time -> time >= 1000 && time < 1008).hasSize(7);
            buffer.drain();
            assertThat(passed).isSorted();
        }
    }

    @Test
    void straysThatWaitDoNotKeepTheirBatch() {
        List<SequencedEdge> passed = new ArrayList<>();
        ReorderBuffer buffer = new ReorderBuffer(
                new TimePolicy(Span.of(0), Span.of(100), 0, true, false),
                TimeScale.SECONDS,
                ClockState.START,
                () -> 0,
                passed::add);
        List<SequencedEdge> rows = buffer.number(new EdgesInColumns(LongStream.of(1, 2, 3, 4, 9000, 9001, 9002)
                .mapToObj(time -> Edge.of("a", "b", time).withId(time))
                .toList()));
        rows.subList(0, 6).forEach(buffer::offer);
        buffer.offerStray(rows.get(6));
        buffer.drain();

        assertThat(IntStream.range(3, 7).mapToObj(row -> passed.get(row).follows(rows.get(row - 1))))
                .as("still a row")
                .containsExactly(true, false, false, false);
    }

    @Test
    void chunksThatOverlapAreReadBackInOrder() {
        Random random = new Random(1);
        List<SequencedEdge> edges = LongStream.range(0, 500)
                .mapToObj(i -> new SequencedEdge(Edge.of("a", "b", i / 3 + random.nextInt(30)), i))
                .toList();
        List<ChunkOrder.Chunk> chunks = new ArrayList<>();
        for (int from = 0; from < edges.size(); from += 20) {
            List<SequencedEdge> chunk = edges.subList(from, from + 20);
            chunks.add(new ChunkOrder.Chunk(
                    chunk.stream().mapToLong(SequencedEdge::time).min().orElseThrow(), () -> chunk));
        }

        assertThat(new ChunkOrder(chunks))
                .toIterable()
                .containsExactlyElementsOf(
                        edges.stream().sorted(SequencedEdge.ORDER).toList());
    }
}
