package org.chronomatch.io.edge;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.chronomatch.graph.Vertex;
import org.chronomatch.io.BadRecord;
import org.chronomatch.text.ShortIds;
import org.chronomatch.text.Texts;
import org.chronomatch.value.ValueType;
import org.jspecify.annotations.Nullable;

/**
 * Makes vertices of the ids at the ends of one input's edges. Ids are text, with two exceptions that would else join
 * strangers or part one vertex in two: a word for no value is no id, and 4102.0 is 4102 where the run has both forms.
 */
final class VertexIds {
    /** As databases, spreadsheets, R, Python and Go write no value. Names such as Nan and Na stay names. */
    private static final long[] NULL_IDS = codesOf(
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

    /**
     * The column of one end.
     *
     * @param declared what {@code --type} says of it
     */
    record End(String name, @Nullable ValueType declared) {}

    private final Supplier<List<String>> nearbyIds;
    private final Consumer<String> cautions;
    private final IdFractions fractions;

    /** @param nearbyIds those of the present record, and of any that have been read ahead */
    VertexIds(IdFractions fractions, Supplier<List<String>> nearbyIds, Consumer<String> cautions) {
        this.fractions = fractions;
        this.nearbyIds = nearbyIds;
        this.cautions = cautions;
    }

    /** In ascending order. Each id must be short enough to have a code, and must not end in a digit. */
    private static long[] codesOf(String... ids) {
        long[] codes = new long[ids.length];
        for (int i = 0; i < ids.length; i++) {
            codes[i] = Vertex.of(ids[i]).idCode();
        }
        Arrays.sort(codes);
        return codes;
    }

    /** The vertex that is meant by one whose id is as it was written. */
    Vertex of(Vertex written, End end) {
        if (written.numericId() >= 0) {
            fractions.noteWholeNumber();
            return written;
        }
        if (end.declared() == ValueType.TEXT) {
            return written;
        }
        long code = written.idCode();
        char last = ShortIds.last(code);
        boolean endsInDigit = last >= '0' && last <= '9';
        if (!endsInDigit && Arrays.binarySearch(NULL_IDS, code) >= 0) {
            throw BadRecord.of(Texts.quote(end.name()) + " is " + Texts.quote(written.id())
                    + ", which stands for no value, but every edge needs a source and a target; fill it in, or if that is an id, say --type "
                    + end.name() + "=text");
        }
        boolean mayHaveFraction = code == ShortIds.NONE || (last == '0' && ShortIds.contains(code, '.'));
        return mayHaveFraction ? withoutFraction(written, end) : written;
    }

    private Vertex withoutFraction(Vertex written, End end) {
        String id = written.id();
        boolean drops = IdFractions.hasOne(id)
                && (end.declared() == ValueType.NUMBER || fractions.drops(id, end.name(), nearbyIds, cautions));
        return drops ? Vertex.of(id.substring(0, id.indexOf('.'))) : written;
    }
}
