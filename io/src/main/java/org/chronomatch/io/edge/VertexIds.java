package org.chronomatch.io.edge;

import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.chronomatch.graph.Vertex;
import org.chronomatch.io.BadRecord;
import org.chronomatch.text.Texts;
import org.chronomatch.value.ValueType;
import org.jspecify.annotations.Nullable;

/**
 * Makes vertices of the ids at the ends of one input's edges. Ids are text, with two exceptions that would else join
 * strangers or part one vertex in two: a word for no value is no id, and 4102.0 is 4102 where the input has both forms.
 */
final class VertexIds {
    /** As databases, spreadsheets, R, Python and Go write no value. Names such as Nan and Na stay names. */
    private static final Set<String> NULL_IDS = Set.of(
            "NULL",
            "null",
            "Null",
            "(null)",
            "\\N",
            "N/A",
            "n/a",
            "#N/A",
            "NA",
            "<NA>",
            "NaN",
            "nan",
            "None",
            "<nil>",
            "undefined",
            "-",
            "?");

    private static final int LONGEST_NULL_ID = "undefined".length();

    /**
     * The column of one end.
     *
     * @param declared what {@code --type} says of it
     */
    record End(String name, @Nullable ValueType declared) {}

    /** What becomes of an id such as 4102.0. The first decides for all. */
    private enum Fractions {
        UNSEEN,
        DROPPED,
        /** No whole number has been an id so far. */
        KEPT_ALONE,
        /** Other ids have real fractions, as versions do. */
        KEPT
    }

    private final Supplier<List<String>> nearbyIds;
    private final Consumer<String> cautions;
    private Fractions fractions = Fractions.UNSEEN;
    private boolean hadWholeNumber;
    private String firstKept = "";
    private String columnOfFirstKept = "";

    /** @param nearbyIds those of the present record, and of any that have been read ahead */
    VertexIds(Supplier<List<String>> nearbyIds, Consumer<String> cautions) {
        this.nearbyIds = nearbyIds;
        this.cautions = cautions;
    }

    Vertex of(long number) {
        noteWholeNumber();
        return Vertex.of(number);
    }

    Vertex of(String id, End end) {
        Vertex vertex = Vertex.of(id);
        if (vertex.numericId() >= 0) {
            noteWholeNumber();
            return vertex;
        }
        if (end.declared() == ValueType.TEXT) {
            return vertex;
        }
        if (id.length() <= LONGEST_NULL_ID && NULL_IDS.contains(id)) {
            throw BadRecord.of(Texts.quote(end.name()) + " is " + Texts.quote(id)
                    + ", which stands for no value, but every edge needs a source and a target; fill it in, or if that is an id, say --type "
                    + end.name() + "=text");
        }
        return hasFractionOfZeros(id) && dropsFraction(id, end) ? Vertex.of(id.substring(0, id.indexOf('.'))) : vertex;
    }

    private static boolean hasFractionOfZeros(String id) {
        int point = id.length() - 1;
        while (point > 0 && id.charAt(point) == '0') {
            point--;
        }
        return point > 0 && point < id.length() - 1 && id.charAt(point) == '.' && isWholeNumber(id.substring(0, point));
    }

    private static boolean isWholeNumber(String id) {
        return Vertex.of(id).numericId() >= 0;
    }

    private boolean dropsFraction(String id, End end) {
        if (end.declared() == ValueType.NUMBER) {
            return true;
        }
        if (fractions == Fractions.UNSEEN) {
            fractions = decide(id, end);
        }
        return fractions == Fractions.DROPPED;
    }

    private Fractions decide(String id, End end) {
        List<String> nearby = nearbyIds.get();
        if (nearby.stream().anyMatch(other -> other.matches("[0-9]+\\.0*[1-9][0-9]*"))) {
            return Fractions.KEPT;
        }
        if (!hadWholeNumber && nearby.stream().noneMatch(VertexIds::isWholeNumber)) {
            firstKept = id;
            columnOfFirstKept = end.name();
            return Fractions.KEPT_ALONE;
        }
        cautions.accept(Texts.quote(end.name()) + " has ids such as " + Texts.quote(id)
                + " where others are whole numbers, so their .0 is dropped; --type " + end.name() + "=text keeps it");
        return Fractions.DROPPED;
    }

    private void noteWholeNumber() {
        if (fractions == Fractions.KEPT_ALONE) {
            throw BadRecord.fatal("an id here is a whole number, and those above it end in .0, as "
                    + Texts.quote(firstKept) + " does; join them with --type " + columnOfFirstKept
                    + "=number, or keep them apart with --type " + columnOfFirstKept + "=text");
        }
        hadWholeNumber = true;
    }
}
