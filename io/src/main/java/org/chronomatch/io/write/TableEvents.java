package org.chronomatch.io.write;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import org.chronomatch.Event;
import org.chronomatch.Group;
import org.chronomatch.graph.Edge;
import org.chronomatch.pattern.Severity;
import org.chronomatch.text.Texts;

/** One line an event, for a person at a terminal. Events stream, so a column widens when a longer cell comes. */
final class TableEvents implements EventWriter {
    private final TimeText times;
    private final ReturnedValues returned;
    private final OutputStream out;
    private final Map<String, ReadProperties> read;
    private final List<Column> columns = new ArrayList<>();
    private boolean begun;

    private static final class Column {
        final String title;
        final Function<Event, String> cell;
        int width;

        Column(String title, int width, Function<Event, String> cell) {
            this.title = title;
            this.width = width;
            this.cell = cell;
        }
    }

    /** The header waits for the first event, which gives the columns their widths. */
    TableEvents(EventLayout layout, OutputStream out, boolean withHeader) {
        begun = !withHeader;
        times = layout.times();
        returned = new ReturnedValues(times, times.dates() || times.showsEpoch());
        this.out = out;
        read = layout.readProperties();
        int longestName = layout.rules().stream()
                .mapToInt(rule -> rule.name().length())
                .max()
                .orElse(0);
        columns.add(new Column("TIME", 0, event -> times.forPeople(event.time())));
        columns.add(new Column("EVENT", "expire".length(), JsonEvents::type));
        columns.add(new Column("PATTERN", longestName, event -> event.pattern().name()));
        if (layout.any(rule -> rule.notes().severity().isPresent())) {
            columns.add(new Column(
                    "SEVERITY",
                    0,
                    event -> event.pattern()
                            .notes()
                            .severity()
                            .map(Severity::toString)
                            .orElse("")));
        }
        columns.add(new Column("VERTICES", 0, TableEvents::verticesOf));
        columns.add(new Column("EDGES", 0, TableEvents::edgesOf));
        if (layout.withEvidence()
                || layout.any(rule ->
                        !rule.returned().isEmpty() || rule.notes().quiet().isPresent())
                || read.values().stream().anyMatch(own -> !own.names().isEmpty())) {
            columns.add(new Column("VALUES", 0, this::valuesOf));
        }
    }

    void writeHeader() throws IOException {
        writeRow(columns.stream().map(column -> column.title).toList());
    }

    @Override
    public void write(Event event) throws IOException {
        List<String> row = columns.stream()
                .map(column -> Texts.printable(column.cell.apply(event)))
                .toList();
        if (!begun) {
            begun = true;
            widenFor(row);
            writeHeader();
        }
        writeRow(row);
    }

    private static String verticesOf(Event event) {
        StringJoiner vertices = new StringJoiner(" ");
        if (event.group().isPresent()) {
            Group group = event.group().get();
            group.keys().forEach((name, id) -> vertices.add(name + "=" + id));
            vertices.add("count=" + group.count() + (group.isCountCapped() ? "+" : ""));

        } else {
            event.match().vertices().forEach((name, vertex) -> vertices.add(name + "=" + vertex.id()));
        }
        return vertices.toString();
    }

    private static String edgesOf(Event event) {
        StringJoiner edges = new StringJoiner(" ");
        List<Edge> evidence = event.group().map(Group::evidence).orElse(List.of());
        if (event.hasMatch() && !evidence.isEmpty()) {
            evidence.forEach(edge -> edges.add("#" + edge.id()));
            return edges + (event.group().get().isEvidenceCapped() ? " ..." : "");
        }
        if (event.hasMatch()) {
            event.match().edges().forEach((name, edge) -> edges.add(name + "=#" + edge.id()));
        }
        return edges.toString();
    }

    /** The one match of a group says less than what the rule returns of it all. */
    private String valuesOf(Event event) {
        StringJoiner values = new StringJoiner(" ");
        returned.forEach(event, (name, value) -> values.add(name + "=" + ReturnedValues.asText(value)));
        if (event.hasMatch()
                && (event.group().isEmpty() || event.pattern().returned().isEmpty())) {
            requireNonNull(read.get(event.pattern().name()))
                    .in(event.match())
                    .forEach((name, value) -> values.add(name + "=" + ReturnedValues.asText(value)));
        }
        if (event.type() == Event.Type.EXPIRE) {
            event.group().ifPresent(group -> group.peak().ifPresent(peak -> values.add("peak=" + peak)));
        }
        if (event.suppressed() > 0) {
            values.add("suppressed=" + event.suppressed());
        }
        return values.toString();
    }

    private void widenFor(List<String> row) {
        for (int i = 0; i < row.size(); i++) {
            columns.get(i).width = Math.max(columns.get(i).width, row.get(i).length());
        }
    }

    private void writeRow(List<String> row) throws IOException {
        widenFor(row);
        out.write((RowWriter.padded(row, i -> columns.get(i).width) + "\n").getBytes(UTF_8));
    }
}
