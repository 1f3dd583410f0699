package org.chronomatch.value;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.math.BigDecimal;

/**
 * Exact decimals packed into a {@code long}, so that arithmetic on amounts allocates nothing. The low five bits are the
 * scale, from 0 to 18, and the rest the unscaled value, of up to 17 digits.
 *
 * <p>A result that does not fit is {@link #UNPACKED}, and the caller then works it out with {@link BigDecimal}. Results
 * have the scale that BigDecimal would give them. Each operation passes {@link #MISSING} and {@link #UNPACKED} on.
 */
public final class Decimals {
    /** No number. */
    public static final long MISSING = Long.MIN_VALUE;

    /** A value that has no packed form. */
    public static final long UNPACKED = Long.MIN_VALUE + 1;

    private static final int SCALE_BITS = 5;
    private static final int SCALE_MASK = (1 << SCALE_BITS) - 1;
    private static final int MAX_SCALE = 18;
    private static final int MAX_DIGITS = 17;
    private static final int MAX_LENGTH = "-0.".length() + MAX_SCALE;
    private static final long LIMIT = 100_000_000_000_000_000L;
    private static final long[] POWERS_OF_TEN = new long[MAX_SCALE + 1];

    /** Stands for a product past {@link #LIMIT}, and is still far enough from overflow to be added to. */
    private static final long OVERFLOW = Long.MAX_VALUE / 4;

    static {
        POWERS_OF_TEN[0] = 1;
        for (int i = 1; i <= MAX_SCALE; i++) {
            POWERS_OF_TEN[i] = 10 * POWERS_OF_TEN[i - 1];
        }
    }

    private Decimals() {}

    public static boolean isPacked(long decimal) {
        return decimal > UNPACKED;
    }

    public static long pack(long unscaled, int scale) {
        boolean fits = unscaled > -LIMIT && unscaled < LIMIT && scale >= 0 && scale <= MAX_SCALE;
        return fits ? unscaled << SCALE_BITS | scale : UNPACKED;
    }

    public static long pack(BigDecimal number) {
        return number.precision() > MAX_DIGITS
                ? UNPACKED
                : pack(number.unscaledValue().longValue(), number.scale());
    }

    /** As {@link #pack(long, int)}, without the zeros that end the fraction. Equal numbers then have equal forms. */
    public static long packShortest(long unscaled, int scale) {
        long digits = unscaled;
        int places = scale;
        for (; places >= 3 && digits % 1000 == 0; places -= 3) {
            digits /= 1000;
        }
        for (; places > 0 && digits % 10 == 0; places--) {
            digits /= 10;
        }
        return pack(digits, places);
    }

    /** The form that all numbers equal to a packed one have. */
    public static long shortest(long decimal) {
        return isPacked(decimal) ? packShortest(unscaled(decimal), scale(decimal)) : decimal;
    }

    /** A packed number, to about 16 digits. */
    public static double toDouble(long decimal) {
        return unscaled(decimal) / (double) POWERS_OF_TEN[scale(decimal)];
    }

    /** A hash code in a form that no decimal has, nor {@link #MISSING} or {@link #UNPACKED}, so that one array holds both. */
    public static long tagged(long hash) {
        return hash | SCALE_MASK;
    }

    public static boolean isTagged(long decimalOrHash) {
        return scale(decimalOrHash) == SCALE_MASK;
    }

    public static BigDecimal unpack(long decimal) {
        return BigDecimal.valueOf(unscaled(decimal), scale(decimal));
    }

    public static long unscaled(long decimal) {
        return decimal >> SCALE_BITS;
    }

    public static int scale(long decimal) {
        return (int) decimal & SCALE_MASK;
    }

    /** Reads a number such as {@code -12.50}, with no leading zero, plus sign or exponent; else {@link #UNPACKED}. */
    public static long parse(String text) {
        if (text.length() > MAX_LENGTH) {
            return UNPACKED;
        }
        byte[] bytes = text.getBytes(ISO_8859_1);
        return parse(bytes, 0, bytes.length);
    }

