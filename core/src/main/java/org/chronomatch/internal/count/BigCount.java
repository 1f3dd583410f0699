package org.chronomatch.internal.count;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** A natural number of any size that allocates nothing while it fits a {@code long}. */
public final class BigCount {
    private long small;
    private @Nullable BigInteger large;

    public void set(long value) {
        small = value;
        large = null;
    }

    public void set(BigInteger value) {
        boolean fits = value.bitLength() < Long.SIZE;
        small = fits ? value.longValue() : Long.MAX_VALUE;
        large = fits ? null : value;
    }

    public void add(long value) {
        if (large == null && small + value >= 0) {
            small += value;
        } else {
            set(toBigInteger().add(BigInteger.valueOf(value)));
        }
    }

    public void add(BigCount other) {
        if (other.large == null) {
            add(other.small);
        } else {
            set(toBigInteger().add(other.large));
        }
    }

    void multiply(long value) {
        if (large == null && Math.multiplyHigh(small, value) == 0 && small * value >= 0) {
            small *= value;
        } else {
            set(toBigInteger().multiply(BigInteger.valueOf(value)));
        }
    }

    void multiply(BigCount other) {
        if (other.large == null) {
            multiply(other.small);
        } else {
            set(toBigInteger().multiply(other.large));
        }
    }

    public boolean isZero() {
        return small == 0;
    }

    /** The value, or {@link Long#MAX_VALUE} if it is more. */
    public long saturated() {
        return small;
    }

    public BigInteger toBigInteger() {
        return large != null ? large : BigInteger.valueOf(small);
    }
}
