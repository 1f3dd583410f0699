package org.chronomatch.server.service;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.chronomatch.graph.Edge;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.InputException;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.io.edge.Input;
import org.chronomatch.io.edge.Needs;
import org.chronomatch.io.edge.Reading;
import org.chronomatch.io.edge.Vertices;
import org.chronomatch.io.row.Row;
import org.chronomatch.io.row.Table;
import org.chronomatch.io.value.Survey;
import org.chronomatch.io.value.TimeParser;
import org.chronomatch.io.value.Timeline;
import org.jspecify.annotations.Nullable;

/** Reads the bodies of requests and the values of Kafka records, with the readers that files get. */
public final class Intake {
    /** A record that is an edge, or is bad, or else is a flow log's record of another kind. */
    public record Parsed(@Nullable Edge edge, @Nullable String problem, long line) {}

    private final InputOptions options;
    private final Needs needs;
    private final Vertices vertices;
    private final Timeline timeline;
    private final Consumer<String> warnings;

    Intake(InputOptions options, Needs needs, Vertices vertices, Timeline timeline, Consumer<String> warnings) {
        this.warnings = warnings;
        this.options = options;
        this.needs = needs;
        this.vertices = vertices;
        this.timeline = timeline;
    }

    /** All edges of a body, or a refusal that names its first bad line. */
    List<Parsed> batch(byte[] body, boolean csv) throws IOException {
        try {
            return read(Source.of("the request", body, csv ? Source.Kind.TEXT : Source.Kind.JSON_LINES), null);
        } catch (InputException bad) {
            throw new Refusal(
                    400, String.valueOf(bad.getMessage()).replace(Input.SKIP_HINT, "") + "; nothing was taken");
        }
    }

    /** One result for each record, of which each should be one JSON object. */
    List<Parsed> records(List<byte[]> records) throws IOException {
        List<Parsed> results = new ArrayList<>();
        ByteArrayOutputStream lines = new ByteArrayOutputStream();
        // A first line of blanks keeps a record from being taken for the mark of an encoding.
        lines.writeBytes("    \n".getBytes(UTF_8));
        for (byte[] record : records) {
            String text = new String(record, ISO_8859_1);
            results.add(
                    new Parsed(null, text.isBlank() ? "the record is empty; send one JSON object in each" : null, 0));
            lines.writeBytes((text.replace('\n', ' ').replace('\r', ' ') + "\n").getBytes(ISO_8859_1));
        }
        try {
            Reading.Rejects keep =
                    (input, line, problem, record) -> results.set((int) line - 2, new Parsed(null, problem, 0));
            read(Source.of("the record", lines.toByteArray(), Source.Kind.JSON_LINES), keep)
                    .forEach(good -> results.set((int) good.line() - 2, good));
        } catch (InputException fatal) {
            for (int i = 0; i < records.size(); i++) {
                results.set(
                        i,
                        records.size() > 1
                                ? records(records.subList(i, i + 1)).get(0)
                                : new Parsed(
                                        null, String.valueOf(fatal.getMessage()).replaceFirst(".*?: ", ""), 0));
            }
        }
        return results;
    }

    private List<Parsed> read(Source source, Reading.@Nullable Rejects rejects) throws IOException {
        List<Parsed> edges = new ArrayList<>();
        try (Input input = new Input(
                source,
                Source.Monitor.NONE,
                new Reading(options, needs, vertices, timeline, this::warnOfRules, rejects).unnumbered())) {
            for (Edge edge; (edge = input.next()) != null; ) {
                edges.add(new Parsed(edge, null, input.line()));
            }
        }
        return edges;
    }

    /** How each batch was read is not worth a line of the log, but that a rule lacks what it reads is. */
    private void warnOfRules(String note) {
        if (note.contains("rule ")) {
            warnings.accept(note.replaceFirst("; the columns are .*", ""));
        }
    }

    /** The time in a body such as {@code {"time": 17}}.  */
    long time(byte[] body) throws IOException {
        byte[] line =
                new String(body, UTF_8).replace('\n', ' ').replace('\r', ' ').getBytes(UTF_8);
        try (Table table = new Table(
                Source.of("the request", line, Source.Kind.JSON_LINES),
                Source.Monitor.NONE,
                InputOptions.DEFAULTS,
                note -> {},
                true)) {
            Row row = table.rows().next();
            String text = row == null || row.schema().find("time") < 0
                    ? null
                    : row.text(row.schema().find("time"));
            if (text == null) {
                throw BadRecord.of("there is no time");
            }
            return new TimeParser(timeline, options, Survey.NONE, note -> {}, false).parse(text);
        } catch (BadRecord bad) {

            throw new Refusal(400, bad.problem() + "; send {\"time\": T}, with T written as the edges' times are");
        }
    }
}
