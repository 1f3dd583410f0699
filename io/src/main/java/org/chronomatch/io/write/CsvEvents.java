package org.chronomatch.io.write;

import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.chronomatch.Event;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Grouping;
import org.chronomatch.pattern.PatternEdge;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.value.Numerals;

/** One row an event, with a column for each vertex and two for each edge of any of the rules, and then their other keys and their values. */
final class CsvEvents implements EventWriter {
    private final TimeText times;
    private final CsvWriter csv;
    private final Map<String, Integer> vertexColumns = new HashMap<>();
    private final Map<String, Integer> edgeColumns = new HashMap<>();
    private final Map<String, Integer> valueColumns = new HashMap<>();
    private final List<String> header = new ArrayList<>(List.of("event", "pattern", "time", "expires"));
    private final int countColumn;

    private CsvEvents(List<TemporalPattern> rules, TimeText times, OutputStream out) {
        this.times = times;
        csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(new Unflushed(out));
        boolean grouped = rules.stream().anyMatch(rule -> rule.grouping().isPresent());
        countColumn = grouped ? add("count") : -1;
        for (TemporalPattern rule : rules) {
            rule.vertices().forEach(vertex -> vertexColumns.computeIfAbsent(vertex, this::add));
        }
        for (TemporalPattern rule : rules) {
            for (PatternEdge edge : rule.edges()) {
                for (int hop = 0; hop < edge.maxHops(); hop++) {
                    edgeColumns.computeIfAbsent(
                            edge.isPath() ? edge.name() + "[" + hop + "]" : edge.name(), this::addEdge);
                }
            }
        }
        for (TemporalPattern rule : rules) {
            for (Expression key : rule.grouping().map(Grouping::keys).orElse(List.of())) {
                vertexColumns.computeIfAbsent(key.toString(), this::addValue);
            }
            rule.returned().keySet().forEach(name -> valueColumns.computeIfAbsent(name, this::addValue));
        }
    }

    static void writeHeader(List<TemporalPattern> rules, TimeText times, OutputStream out) throws IOException {
        CsvEvents events = new CsvEvents(rules, times, out);
        events.writeRow(events.header.toArray(String[]::new));
    }

    static EventWriter writer(List<TemporalPattern> rules, TimeText times, OutputStream out) {
        return new CsvEvents(rules, times, out);
    }

    private int add(String name) {
        header.add(header.contains(name) ? name + ".id" : name);
        return header.size() - 1;
    }

    private int addValue(String name) {
        return add(header.contains(name) ? "values." + name : name);
    }

    private int addEdge(String name) {
        int column = add(name + ".id");
        add(name + ".time");
        return column;
    }

    @Override
    public void write(Event event) throws IOException {
        String[] row = new String[header.size()];
        Arrays.fill(row, "");
        row[0] = JsonEvents.type(event);
        row[1] = event.pattern().name();
        row[2] = times.format(event.time());
        event.group().ifPresent(group -> {
            row[countColumn] = Long.toString(group.count());
            group.keys().forEach((name, id) -> row[requireNonNull(vertexColumns.get(name))] = id);
        });
        ReturnedValues.of(event, times)
                .forEach((name, value) -> row[requireNonNull(valueColumns.get(name))] = ReturnedValues.asText(value));
        if (event.hasMatch()) {
            row[3] = times.format(event.expires());
            event.match()
                    .vertices()
                    .forEach((name, vertex) -> row[requireNonNull(vertexColumns.get(name))] = vertex.id());
            event.match().edges().forEach((name, edge) -> {
                int column = requireNonNull(edgeColumns.get(name));
                row[column] = edge.id();
                row[column + 1] = times.format(edge.time());
            });
        }
        writeRow(row);
    }

    private void writeRow(String[] row) throws IOException {
        Arrays.setAll(row, i -> defused(row[i]));
        csv.writeRecord(row).flush();
    }

    /** A spreadsheet runs a cell that starts with one of these as a formula, unless it is a plain number. */
    private static String defused(String cell) {
        String text = cell.stripLeading();
        boolean formula = !text.isEmpty() && "=+-@\uff1d\uff0b\uff0d\uff20".indexOf(text.charAt(0)) >= 0;
        boolean control = cell.startsWith("\t") || cell.startsWith("\r") || cell.startsWith("\n");
        return control || (formula && Numerals.plain(cell) == null) ? "'" + cell : cell;
    }

    /** Lets the CSV writer empty its own buffer after each row without emptying the one behind it. */
    private static final class Unflushed extends java.io.FilterOutputStream {
        Unflushed(OutputStream out) {
            super(out);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            out.write(bytes, offset, length);
        }

        @Override
        public void flush() {}
    }
}
