package org.chronomatch.column;

import java.util.function.IntFunction;
import org.chronomatch.value.Decimals;
import org.chronomatch.value.NumberValue;
import org.chronomatch.value.PlainWords;
import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * One property in the rows of a batch. Each row has a <em>code</em>, which for most values says all that a rule asks.
 *
 * <ul>
 *   <li>A number that is written plainly is {@linkplain Decimals packed}.
 *   <li>{@link PlainWords} have their hash code, and lie in the column's bytes.
 *   <li>No value is {@link Decimals#MISSING}.
 *   <li>Anything else is {@link Decimals#UNPACKED}, and its value is made when somebody asks for it.
 * </ul>
 */
public final class PropertyColumn {
    private final String name;
    private final long[] codes;
    private final byte[] bytes;
    private final int[] bounds;
    private final IntFunction<@Nullable Value> reader;

    /** Threads may race to fill this, which is harmless: they compute the same immutable values. */
    private @Nullable Value @Nullable [] values;

    /**
     * Takes over the arrays.
     *
     * @param bounds for each row with plain words, where in the bytes they start and then where they end
     * @param reader makes the value of a row
     */
    public PropertyColumn(String name, long[] codes, byte[] bytes, int[] bounds, IntFunction<@Nullable Value> reader) {
        this.name = name;
        this.codes = codes;
        this.bytes = bytes;
        this.bounds = bounds;
        this.reader = reader;
    }

    String name() {
        return name;
    }

    public long code(int row) {
        return codes[row];
    }

    public byte[] bytes() {
        return bytes;
    }

    public int startOfWords(int row) {
        return bounds[2 * row];
    }

    public int endOfWords(int row) {
        return bounds[2 * row + 1];
    }

    /** Null if it is missing. */
    public @Nullable Value value(int row) {
        long code = codes[row];
        if (Decimals.isTagged(code)) {
            return PlainWords.value(bytes, startOfWords(row), endOfWords(row));
        } else if (code != Decimals.UNPACKED) {
            return code == Decimals.MISSING ? null : NumberValue.ofPacked(code);
        }
        @Nullable Value[] known = values;
        if (known == null) {
            known = new Value[codes.length];
            values = known;
        }
        Value value = known[row];
        if (value == null) {
            value = reader.apply(row);
            known[row] = value;
        }
        return value;
    }

    PropertyColumn select(int[] rows) {
        long[] ownCodes = new long[rows.length];
        int[] ownBounds = new int[bounds.length == 0 ? 0 : 2 * rows.length];
        for (int row = 0; row < rows.length; row++) {
            ownCodes[row] = codes[rows[row]];
            if (Decimals.isTagged(ownCodes[row])) {
                ownBounds[2 * row] = startOfWords(rows[row]);
                ownBounds[2 * row + 1] = endOfWords(rows[row]);
            }
        }
        return new PropertyColumn(name, ownCodes, bytes, ownBounds, row -> value(rows[row]));
    }
}
