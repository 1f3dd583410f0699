package org.chronomatch.io.edge;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.chronomatch.graph.Vertex;
import org.chronomatch.io.BadRecord;
import org.chronomatch.text.Texts;

/**
 * What becomes of an id such as 4102.0, which some tools write for 4102. The first such id decides for all the inputs of a
 * run, so that two that are written alike are always one vertex.
 */
final class IdFractions {
    private enum Decision {
        NONE,
        DROPPED,
        /** No whole number has been an id so far. */
        KEPT_ALONE,
        /** Other ids have real fractions, as versions do. */
        KEPT
    }

    private final boolean mayDrop;
    private Decision decision = Decision.NONE;
    private boolean hadWholeNumber;
    private String first = "";
    private String columnOfFirst = "";

    /** @param mayDrop false for a part of a longer stream, whose other parts would not follow the decision */
    IdFractions(boolean mayDrop) {
        this.mayDrop = mayDrop;
    }

    /** Whether an id is a whole number with a fraction of zeros. */
    static boolean hasOne(String id) {
        int point = id.length() - 1;
        while (point > 0 && id.charAt(point) == '0') {
            point--;
        }
        return point > 0 && point < id.length() - 1 && id.charAt(point) == '.' && isWholeNumber(id.substring(0, point));
    }

    private static boolean isWholeNumber(String id) {
        return Vertex.of(id).numericId() >= 0;
    }

    /** Whether an id that {@linkplain #hasOne has such a fraction} loses it. */
    boolean drops(String id, String column, Supplier<List<String>> nearbyIds, Consumer<String> cautions) {
        if (decision == Decision.NONE) {
            first = id;
            columnOfFirst = column;
            decision = decide(nearbyIds.get(), cautions);
        }
        return decision == Decision.DROPPED;
    }

    private Decision decide(List<String> nearby, Consumer<String> cautions) {
        if (nearby.stream().anyMatch(other -> other.matches("[0-9]+\\.0*[1-9][0-9]*"))) {
            return Decision.KEPT;
        }
        if (!hadWholeNumber && nearby.stream().noneMatch(IdFractions::isWholeNumber)) {
            if (!mayDrop) {
                cautions.accept(Texts.quote(columnOfFirst)
                        + " has ids that end in .0, which will not join whole numbers; " + choice());
            }
            return Decision.KEPT_ALONE;
        }
        if (!mayDrop) {
            throw bothForms();
        }
        cautions.accept(Texts.quote(columnOfFirst) + " has ids such as " + Texts.quote(first)
                + " where others are whole numbers, so their .0 is dropped; --type " + columnOfFirst
                + "=text keeps it");
        return Decision.DROPPED;
    }

    void noteWholeNumber() {
        if (decision == Decision.KEPT_ALONE) {
            throw bothForms();
        }
        hadWholeNumber = true;
    }

    /** Whether another whole number would be nothing new. */
    boolean hadWholeNumber() {
        return hadWholeNumber;
    }

    private BadRecord bothForms() {
        return BadRecord.fatal(
                "some ids are whole numbers, and others end in .0, as " + Texts.quote(first) + " does; " + choice());
    }

    private String choice() {
        return "join them with --type " + columnOfFirst + "=number, or keep them apart with --type " + columnOfFirst
                + "=text";
    }
}
