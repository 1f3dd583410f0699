package org.chronomatch.internal.count;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * The arithmetic of a sweep. Sweeps only add and multiply, so they may do it modulo anything. Modulo 2^64, which is
 * plain {@code long} arithmetic, gives the true count whenever that is below 2^63. For a count that may be larger, the
 * sweep is repeated modulo a few primes and the Chinese remainder theorem puts the results together.
 */
final class Modulus {
    static final Modulus WRAPPING = new Modulus(0);

    /** Above 2^30 and far enough below 2^31 that a product of two residues and a third fit a {@code long}. */
    private static final BigInteger FIRST_PRIME_ABOVE = BigInteger.ONE.shiftLeft(30);

    private final long prime;
    private @Nullable Modulus next;

    private Modulus(long prime) {
        this.prime = prime;
    }

    /** The next of a sequence of moduli that share no factor. */
    synchronized Modulus next() {
        if (next == null) {
            BigInteger previous = prime == 0 ? FIRST_PRIME_ABOVE : value();
            next = new Modulus(previous.nextProbablePrime().longValueExact());
        }
        return next;
    }

    BigInteger value() {
        return prime == 0 ? BigInteger.ONE.shiftLeft(Long.SIZE) : BigInteger.valueOf(prime);
    }

    long reduce(long value) {
        return prime == 0 ? value : value % prime;
    }
}
