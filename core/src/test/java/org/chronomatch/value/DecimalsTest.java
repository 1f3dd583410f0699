package org.chronomatch.value;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class DecimalsTest {
    private static BigDecimal number(SplittableRandom random) {
        long bound = BigInteger.TEN.pow(random.nextInt(1, 19)).longValue();
        return BigDecimal.valueOf(
                random.nextInt(5) == 0 ? bound - 1 : random.nextLong(-bound, bound),
                random.nextInt(random.nextBoolean() ? 4 : 20));
    }

    @Test
    void aPackedResultIsTheOneOfBigDecimal() {
        SplittableRandom random = new SplittableRandom(1);
        int packedResults = 0;
        for (int round = 0; round < 50_000; round++) {
            BigDecimal a = number(random);
            BigDecimal b = number(random);
            long first = Decimals.pack(a);
            long second = Decimals.pack(b);
            Map<Long, Supplier<BigDecimal>> results = new HashMap<>();
            results.put(Decimals.add(first, second), () -> a.add(b));
            results.put(Decimals.subtract(first, second), () -> a.subtract(b));
            results.put(Decimals.multiply(first, second), () -> a.multiply(b));
            results.put(Decimals.divide(first, second), () -> a.divide(b, MathContext.DECIMAL128));
            results.put(Decimals.abs(first), a::abs);
            results.put(Decimals.parse(a.toPlainString()), () -> a);
            results.keySet().removeIf(packed -> !Decimals.isPacked(packed));
            packedResults += results.size();
            results.forEach((packed, exact) ->
                    assertThat(Decimals.unpack(packed)).as("%s and %s", a, b).isEqualTo(exact.get()));
            assertThat(NumberValue.of(a).compareWith(NumberValue.of(b))).isEqualTo(a.compareTo(b));
        }
        assertThat(packedResults).isGreaterThan(100_000);
    }
}
