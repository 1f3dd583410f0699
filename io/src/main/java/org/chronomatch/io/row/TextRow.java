package org.chronomatch.io.row;

import org.chronomatch.column.EdgeBatch;
import org.chronomatch.graph.Vertex;
import org.chronomatch.io.bytes.Cells;
import org.chronomatch.text.ShortIds;
import org.chronomatch.value.Decimals;
import org.chronomatch.value.NumberValue;
import org.chronomatch.value.PlainWords;
import org.jspecify.annotations.Nullable;

/** A row whose cells are bytes, from some cell on. */
final class TextRow extends Row {
    private final Cells cells;
    private final int first;

    TextRow(Schema schema, Cells cells, int first) {
        super(schema);
        this.cells = cells;
        this.first = first;
    }

    @Override
    public @Nullable Object cell(int column) {
        if (cells.isEmpty(first + column)) {
            return null;
        }
        return cells.holdNumbers(column)
                ? NumberValue.ofPacked(cells.plainNumber(first + column))
                : cells.text(first + column);
    }

    @Override
    public @Nullable Vertex vertex(int column) {
        long code = cells.idCode(first + column);
        return code == ShortIds.NONE ? null : EdgeBatch.vertexOf(code);
    }

    @Override
    public int quickHash(int column) {
        return cells.hash(first + column);
    }

    @Override
    public boolean spells(int column, String other) {
        return cells.spells(first + column, other);
    }

    @Override
    long plainNumber(int column) {
        return cells.holdStrings(column) ? Decimals.UNPACKED : cells.plainNumber(first + column);
    }

    @Override
    boolean hasPointOrComma(int column) {
        return cells.hasPointOrComma(first + column);
    }

    @Override
    public long wholeNumber(int column) {
        return cells.wholeNumber(first + column);
    }

    @Override
    void visit(int column, String name, Visitor visitor) {
        int start = cells.start(first + column);
        int end = cells.end(first + column);
        if (start == end) {
            return;
        }
        if (Decimals.isPacked(asItIs(column))) {
            visitor.number(name, cells.bytes(), start, end);
        } else if (styles().get(column).takesWordsAsTheyAre()
                && PlainWords.hashIfEvident(cells.bytes(), start, end) != Decimals.UNPACKED) {
            visitor.words(name, cells.bytes(), start, end);
        } else {
            super.visit(column, name, visitor);
        }
    }
}
