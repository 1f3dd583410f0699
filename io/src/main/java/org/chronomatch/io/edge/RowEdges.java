package org.chronomatch.io.edge;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.Texts;
import org.chronomatch.io.row.Layout;
import org.chronomatch.io.row.Row;
import org.chronomatch.io.row.RowReader;
import org.chronomatch.io.row.Schema;
import org.chronomatch.io.row.Table;
import org.chronomatch.io.value.TimeParser;
import org.jspecify.annotations.Nullable;

/** Makes an edge of each row of a table. */
final class RowEdges implements FormatReader {
    private static final int MAX_MAPPINGS = 1024;

    private final Table table;
    private final RowReader rows;
    private final Reading reading;
    private final Consumer<String> notes;
    private final TimeParser times;
    private final Labels labels = new Labels();
    private final IdentityHashMap<Schema, Mapping> mappings = new IdentityHashMap<>();

    /** Where a header is absent or is not held to them, the properties that rules read and no record has had so far. */
    private final Set<String> unseen = new LinkedHashSet<>();

    private @Nullable Mapping last;
    private boolean hadEdge;

    /** All that depends on a schema. Columns are chosen only for rows that are edges. */
    private final class Mapping {
        final Schema schema;
        final FlowLog log;
        private @Nullable Columns columns;
        private @Nullable NumberColumns numbers;

        Mapping(Schema schema) {
            this.schema = schema;
            log = FlowLog.of(schema, reading.options());
        }

        Columns columns() {
            if (columns == null) {
                columns = new Columns(schema, reading.options(), reading.needs());
                numbers = new NumberColumns(table, true, schema, reading.needs().ofEdges(), reading.options());
                unseen.removeIf(name -> schema.find(name) >= 0);
            }
            return columns;
        }
    }

    RowEdges(Table table, Reading reading, Consumer<String> notes) throws IOException {
        this.table = table;
        this.reading = reading;
        this.notes = notes;
        rows = table.rows();
        times = reading.timeParser(table, () -> requireNonNull(last).columns().time, notes);
        if (rows.header().isPresent()) {
            checkHeader(rows.header().get());
        } else {
            unseen.addAll(reading.needs().ofEdges().keySet());
        }
        table.layout().flatMap(layout -> Konect.caution(layout.preamble())).ifPresent(notes);
    }

    private void checkHeader(Schema header) {
        mapping(header).columns();
        reading.needs().ofEdges().forEach((name, need) -> {
            if (header.find(name) < 0 && reading.needs().areStrict()) {
                throw BadRecord.fatal(Needs.lacking(name, need, header.names()));
            } else if (header.find(name) < 0) {
                unseen.add(name);
            }
        });
    }

    private Mapping mapping(Schema schema) {
        if (last == null || last.schema != schema) {
            if (mappings.size() == MAX_MAPPINGS) {
                mappings.clear();
            }
            last = mappings.computeIfAbsent(schema, Mapping::new);
        }
        return last;
    }

    @Override
    public @Nullable Edge next() throws IOException {
        for (Row row; (row = rows.next()) != null; ) {
            Mapping mapping = mapping(row.schema());
            if (mapping.log.isFlow(row)) {
                return edge(row, mapping);
            }
            reading.countNotFlow();
        }
        labels.noteNearMisses(reading.needs().askedEdgeLabels(), notes);
        if (hadEdge && !unseen.isEmpty()) {
            List<String> names = requireNonNull(last).schema.names();
            String name = unseen.iterator().next();
            notes.accept(
                    Needs.lacking(name, requireNonNull(reading.needs().ofEdges().get(name)), names));
        }
        return null;
    }

    private Edge edge(Row row, Mapping mapping) {
        Columns columns = mapping.columns();
        if (!hadEdge) {
            prepareFor(row, columns);
        }
        Vertex source = vertex(row, columns, columns.source, columns.sourceLabel);
        Vertex target = vertex(row, columns, columns.target, columns.targetLabel);
        requireNonNull(mapping.numbers).check(row);
        Edge edge = Edge.of(source, target, time(row, columns)).withProperties(row);
        if (columns.label >= 0) {
            edge = edge.withLabels(labels.of(row, columns.label));
        }
        hadEdge = true;
        String id = columns.id < 0 ? null : row.text(columns.id);
        if (id == null) {
            return reading.numbered(edge);
        }
        reading.skipPosition();
        return edge.withId(id);
    }

