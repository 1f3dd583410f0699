package org.chronomatch.runtime.census;

import java.math.BigInteger;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.UnaryOperator;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.graph.Vertex;
import org.chronomatch.language.Rule;
import org.chronomatch.pattern.Span;
import org.chronomatch.pattern.Ties;
import org.chronomatch.runtime.SkippedEdge;
import org.chronomatch.runtime.order.Ticks;
import org.chronomatch.text.Texts;
import org.jspecify.annotations.Nullable;

/** What {@link Census.Builder} has been told, which says what each is. */
final class CensusSettings {
    /** None for motifs. */
    final List<Rule> rules;

    int size = 3;
    int maxVertices = 3;

    @Nullable
    Span window;

    boolean includesBound;
    Ties ties = Ties.STRICT;
    boolean undirected;

    /** The rules' vertex, or for motifs the empty string; null for totals. */
    @Nullable
    String by;

    /** Whether that is a path of the rules instead, by whose length they are counted. */
    boolean byLength;

    @Nullable
    Span every;

    int shuffles;
    long seed;
    boolean reversed;
    IntConsumer progress = copy -> {};
    Consumer<SkippedEdge> skips = CensusSettings::refuse;
    UnaryOperator<Vertex> vertices = UnaryOperator.identity();
    TimeScale scale = TimeScale.SECONDS;
    int threads = 1;
    int leastBlock = PassCounter.USUAL_BLOCK;

    CensusSettings(List<Rule> rules) {
        this.rules = rules;
    }

    private static void refuse(SkippedEdge skipped) {
        throw new IllegalArgumentException("the rule " + Texts.quote(skipped.rule()) + " cannot use the edge "
                + skipped.edge() + ": " + skipped.problem());
    }

    long windowInTicks() {
        if (window == null) {
            throw new IllegalArgumentException("motifs need a window or a delta");
        }
        BigInteger ticks = includesBound
                ? scale.toTicks(window.toUnits(scale)).toBigInteger().add(BigInteger.ONE)
                : window.toTicks(scale);
        return ticks.min(BigInteger.valueOf(Long.MAX_VALUE)).longValue();
    }

    /** 0 if there are no spans. */
    long everyInTicks() {
        if (every != null
                && scale.toTicks(every.toUnits(scale)).stripTrailingZeros().scale() > 0) {
            throw new IllegalArgumentException(
                    "a span of " + every + " is finer than the stream's times; give a whole number of their unit");
        }
        return every == null ? 0 : Ticks.of(every, scale);
    }
}
