package org.chronomatch.io.write;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.chronomatch.Event;
import org.chronomatch.Group;
import org.chronomatch.graph.Edge;
import org.chronomatch.pattern.Grouping;
import org.chronomatch.pattern.PatternEdge;
import org.chronomatch.pattern.Severity;
import org.chronomatch.pattern.TemporalPattern;

/**
 * One row an event. There is a column for each vertex and two for each edge of any of the rules, then come their other
 * keys, their values and the properties that they read, and last what only some runs have.
 */
final class CsvEvents implements EventWriter {
    private final TimeText times;
    private final CsvLines csv;
    private final Map<String, ReadProperties> read;
    private final Map<String, Integer> vertexColumns = new HashMap<>();
    private final Map<String, Integer> edgeColumns = new HashMap<>();
    private final Map<String, Integer> valueColumns = new HashMap<>();
    private final Map<String, Integer> propertyColumns = new HashMap<>();
    private final Map<Integer, Function<Event, String>> lastColumns = new HashMap<>();
    private final List<String> header = new ArrayList<>(List.of("event", "pattern", "time", "expires"));
    private final int countColumn;

    CsvEvents(EventLayout layout, OutputStream out) {
        times = layout.times();
        csv = new CsvLines(out);
        read = layout.readProperties();
        boolean grouped = layout.any(rule -> rule.grouping().isPresent());
        countColumn = grouped ? add("count") : -1;
        for (TemporalPattern rule : layout.rules()) {
            rule.vertices().forEach(vertex -> vertexColumns.computeIfAbsent(vertex, this::add));
        }
        for (TemporalPattern rule : layout.rules()) {
            for (PatternEdge edge : rule.edges()) {
                ReadProperties.namesOfHops(edge).forEach(name -> edgeColumns.computeIfAbsent(name, this::addEdge));
            }
        }
        for (TemporalPattern rule : layout.rules()) {
            for (String key : rule.grouping().map(Grouping::keyNames).orElse(List.of())) {
                vertexColumns.computeIfAbsent(key, this::addValue);
            }
            rule.returned().keySet().forEach(name -> valueColumns.computeIfAbsent(name, this::addValue));
        }
        for (ReadProperties properties : read.values()) {
            properties
                    .columns()
                    .forEach(name -> propertyColumns.computeIfAbsent(
                            name, key -> header.contains(key) ? header.indexOf(key) : add(key)));
        }
        addLastColumns(layout, grouped);
    }

    private void addLastColumns(EventLayout layout, boolean grouped) {
        if (layout.any(rule -> rule.notes().severity().isPresent())) {
            addLast(
                    "severity",
                    event -> event.pattern()
                            .notes()
                            .severity()
                            .map(Severity::toString)
                            .orElse(""));
        }
        if (layout.any(rule -> !rule.notes().tags().isEmpty())) {
            addLast("tags", event -> String.join(";", event.pattern().notes().tags()));
        }
        if (layout.any(rule -> rule.notes().quiet().isPresent())) {
            addLast("suppressed", event -> event.suppressed() == 0 ? "" : Long.toString(event.suppressed()));
        }
        if (grouped && layout.withEvidence()) {
            addLast(
                    "peak",
                    event -> event.group()
                            .filter(group -> event.type() == Event.Type.EXPIRE)
                            .map(group -> Long.toString(group.peak().orElseThrow()))
                            .orElse(""));
            addLast(
                    "evidence",
                    event -> event.group()
                            .filter(group -> event.type() != Event.Type.EXPIRE)
                            .map(CsvEvents::idsOfEvidence)
                            .orElse(""));
        }
        if (times.showsEpoch()) {
            addLast("date", event -> times.forPeople(event.time()));
        }
    }

    private static String idsOfEvidence(Group group) {
        return group.evidence().stream()
                .map(Edge::id)
                .collect(Collectors.joining(";", "", group.isEvidenceCapped() ? ";..." : ""));
    }

    void writeHeader() throws IOException {
        csv.write(header);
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

    private void addLast(String name, Function<Event, String> cell) {
        lastColumns.put(add(header.contains(name) ? "event." + name : name), cell);
    }

    @Override
    public void write(Event event) throws IOException {
        String[] row = new String[header.size()];
        Arrays.fill(row, "");
        row[0] = JsonEvents.type(event);
        row[1] = event.pattern().name();
        row[2] = times.format(event.time());
        if (event.hasMatch()) {
            fill(propertyColumns, requireNonNull(read.get(row[1])).in(event.match()), row);
        }
        event.group().ifPresent(group -> {
            row[countColumn] = Long.toString(group.count());
            fill(vertexColumns, group.keys(), row);
        });
        ReturnedValues.of(event, times)
                .forEach((name, value) -> row[requireNonNull(valueColumns.get(name))] = ReturnedValues.asText(value));
        if (event.hasMatch()) {
            row[3] = event.hasExpiry() ? times.format(event.expires()) : "";
            event.match()
                    .vertices()
                    .forEach((name, vertex) -> row[requireNonNull(vertexColumns.get(name))] = vertex.id());
            event.match().edges().forEach((name, edge) -> {
                int column = requireNonNull(edgeColumns.get(name));
                row[column] = edge.id();
                row[column + 1] = times.format(edge.time());
            });
        }
        lastColumns.forEach((column, cell) -> row[column] = cell.apply(event));
        csv.write(Arrays.asList(row));
    }

    private static void fill(Map<String, Integer> columns, Map<String, String> cells, String[] row) {
        cells.forEach((name, text) -> row[requireNonNull(columns.get(name))] = text);
    }
}