    private void prepareFor(Row first, Columns columns) {
        String time = Objects.requireNonNullElse(first.text(columns.time), "");
        String compactDate = "(19|20)[0-9]{2}(0[1-9]|1[0-2])[0-3][0-9]([0-2][0-9][0-5][0-9]([0-5][0-9])?)?";
        boolean namedDate = columns.name(columns.time).toLowerCase(Locale.ROOT).contains("date");
        boolean unsaid =
                reading.options().timeUnit() == null && reading.options().timeFormat() == null;
        String unit =
                columns.name(columns.time).toLowerCase(Locale.ROOT).replaceFirst(".*[^a-z](ms|us|ns)[^a-z]*$", "$1");
        int usualDigits = List.of("ms", "us", "ns").indexOf(unit) * 3 + 13;
        if (unsaid
                && usualDigits >= 13
                && time.matches("[0-9.]+")
                && time.replaceFirst("\\..*", "").length() != usualDigits) {
            throw BadRecord.fatal("the time's column is named " + columns.name(columns.time)
                    + ", but its digits suggest another unit; say which with --time-unit " + unit);
        }
        if (isKonect()
                && unsaid
                && Objects.toString(first.text(2)).matches("[0-9]{9,}.*")
                && !time.matches("[0-9]{9,}.*")) {
            throw BadRecord.fatal(
                    "four columns are read as KONECT's, with the time last, but here the third looks like the time; say which with --time 3 or --time 4");
        }
        if ((time.length() == 14 || namedDate) && time.matches(compactDate)) {
            times.expectDates();
        } else if (unsaid && time.matches(namedDate ? "[2-6][0-9]{4}([.,][0-9]+)?" : "[34][0-9]{4}[.,][0-9]{10,}")) {
            throw BadRecord.fatal(
                    "the time " + Texts.quote(time)
                            + " is ambiguous: it could be a spreadsheet's date, which counts days; say so with --time-format excel, or give its unit with --time-unit");
        }
        reading.noteMissingLabels(columns.label >= 0, columns.sourceLabel >= 0 || columns.targetLabel >= 0, notes);
    }

    private boolean isKonect() {
        return table.layout()
                        .filter(layout ->
                                layout.format() == Layout.Format.WORDS && !layout.hasHeader() && layout.columns() == 4)
                        .isPresent()
                && reading.options().time() == null;
    }

    private Vertex vertex(Row row, Columns columns, int column, int labelColumn) {
        long number = row.wholeNumber(column);
        Vertex vertex = number >= 0 ? Vertex.of(number) : Vertex.of(required(row, columns, column));
        return reading.vertices().describe(labelColumn < 0 ? vertex : vertex.withLabels(labels.of(row, labelColumn)));
    }

    private long time(Row row, Columns columns) {
        if (columns.clock >= 0) {
            String clock = required(row, columns, columns.clock);
            if (!clock.matches("[0-9]{1,2}:[0-9]{2}.*")) {
                throw BadRecord.fatal("more than one column could be the time: " + columns.name(columns.time) + " and "
                        + columns.name(columns.clock) + ", which is no time of day here; say which with --time");
            }
            return times.parse(required(row, columns, columns.time) + " " + clock);
        }
        long number = row.wholeNumber(columns.time);
        return number >= 0 ? times.parse(number) : times.parse(required(row, columns, columns.time));
    }

    private static String required(Row row, Columns columns, int column) {
        String text = row.cell(column) instanceof List<?> ? null : row.text(column);
        if (text == null || text.isEmpty()) {
            throw BadRecord.of(columns.name(column) + " is empty or a list, but every edge needs one source, one target"
                    + " and one time; fill it in");
        }
        return text;
    }

    @Override
    public long line() {
        return rows.line();
    }

    @Override
    public String record() {
        return rows.record();
    }

    @Override
    public String description() {
        Mapping mapping = requireNonNull(last);
        long headerLine =
                table.layout().filter(Layout::hasHeader).map(Layout::firstLine).orElse(1L);
        return mapping.log.title(
                        isKonect()
                                ? "KONECT edge list, with the weight third and the time fourth"
                                : table.description())
                + (headerLine > 1 ? " with its header on line " + headerLine : "") + "; "
                + mapping.columns().description() + "; " + times.description();
    }

    @Override
    public void close() throws IOException {
        rows.close();
    }
}
