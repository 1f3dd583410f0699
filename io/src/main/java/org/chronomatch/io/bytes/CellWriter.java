package org.chronomatch.io.bytes;

import java.util.Arrays;

/** Makes {@link Cells} of values that do not lie in lines of text. */
public final class CellWriter {
    private final boolean[] isNumber;
    private byte[] bytes = new byte[1 << 10];
    private int[] ends = new int[1 << 6];
    private int size;
    private int count;

    /** @param isNumber for each column, whether it has numbers and no strings */
    public CellWriter(boolean[] isNumber) {
        this.isNumber = isNumber;
    }

    public int bytes() {
        return size;
    }

    public void add(byte[] utf8) {
        bytes = size + utf8.length < bytes.length ? bytes : Arrays.copyOf(bytes, 2 * (size + utf8.length));
        ends = count < ends.length ? ends : Arrays.copyOf(ends, 2 * count);
        System.arraycopy(utf8, 0, bytes, size, utf8.length);
        ends[count++] = size + utf8.length;
        size += utf8.length + 1;
    }

    /** All that have been added, after which it is empty. */
    public Cells finish() {
        Cells cells = new Cells(Arrays.copyOf(bytes, size), Arrays.copyOf(ends, count), isNumber);
        size = 0;
        count = 0;
        return cells;
    }
}
