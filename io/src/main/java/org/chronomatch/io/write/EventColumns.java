package org.chronomatch.io.write;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.chronomatch.Event;
import org.chronomatch.Group;
import org.chronomatch.analysis.Typing;
import org.chronomatch.graph.Edge;
import org.chronomatch.pattern.Grouping;
import org.chronomatch.pattern.PatternEdge;
import org.chronomatch.pattern.Severity;
import org.chronomatch.pattern.TemporalPattern;
import org.jspecify.annotations.Nullable;

/**
 * Makes one row of each event. There is a column for each vertex and two for each edge of any of the rules, then come their other
 * keys, their values and the properties that they read, and last what only some runs have.
 */
final class EventColumns {
    private final TimeText times;
    private final ReturnedValues returned;

    private final Map<String, ReadProperties> read;
    private final Map<String, Integer> vertexColumns = new HashMap<>();
    private final Map<String, Integer> edgeColumns = new HashMap<>();
    private final Map<String, Integer> valueColumns = new HashMap<>();
    private final Map<String, Integer> propertyColumns = new HashMap<>();
    private final Map<Integer, Function<Event, @Nullable Object>> lastColumns = new HashMap<>();
    private final List<String> header = new ArrayList<>(List.of("event", "pattern", "time", "expires"));
    private final int countColumn;

    /** Those whose cells are dates. */
    private final Set<Integer> dateColumns = new TreeSet<>();

    EventColumns(EventLayout layout) {
        times = layout.times();
        returned = new ReturnedValues(times, times.dates());

        read = layout.readProperties();
        addDates(times.dates(), 2, 3);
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
            rule.returned()
                    .forEach((name, value) -> addDates(
                            times.dates() && Typing.isTime(value, rule),
                            valueColumns.computeIfAbsent(name, this::addValue)));
        }
        for (ReadProperties properties : read.values()) {
            properties
                    .columns()
                    .forEach(name -> propertyColumns.computeIfAbsent(
                            name, key -> header.contains(key) ? header.indexOf(key) : add(key)));
        }
        addLastColumns(layout, grouped);
    }

    private void addDates(boolean areDates, Integer... columns) {
        dateColumns.addAll(areDates ? List.of(columns) : List.of());
    }

    private void addLastColumns(EventLayout layout, boolean grouped) {
        if (layout.any(rule -> rule.notes().severity().isPresent())) {
            addLast(
                    "severity",
                    event -> event.pattern()
                            .notes()
                            .severity()
                            .map(Severity::toString)
                            .orElse(null));
        }
        if (layout.any(rule -> !rule.notes().tags().isEmpty())) {
            addLast("tags", event -> String.join(";", event.pattern().notes().tags()));
        }
        if (layout.any(rule -> rule.notes().quiet().isPresent())) {
            addLast("suppressed", event -> event.suppressed() == 0 ? null : event.suppressed());
        }
        if (grouped && layout.withEvidence()) {
            addLast(
                    "peak",
                    event -> event.group()
                            .filter(group -> event.type() == Event.Type.EXPIRE)
                            .map(group -> group.peak().orElseThrow())
                            .orElse(null));
            addLast(
                    "evidence",
                    event -> event.group()
                            .filter(group -> event.type() != Event.Type.EXPIRE)
                            .map(EventColumns::idsOfEvidence)
                            .orElse(null));
        }
        if (times.showsEpoch()) {
            addLast("date", event -> times.forPeople(event.time()));
            addDates(true, header.size() - 1);
        }
    }

    private static String idsOfEvidence(Group group) {
        return group.evidence().stream()
                .map(Edge::id)
                .collect(Collectors.joining(";", "", group.isEvidenceCapped() ? ";..." : ""));
    }

    List<String> header() {
        return header;
    }

    Set<Integer> dateColumns() {
        return dateColumns;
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
        addDates(times.dates(), add(name + ".time"));
        return column;
    }

    private void addLast(String name, Function<Event, @Nullable Object> cell) {
        lastColumns.put(add(header.contains(name) ? "event." + name : name), cell);
    }

    /** The cells are as {@link Json} takes them, and null where the event has nothing. */
    List<@Nullable Object> rowOf(Event event) {
        @Nullable Object[] row = new Object[header.size()];
        row[0] = JsonEvents.type(event);
        row[1] = event.pattern().name();
        row[2] = times.value(event.time());
        row[3] = event.hasExpiry() ? times.value(event.expires()) : null;
        if (event.hasMatch()) {
            fill(
                    propertyColumns,
                    requireNonNull(read.get(event.pattern().name())).in(event.match()),
                    row);
        }
        event.group().ifPresent(group -> {
            row[countColumn] = group.count();
            fill(vertexColumns, group.keys(), row);
        });
        returned.forEach(event, (name, value) -> row[requireNonNull(valueColumns.get(name))] = value);
        if (event.hasMatch()) {
            event.match()
                    .vertices()
                    .forEach((name, vertex) -> row[requireNonNull(vertexColumns.get(name))] = vertex.id());
            event.match().edges().forEach((name, edge) -> {
                int column = requireNonNull(edgeColumns.get(name));
                row[column] = edge.id();
                row[column + 1] = times.value(edge.time());
            });
        }
        lastColumns.forEach((column, cell) -> row[column] = cell.apply(event));
        return Arrays.asList(row);
    }

    private static void fill(
            Map<String, Integer> columns, Map<String, ? extends @Nullable Object> cells, @Nullable Object[] row) {
        cells.forEach((name, cell) -> row[requireNonNull(columns.get(name))] = cell);
    }
}
