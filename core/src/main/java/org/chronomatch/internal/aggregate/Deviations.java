package org.chronomatch.internal.aggregate;

import java.math.BigDecimal;
import java.math.MathContext;
import org.chronomatch.value.Decimals;
import org.chronomatch.value.NumberValue;
import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * {@code stddev}: the standard deviation of a sample, which is missing for fewer than two inputs. The sums are exact, so neither
 * large amounts nor retractions cost precision. Only the root is rounded.
 */
final class Deviations extends Sums {
    /** All of these digits of a double are right, so a root that comes out even is exact. */
    private static final MathContext ROOT = new MathContext(15);

    private final Sums squares = new Sums(false);

    Deviations() {
        super(false);
    }

    @Override
    void growTo(int groups) {
        super.growTo(groups);
        squares.growTo(groups);
    }

    @Override
    void add(int group, int input, long number, @Nullable Value value) {
        super.add(group, input, number, value);
        long square = Decimals.multiply(number, number);
        if (Decimals.isPacked(square)) {
            squares.add(group, input, square, null);
        } else {
            BigDecimal exact = value instanceof NumberValue own ? own.decimal() : Decimals.unpack(number);
            squares.add(group, input, Decimals.UNPACKED, NumberValue.of(exact.multiply(exact)));
        }
    }

    @Override
    void retract(int group, int input) {
        super.retract(group, input);
        squares.retract(group, input);
    }

    @Override
    long bytes() {
        return super.bytes() + squares.bytes();
    }

    @Override
    long number(int group) {
        return value(group) instanceof NumberValue root ? root.packed() : Decimals.MISSING;
    }

    @Override
    @Nullable
    Value value(int group) {
        long size = size(group);
        if (size < 2) {
            return null;
        }
        BigDecimal sum = total(group);
        BigDecimal spread =
                squares.total(group).multiply(BigDecimal.valueOf(size)).subtract(sum.multiply(sum));
        return rootOf(spread, (double) size * (size - 1));
    }

    private static NumberValue rootOf(BigDecimal dividend, double divisor) {
        double quotient = dividend.doubleValue() / divisor;
        if (!Double.isFinite(quotient) || (quotient < Double.MIN_NORMAL && dividend.signum() != 0)) {
            return NumberValue.of(dividend.divide(new BigDecimal(divisor), MathContext.DECIMAL128)
                            .sqrt(ROOT))
                    .shortest();
        }
        double root = Math.sqrt(quotient);
        int places = root == 0 ? 0 : ROOT.getPrecision() - 1 - (int) Math.floor(Math.log10(root));
        // Roots of the size of amounts are rounded without the exact expansion of a double, which is slow.
        return places >= 0 && places <= ROOT.getPrecision()
                ? NumberValue.ofPacked(Decimals.packShortest(Math.round(root * Math.pow(10, places)), places))
                : NumberValue.of(new BigDecimal(root, ROOT)).shortest();
    }
}
