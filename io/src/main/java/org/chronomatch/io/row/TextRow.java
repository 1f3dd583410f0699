package org.chronomatch.io.row;

import org.chronomatch.graph.Vertex;
import org.chronomatch.value.Decimals;
import org.jspecify.annotations.Nullable;

/** A row whose cells lie in one string, with one character between each and the next. */
final class TextRow extends Row {
    private static final int MAX_DIGITS = 18;

    private final String text;
    private final int[] ends;

    TextRow(Schema schema, String text, int[] ends) {
        super(schema);
        this.text = text;
        this.ends = ends;
    }

    private int start(int column) {
        return column == 0 ? 0 : ends[column - 1] + 1;
    }

    @Override
    public @Nullable Object cell(int column) {
        return start(column) == ends[column] ? null : text.substring(start(column), ends[column]);
    }

    @Override
    public @Nullable Vertex vertex(int column) {
        return start(column) == ends[column] ? null : Vertex.of(text, start(column), ends[column]);
    }

    @Override
    public int quickHash(int column) {
        int hash = 0;
        for (int i = start(column); i < ends[column]; i++) {
            hash = 31 * hash + text.charAt(i);
        }
        return hash;
    }

    @Override
    public boolean spells(int column, String other) {
        return ends[column] - start(column) == other.length() && text.startsWith(other, start(column));
    }

    @Override
    long plainNumber(int column) {
        return Decimals.parse(text, start(column), ends[column]);
    }

    @Override
    boolean hasPointOrComma(int column) {
        for (int i = start(column); i < ends[column]; i++) {
            if (text.charAt(i) == '.' || text.charAt(i) == ',') {
                return true;
            }
        }
        return false;
    }

    @Override
    public long wholeNumber(int column) {
        int start = start(column);
        int length = ends[column] - start;
        if (length == 0 || length > MAX_DIGITS || (length > 1 && text.charAt(start) == '0')) {
            return -1;
        }
        long number = 0;
        for (int i = start; i < start + length; i++) {
            int digit = text.charAt(i) - '0';
            if (digit < 0 || digit > 9) {
                return -1;
            }
            number = number * 10 + digit;
        }
        return number;
    }
}
