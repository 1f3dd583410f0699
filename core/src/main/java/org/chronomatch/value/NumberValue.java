package org.chronomatch.value;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** An exact decimal. */
public final class NumberValue implements Value {
    private final long packed;
    private final @Nullable BigDecimal large;
    private final boolean quoted;
    private final boolean stray;

    /** Made when it is first asked for, if it is the number's plain form. Threads that race make equal strings. */
    private @Nullable String text;

    private NumberValue(long packed, @Nullable BigDecimal large, @Nullable String text, boolean quoted, boolean stray) {
        this.packed = packed;
        this.large = large;
        this.text = text;
        this.quoted = quoted;
        this.stray = stray;
    }

    public static NumberValue of(BigDecimal number) {
        long packed = Decimals.pack(number);
        return new NumberValue(packed, Decimals.isPacked(packed) ? null : number, null, false, false);
    }

    public static NumberValue of(long number) {
        long packed = Decimals.pack(number, 0);
        return Decimals.isPacked(packed) ? ofPacked(packed) : of(BigDecimal.valueOf(number));
    }

    /** From one of {@link Decimals}. */
    public static NumberValue ofPacked(long packed) {
        return new NumberValue(packed, null, null, false, false);
    }

    /**
     * This number as a cell held it.
     *
     * @param quoted whether the format called it a string, which is then how it is shown
     */
    public NumberValue writtenAs(String written, boolean quoted, boolean stray) {
        return new NumberValue(packed, large, written, quoted, stray);
    }

    /** The form that all equal numbers have: no zeros end its fraction, and nothing is left of how it was written. */
    public NumberValue shortest() {
        if (large == null) {
            return ofPacked(Decimals.shortest(packed));
        }
        BigDecimal stripped = large.stripTrailingZeros();
        return of(stripped.scale() < 0 && isBounded() ? stripped.setScale(0) : stripped);
    }

    /** In the form of {@link Decimals}, which is {@link Decimals#UNPACKED} if it does not fit. */
    public long packed() {
        return packed;
    }

    public BigDecimal decimal() {
        return large != null ? large : Decimals.unpack(packed);
    }

    /** Whether it is small enough to calculate with: 1e999999999 + 1 would fill the memory. */
    public boolean isBounded() {
        return large == null || Math.abs((long) large.scale()) <= Numerals.MAX_DIGITS;
    }

    public boolean isQuoted() {
        return quoted;
    }

    /** Whether {@link #text} says no more than the number does. */
    public boolean isWrittenPlainly() {
        String written = text;
        return written == null || (Decimals.isPacked(packed) && Decimals.parse(written) == packed);
    }

    /** The sign of this minus another. */
    public int compareWith(NumberValue other) {
        return large == null && other.large == null
                ? Decimals.compare(packed, other.packed)
                : decimal().compareTo(other.decimal());
    }

    @Override
    public String text() {
        String known = text;
        if (known == null) {
            known = isBounded() ? decimal().toPlainString() : decimal().toString();
            text = known;
        }
        return known;
    }

    @Override
    public Object shown() {
        return quoted ? text() : decimal();
    }

    @Override
    public boolean isStray() {
        return stray;
    }

    @Override
    public NumberValue asNumber() {
        return this;
    }

    @Override
    public String toString() {
        return text();
    }
}
