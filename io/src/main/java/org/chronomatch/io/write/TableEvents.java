package org.chronomatch.io.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.chronomatch.Event;
import org.chronomatch.Group;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.text.Texts;

/** One line an event, for a person at a terminal. Events stream, so a column widens when a longer cell comes. */
final class TableEvents implements EventWriter {
    private final TimeText times;
    private final OutputStream out;

    /** Of each column but the last, which is VALUES if some rule returns any, and else EDGES. */
    private final int[] widths;

    private boolean begun;

    /** The header waits for the first event, which gives the columns their widths. */
    TableEvents(List<TemporalPattern> rules, TimeText times, OutputStream out, boolean withHeader) {
        begun = !withHeader;
        this.times = times;
        this.out = out;
        boolean hasValues = rules.stream().anyMatch(rule -> !rule.returned().isEmpty());
        widths = new int[hasValues ? 5 : 4];
        widths[1] = "expire".length();
        widths[2] = rules.stream().mapToInt(rule -> rule.name().length()).max().orElse(0);
    }

    void writeHeader() throws IOException {
        writeRow(List.of("TIME", "EVENT", "PATTERN", "VERTICES", "EDGES", "VALUES"));
    }

    @Override
    public void write(Event event) throws IOException {
        StringJoiner vertices = new StringJoiner(" ");
        StringJoiner edges = new StringJoiner(" ");
        StringJoiner values = new StringJoiner(" ");
        if (event.group().isPresent()) {
            Group group = event.group().get();
            group.keys().forEach((name, id) -> vertices.add(name + "=" + id));
            vertices.add("count=" + group.count() + (group.isCountCapped() ? "+" : ""));
        } else {
            event.match().vertices().forEach((name, vertex) -> vertices.add(name + "=" + vertex.id()));
        }
        ReturnedValues.of(event, times).forEach((name, value) -> values.add(name + "=" + ReturnedValues.asText(value)));
        if (event.hasMatch()) {
            event.match().edges().forEach((name, edge) -> edges.add(name + "=#" + edge.id()));
        }
        List<String> row = Stream.of(
                        times.format(event.time()),
                        JsonEvents.type(event),
                        event.pattern().name(),
                        vertices,
                        edges,
                        values)
                .map(cell -> Texts.printable(cell.toString()))
                .toList();
        if (!begun) {
            begun = true;
            Arrays.setAll(widths, i -> Math.max(widths[i], row.get(i).length()));
            writeHeader();
        }
        writeRow(row);
    }

    private void writeRow(List<String> row) throws IOException {
        StringBuilder line = new StringBuilder();
        for (int i = 0; i < widths.length; i++) {
            widths[i] = Math.max(widths[i], row.get(i).length());
            line.append(row.get(i)).append(" ".repeat(widths[i] - row.get(i).length() + 2));
        }
        out.write((line.append(row.get(widths.length)).toString().stripTrailing() + "\n").getBytes(UTF_8));
    }
}