    /** The same for text in bytes. */
    public static long parse(byte[] text, int from, int to) {
        boolean negative = from < to && text[from] == '-';
        int first = negative ? from + 1 : from;
        int point = -1;
        long unscaled = 0;
        for (int i = first; i < to; i++) {
            byte c = text[i];
            if (c >= '0' && c <= '9' && unscaled < LIMIT) {
                unscaled = unscaled * 10 + (c - '0');
            } else if (c == '.' && point < 0) {
                point = i;
            } else {
                return UNPACKED;
            }
        }
        int wholeDigits = (point < 0 ? to : point) - first;
        boolean leadingZero = wholeDigits > 1 && text[first] == '0';
        if (wholeDigits == 0 || leadingZero || point == to - 1 || (negative && unscaled == 0)) {
            return UNPACKED;
        }
        return pack(negative ? -unscaled : unscaled, point < 0 ? 0 : to - point - 1);
    }

    /** The sign of a minus b, both of which must be packed. */
    public static int compare(long a, long b) {
        if (scale(a) == scale(b)) {
            return Long.compare(a, b);
        }
        int scale = Math.max(scale(a), scale(b));
        return Long.compare(atScale(a, scale), atScale(b, scale));
    }

    public static long add(long a, long b) {
        if (!isPacked(a) || !isPacked(b)) {
            return Math.min(a, b);
        }
        int scale = Math.max(scale(a), scale(b));
        return pack(atScale(a, scale) + atScale(b, scale), scale);
    }

    public static long subtract(long a, long b) {
        return add(a, negate(b));
    }

    public static long negate(long a) {
        return isPacked(a) ? pack(-unscaled(a), scale(a)) : a;
    }

    public static long abs(long a) {
        return a < 0 ? negate(a) : a;
    }

    public static long multiply(long a, long b) {
        if (!isPacked(a) || !isPacked(b)) {
            return Math.min(a, b);
        }
        return pack(product(unscaled(a), unscaled(b)), scale(a) + scale(b));
    }

    /** {@link #MISSING} for a divisor of zero, and {@link #UNPACKED} for a quotient that does not come out even. */
    public static long divide(long a, long b) {
        if (!isPacked(a) || !isPacked(b)) {
            return Math.min(a, b);
        }
        if (unscaled(b) == 0) {
            return MISSING;
        }
        // Only the factors of ten can be made up for by further places.
        long rest = unscaled(b) >> Long.numberOfTrailingZeros(unscaled(b));
        while (rest % 5 == 0) {
            rest /= 5;
        }
        if (unscaled(a) % rest != 0) {
            return UNPACKED;
        }
        int scale = scale(a) - scale(b);
        for (long dividend = unscaled(a); Math.abs(dividend) < LIMIT; dividend *= 10, scale++) {
            if (dividend % unscaled(b) == 0) {
                return pack(dividend / unscaled(b), scale);
            }
        }
        return UNPACKED;
    }

    /** With the sign of the dividend; {@link #MISSING} for a divisor of zero. */
    public static long remainder(long a, long b) {
        if (!isPacked(a) || !isPacked(b)) {
            return Math.min(a, b);
        }
        int scale = Math.max(scale(a), scale(b));
        long dividend = atScale(a, scale);
        long divisor = atScale(b, scale);
        if (Math.abs(dividend) == OVERFLOW || Math.abs(divisor) == OVERFLOW) {
            return UNPACKED;
        }
        return divisor == 0 ? MISSING : pack(dividend % divisor, scale);
    }

    private static long atScale(long decimal, int scale) {
        return product(unscaled(decimal), POWERS_OF_TEN[scale - scale(decimal)]);
    }

    /** Exact while it is within {@link #OVERFLOW}, and else that with the product's sign. */
    private static long product(long a, long b) {
        long low = a * b;
        long high = Math.multiplyHigh(a, b);
        if (high == low >> (Long.SIZE - 1) && low > -OVERFLOW && low < OVERFLOW) {
            return low;
        }
        return high < 0 ? -OVERFLOW : OVERFLOW;
    }
}
