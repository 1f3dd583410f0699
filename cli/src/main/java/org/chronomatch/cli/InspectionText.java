package org.chronomatch.cli;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.chronomatch.batch.inspect.BusiestVertices;
import org.chronomatch.batch.inspect.ColumnCensus;
import org.chronomatch.batch.inspect.Inspection;
import org.chronomatch.batch.inspect.RuleFit;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.io.write.Json;
import org.chronomatch.io.write.RowWriter;
import org.chronomatch.io.write.TimeText;
import org.chronomatch.text.Texts;

/** Lays out what {@code inspect} has found, for a person. */
final class InspectionText {
    private static final int MAX_CELL = 40;
    private static final int MAX_LISTED = 5;

    private final Inspection inspection;
    private final StringBuilder text = new StringBuilder();

    InspectionText(Inspection inspection) {
        this.inspection = inspection;
    }

    String text() {
        inspection
                .readings()
                .forEach((reading, inputs) -> line(inputs.get(0)
                        + (inputs.size() > 1 ? " and " + (inputs.size() - 1) + " more" : "") + ": " + reading));
        totals();
        table(
                List.of("COLUMN", "ROLE", "TYPE", "EMPTY", "EXAMPLE"),
                inspection.columns().stream().map(this::cellsOf).toList());
        String atLeast = inspection.vertices().isExact() ? "" : ", AT LEAST";
        table(
                List.of("BUSIEST VERTEX", "OUT" + atLeast, "IN" + atLeast),
                inspection.vertices().top(MAX_LISTED).stream()
                        .map(degree -> List.of(degree.id, "" + degree.out, "" + degree.in))
                        .toList());
        table(
                List.of("ID", "TIME", "SOURCE", "TARGET", "LABELS", "PROPERTIES"),
                inspection.firstEdges().stream().map(this::cellsOf).toList());
        line("");
        if (inspection.doubts().isEmpty()) {
            line(inspection.failure().isEmpty() ? "Nothing is in doubt." : "Nothing is in doubt so far.");
        }
        inspection.doubts().forEach(doubt -> line("doubt: " + doubt));
        inspection.fits().forEach(this::describe);
        return text.toString();
    }

    private void describe(RuleFit rule) {
        line("");
        line("rule " + rule.name() + ": "
                + (!rule.canFire()
                        ? "cannot fire"
                        : rule.lacks().isEmpty() ? "can fire" : "can fire, unless it needs what is missing"));
        rule.lacks().forEach(lack -> line("  " + lack));
    }

    private void totals() {
        BusiestVertices vertices = inspection.vertices();
        line(Texts.counted(inspection.records(), "record", "records") + " on " + (vertices.isExact() ? "" : "over ")
                + Texts.counted(vertices.count(), "vertex", "vertices")
                + (inspection.badRecords() == 0
                        ? ""
                        : ", and " + Texts.counted(inspection.badRecords(), "bad one", "bad ones")
                                + ", which --skip-bad goes on past"));
        if (inspection.records() > 0) {
            TimeText times = inspection.times();
            line("from " + times.forPeople(BigInteger.valueOf(inspection.earliest())) + " to "
                    + times.forPeople(BigInteger.valueOf(inspection.latest())) + " ("
                    + span() + "), "
                    + (inspection.outOfOrder() == 0
                            ? "in order"
                            : "with " + Texts.counted(inspection.outOfOrder(), "record", "records") + " out of order"));
        }
        if (!inspection.labels().isEmpty()) {
            line(inspection.labels().entrySet().stream()
                    .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                    .limit(2 * MAX_LISTED)
                    .map(label -> Texts.quote(label.getKey()) + " " + label.getValue())
                    .collect(Collectors.joining(
                            ", ", "labels: ", inspection.labels().size() > 2 * MAX_LISTED ? " and more" : "")));
        }
    }

    /** In the longest unit of which there are two or more. */
    private String span() {
        TimeScale scale = inspection.times().scale();
        double nanos = scale.toUnits(inspection.latest())
                        .subtract(scale.toUnits(inspection.earliest()))
                        .doubleValue()
                * scale.unit().toNanos(1);
        TimeUnit unit = Stream.of(TimeUnit.values())
                .filter(longer -> nanos >= 2.0 * longer.toNanos(1))
                .max(Comparator.naturalOrder())
                .orElse(TimeUnit.SECONDS);
        return BigDecimal.valueOf(nanos / unit.toNanos(1))
                        .setScale(1, RoundingMode.HALF_UP)
                        .stripTrailingZeros()
                        .toPlainString()
                + " " + unit.name().toLowerCase(Locale.ROOT);
    }

    private List<String> cellsOf(ColumnCensus column) {
        String type = column.role().isEmpty() ? column.type() : column.role().startsWith("time") ? "time" : "text";
        return List.of(
                column.name,
                column.role().isEmpty() ? "property" : column.role(),
                type,
                "" + (inspection.records() - column.filled()),
                column.example());
    }

    private List<String> cellsOf(Edge edge) {
        Map<String, Object> properties = edge.properties().asMap();
        return List.of(
                edge.id(),
                inspection.times().forPeople(BigInteger.valueOf(edge.time())),
                edge.source().id(),
                edge.target().id(),
                String.join(";", edge.labels()),
                properties.isEmpty() ? "" : Json.of(properties));
    }

    private void table(List<String> header, List<List<String>> body) {
        if (body.isEmpty()) {
            return;
        }
        List<List<String>> rows = Stream.concat(Stream.of(header), body.stream())
                .map(InspectionText::shortened)
                .toList();
        line("");
        RowWriter.lineUp(rows).forEach(this::line);
    }

    /** The last column may be three times as wide as another. */
    private static List<String> shortened(List<String> row) {
        List<String> cells = new ArrayList<>();
        for (int column = 0; column < row.size(); column++) {
            int most = column == row.size() - 1 ? 3 * MAX_CELL : MAX_CELL;
            String cell = Texts.printable(row.get(column));
            cells.add(cell.length() > most ? cell.substring(0, most) + "..." : cell);
        }
        return cells;
    }

    private void line(String line) {
        text.append(Texts.printable(line)).append('\n');
    }
}
