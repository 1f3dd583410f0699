package org.chronomatch.internal.count;

import java.math.BigInteger;
import java.util.Arrays;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.Optimization;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.search.SearchOperator;
import org.chronomatch.internal.search.Workspace;

/**
 * Counts a part that has only leaves and parallel edges left. With the candidates in hand it can see which edges really
 * compete, so it splits the part once more. In each piece it folds away what is merely ordered against one other edge,
 * and hands the rest to a {@link KeySweep} if no order is left, or else to a {@link TimeSweep}.
 */
final class FlatCounter extends SearchOperator {
    private final Choices choices;
    private final KeySweep keySweep;
    private final TimeSweep timeSweep;
    private final boolean folds = tuning.uses(Optimization.FOLD_PENDANTS);
    private final boolean sweepsKeys = tuning.uses(Optimization.KEY_SWEEP);
    private final boolean sweepsTime = tuning.uses(Optimization.TIME_SWEEP);
    private final boolean correctsClashes = tuning.uses(Optimization.INCLUSION_EXCLUSION);
    private final long[] links = new long[plan.maxEdges()];
    private final BigCount large = new BigCount();

    FlatCounter(Workspace workspace, TimeBounds bounds) {
        super(workspace);
        choices = new Choices(workspace, bounds);
        keySweep = new KeySweep(choices, workspace);
        timeSweep = new TimeSweep(choices, workspace);
    }

    /** Multiplies a product by the count of a part, but for the edges returned, which were too much for a sweep. */
    long multiply(int frame, long part, VertexConflicts conflicts, BigCount product) {
        if (!choices.load(frame, part, conflicts)) {
            product.set(0);
            return 0;
        }
        for (long rest = part; rest != 0; rest &= rest - 1) {
            int edge = Bits.first(rest);
            links[edge] = choices.later[edge] | choices.earlier[edge] | choices.clashing[edge];
        }
        long left = 0;
        for (long rest = part, piece; rest != 0 && !product.isZero(); rest &= ~piece) {
            piece = Bits.firstComponent(rest, links);
            if (Bits.atMostOne(piece)) {
                product.multiply(choices.length(Bits.first(piece)));
            } else if (!multiplyByPiece(piece, product)) {
                left |= piece;
            }
        }
        return left;
    }

    private boolean multiplyByPiece(long piece, BigCount product) {
        double bound = 1;
        for (long rest = piece; rest != 0; rest &= rest - 1) {
            bound *= choices.length(Bits.first(rest));
        }
        if (!count(piece, Modulus.WRAPPING)) {
            return false;
        }
        if (bound < 0x1p62) {
            product.multiply(choices.residue);
            return true;
        }
        BigInteger exactBound = BigInteger.ONE;
        for (long rest = piece; rest != 0; rest &= rest - 1) {
            exactBound = exactBound.multiply(BigInteger.valueOf(choices.length(Bits.first(rest))));
        }
        Modulus modulus = Modulus.WRAPPING;
        BigInteger covered = modulus.value();
        BigInteger value = BigInteger.valueOf(choices.residue).mod(covered);
        while (covered.compareTo(exactBound) <= 0) {
            modulus = modulus.next();
            if (!count(piece, modulus)) {
                return false;
            }
            BigInteger prime = modulus.value();
            BigInteger missing = BigInteger.valueOf(choices.residue).subtract(value);
            value = value.add(
                    covered.multiply(missing.multiply(covered.modInverse(prime)).mod(prime)));
            covered = covered.multiply(prime);
        }
        large.set(value);
        product.multiply(large);
        return true;
    }

    private boolean count(long piece, Modulus modulus) {
        boolean clashes = false;
        for (long rest = piece; rest != 0; rest &= rest - 1) {
            int edge = Bits.first(rest);
            Arrays.fill(choices.weights, choices.from[edge], choices.to[edge], 1);
            clashes |= choices.clashing[edge] != 0;
        }
        long core = folds ? foldPendants(piece, modulus) : piece;
        if (Bits.atMostOne(core)) {
            choices.residue = 0;
            for (int i = choices.from[Bits.first(core)]; i < choices.to[Bits.first(core)]; i++) {
                choices.residue = modulus.reduce(choices.residue + choices.weights[i]);
            }
            return true;
        }
        boolean ordered = false;
        for (long rest = core; rest != 0; rest &= rest - 1) {
            ordered |= (choices.later[Bits.first(rest)] & core) != 0;
        }
        if (!ordered && sweepsKeys) {
            return keySweep.run(core, modulus);
        }
        return sweepsTime && (correctsClashes || !clashes) && timeSweep.run(core, modulus);
    }

    /** Removes, again and again, an edge whose only link is its order against one other; returns what is left. */
    private long foldPendants(long piece, Modulus modulus) {
        long core = piece;
        for (long waiting = piece; waiting != 0 && !Bits.atMostOne(core); ) {
            int edge = Bits.first(waiting);
            waiting &= waiting - 1;
            long neighbours = links[edge] & core;
            if (choices.clashing[edge] == 0 && Bits.atMostOne(neighbours)) {
                fold(edge, Bits.first(neighbours), (choices.later[edge] & neighbours) != 0, modulus);
                core = Bits.without(core, edge);
                waiting |= neighbours;
            }
        }
        return core;
    }

    /** Multiplies the weight of each candidate of one edge by that of the pendant's candidates on the right side of it. */
    private void fold(int pendant, int into, boolean pendantIsEarlier, Modulus modulus) {
        int[] ranks = choices.ranks;
        long[] weights = choices.weights;
        long sum = 0;
        if (pendantIsEarlier) {
            for (int i = choices.from[into], next = choices.from[pendant]; i < choices.to[into]; i++) {
                while (next < choices.to[pendant] && ranks[next] < ranks[i]) {
                    sum = modulus.reduce(sum + weights[next++]);
                }
                weights[i] = modulus.reduce(weights[i] * sum);
            }
        } else {
            for (int i = choices.to[into] - 1, next = choices.to[pendant] - 1; i >= choices.from[into]; i--) {
                while (next >= choices.from[pendant] && ranks[next] > ranks[i]) {
                    sum = modulus.reduce(sum + weights[next--]);
                }
                weights[i] = modulus.reduce(weights[i] * sum);
            }
        }
        statistics.add(Statistic.FOLDS, 1);
    }
}
