package org.chronomatch.generate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.io.edge.EdgeInput;
import org.chronomatch.io.edge.InputListener;
import org.chronomatch.io.edge.ReadContext;
import org.chronomatch.io.edge.VertexFile;
import org.chronomatch.io.time.Timeline;
import org.junit.jupiter.api.Test;

class GeneratorsTest {
    private static String stream(long seed) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new StreamGenerator(new StreamShape(2000, 100, 3, 2, 1.5, 2), seed).write(StreamGenerator.Format.TCM, bytes);
        return bytes.toString(UTF_8);
    }

    private static List<String> queries(double density) throws IOException {
        VertexFile none = VertexFile.load(InputOptions.DEFAULTS, InputListener.NONE);
        ReadContext context =
                new ReadContext(InputOptions.DEFAULTS, none, Timeline.undecided(false), InputListener.NONE);
        try (EdgeInput edges = new EdgeInput(
                Source.of("stream", stream(1).getBytes(UTF_8), Source.Kind.TEXT), Source.Progress.NONE, context)) {
            return new QueryGenerator(5, density, 1).generate("stream", edges, 3, 500);
        }
    }

    @Test
    void aSeedDecidesTheStream() throws IOException {
        assertThat(stream(1)).isEqualTo(stream(1)).isNotEqualTo(stream(2));
        assertThat(stream(1).lines()).filteredOn(line -> line.startsWith("e ")).hasSize(2000);
    }

    @Test
    void aSeedGivesTheSameGraphsAtEveryDensity() throws IOException {
        assertThat(queries(1)).map(query -> query.replaceAll("b .*\n", "")).isEqualTo(queries(0));
        assertThat(queries(0.5))
                .allMatch(query ->
                        query.lines().filter(line -> line.startsWith("b")).count() == 5);
    }
}
