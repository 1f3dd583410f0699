package org.chronomatch.runtime.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.chronomatch.graph.Attributes;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EdgeFormatTest {
    private static Edge edgeWith(int properties) {
        Map<String, Object> values = new LinkedHashMap<>();
        for (int i = 0; i < properties; i++) {
            values.put(
                    List.of("Amount", "Größe", "a").get(i % 3) + "1".repeat(i),
                    List.of(i, "é" + i, List.of(true, 1.5)).get(i % 4 % 3));
        }
        Vertex payer = Vertex.of("a very long id of a payer").withProperties(Attributes.of(Map.of("risk", 3)));
        return Edge.of(payer, Vertex.of(7).withLabels(List.of("shop")), -5)
                .withId("t1")
                .withLabels(List.of("wire"))
                .withProperties(Attributes.of(values));
    }

    private static byte[] bytesOf(Edge edge) {
        ByteSink bytes = new ByteSink();
        EdgeFormat.write(edge, bytes);
        return bytes.toByteArray();
    }

    /** A size takes one byte below 255, and five from there on. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 7, 254, 255, 256, 300})
    void anEdgeComesBackFromAnArrayAndFromAStream(int properties) throws IOException {
        Edge edge = edgeWith(properties);
        byte[] stored = bytesOf(edge);
        DataInputStream stream =
                new DataInputStream(new ByteArrayInputStream(Arrays.copyOf(stored, stored.length + 3)));
        for (Edge back : List.of(
                EdgeFormat.read(new ByteSource(stored)),
                ByteSource.readOne(stream, EdgeFormat::read),
                EdgeFormat.compact(edge))) {
            assertThat(back.properties().asMap())
                    .containsExactlyEntriesOf(edge.properties().asMap());
            edge.properties()
                    .asMap()
                    .forEach((name, value) -> assertThat(back.properties().get(name.toLowerCase(Locale.ROOT)))
                            .as(name)
                            .isEqualTo(value));
            assertThat(back.properties().get("amoun")).isNull();
            assertThat(back.properties().get("amounts")).isNull();
            assertThat(bytesOf(back)).isEqualTo(stored);
        }
        assertThat(stream.available()).as("bytes left for the next record").isEqualTo(3);
    }

    @Test
    void anEdgeThatIsCutOffAnywhereIsRefused() {
        byte[] stored = bytesOf(edgeWith(7));
        for (int length = 0; length < stored.length; length++) {
            byte[] cut = Arrays.copyOf(stored, length);
            assertThatThrownBy(() -> EdgeFormat.read(new ByteSource(cut))).isInstanceOf(UncheckedIOException.class);
            assertThatThrownBy(() ->
                            ByteSource.readOne(new DataInputStream(new ByteArrayInputStream(cut)), EdgeFormat::read))
                    .isInstanceOf(IOException.class);
        }
    }
}
