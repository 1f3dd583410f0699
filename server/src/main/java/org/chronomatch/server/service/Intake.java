package org.chronomatch.server.service;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.graph.Edge;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.InputException;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.bytes.Lines;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.io.edge.EdgeInput;
import org.chronomatch.io.edge.ReadContext;
import org.chronomatch.io.edge.VertexFile;
import org.chronomatch.io.row.Row;
import org.chronomatch.io.row.Table;
import org.chronomatch.io.row.TypeTallies;
import org.chronomatch.io.time.Survey;
import org.chronomatch.io.time.TimeParser;
import org.chronomatch.io.time.Timeline;
import org.chronomatch.server.request.Refusal;
import org.jspecify.annotations.Nullable;

/** Reads the bodies of requests and the values of Kafka records, with the readers that files get. */
public final class Intake {
    /** A first line of blanks keeps a record from being taken for the mark of an encoding. */
    private static final byte[] BLANK_LINE = "    \n".getBytes(UTF_8);

    /** A record that is an edge, or is bad, or else is a flow log's record of another kind. */
    public record Parsed(@Nullable Edge edge, @Nullable String problem, long line) {}

    /** Edges that are on consecutive lines. */
    record Block(EdgeBatch edges, long firstLine) {
        static Block of(Edge edge, long line) {
            return new Block(EdgeBatch.of(List.of(edge)), line);
        }
    }

    private final InputOptions options;
    private final VertexFile vertices;
    private final Timeline timeline;
    private final TypeTallies tallies;
    private final Warnings listener;

    Intake(InputOptions options, VertexFile vertices, Timeline timeline, TypeTallies tallies, Warnings listener) {
        this.options = options;
        this.vertices = vertices;
        this.timeline = timeline;
        this.tallies = tallies;
        this.listener = listener;
    }

    /** All edges of a body, or a refusal that names its first bad line. */
    List<Block> batch(byte[] body, boolean csv) throws IOException {
        try {
            return read(Source.of("the request", body, csv ? Source.Kind.TEXT : Source.Kind.JSON), null);
        } catch (InputException bad) {
            throw new Refusal(400, bad.getMessage() + "; nothing was taken", bad.line(), 0);
        }
    }

    /** One result for each record, of which each should be one JSON object. */
    List<Parsed> records(List<byte[]> records) throws IOException {
        List<Parsed> results = new ArrayList<>();
        ByteArrayOutputStream lines = new ByteArrayOutputStream();
        lines.writeBytes(BLANK_LINE);
        for (byte[] record : records) {
            boolean empty = new String(record, ISO_8859_1).isBlank();
            results.add(new Parsed(null, empty ? "the record is empty; send one JSON object in each" : null, 0));
            lines.writeBytes(Lines.asOneLine(record));
            lines.write('\n');
        }
        // As a stream, which is not looked ahead in: what a record means must not depend on how polls fall.
        Source source = Source.of("the record", new ByteArrayInputStream(lines.toByteArray()), Source.Kind.JSON_LINES);
        try {
            ReadContext.Rejects keep =
                    (input, line, problem, record) -> results.set((int) line - 2, new Parsed(null, problem, 0));
            for (Block good : read(source, keep)) {
                for (int row = 0; row < good.edges().size(); row++) {
                    long line = good.firstLine() + row;
                    results.set((int) line - 2, new Parsed(good.edges().get(row), null, line));
                }
            }
        } catch (InputException fatal) {
            for (int i = 0; i < records.size(); i++) {
                results.set(
                        i,
                        records.size() > 1
                                ? records(records.subList(i, i + 1)).get(0)
                                : new Parsed(null, fatal.problem(), 0));
            }
        }
        return results;
    }

    private List<Block> read(Source source, ReadContext.@Nullable Rejects rejects) throws IOException {
        List<Block> edges = new ArrayList<>();
        ReadContext context = new ReadContext(options, vertices, timeline, listener)
                .skippingTo(rejects)
                .remembering(tallies)
                .unnumbered();
        try (EdgeInput input = new EdgeInput(source, Source.Progress.NONE, context)) {
            for (Block block; (block = nextBlock(input)) != null; ) {
                edges.add(block);
            }
        }
        listener.notFlows(context.notFlows());
        return edges;
    }

    private static @Nullable Block nextBlock(EdgeInput input) {
        EdgeBatch batch = input.nextBatch();
        if (batch != null) {
            return new Block(batch, input.line() + 1 - batch.size());
        }
        Edge edge = input.next();
        return edge == null ? null : Block.of(edge, input.line());
    }

    /** The time in a body such as {@code {"time": 17}}. */
    long time(byte[] body) throws IOException {
        Source source = Source.of("the request", Lines.asOneLine(body), Source.Kind.JSON_LINES);
        try (Table table = new Table(source, Source.Progress.NONE, InputOptions.DEFAULTS, caution -> {}, true)) {
            Row row = table.rows().next();
            String text = row == null || row.schema().find("time") < 0
                    ? null
                    : row.text(row.schema().find("time"));
            if (text == null) {
                throw BadRecord.of("there is no time");
            }
            return new TimeParser(timeline, options, Survey.NONE, caution -> {}, false).parse(text);
        } catch (BadRecord bad) {
            throw new Refusal(400, bad.problem() + "; send {\"time\": T}, with T written as the edges' times are");
        }
    }
}
