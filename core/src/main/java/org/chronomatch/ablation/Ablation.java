package org.chronomatch.ablation;

import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.internal.engine.Engine;
import org.chronomatch.internal.engine.EventSink;
import org.chronomatch.internal.engine.EventSink.GroupChange;
import org.chronomatch.internal.engine.GroupState;
import org.chronomatch.internal.engine.Moment;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.Optimization;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.plan.Tuning;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.pattern.Ties;
import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/** Counts on one thread with only some of the engine's optimizations, which the public API cannot choose one by one. */
public final class Ablation {
    private final Engine engine;

    private Ablation(TemporalPattern pattern, Collection<String> optimizations, @Nullable EventSink sink) {
        Set<Optimization> chosen = EnumSet.noneOf(Optimization.class);
        optimizations.forEach(name -> chosen.add(Optimization.valueOf(name)));
        engine = new Engine(plan(pattern), Tuning.of(chosen, 1), Engine.Options.of(sink, false, 0));
    }

    /** The names of all optimizations: the filter's, the pruning rules, and then those of counting. */
    public static List<String> optimizations() {
        return Stream.of(Optimization.values()).map(Optimization::name).toList();
    }

    /** The engine with just these optimizations. */
    public static Ablation with(Collection<String> optimizations, TemporalPattern pattern) {
        return new Ablation(pattern, optimizations, null);
    }

    /** The paper's baseline, SymBi: the candidate space alone, with the order checked on each embedding that is found. */
    public static Ablation symBi(TemporalPattern pattern) {
        TemporalPattern.Builder unordered =
                TemporalPattern.builder().within(pattern.window().orElseThrow());
        pattern.edges().forEach(unordered::edge);
        pattern.conditions().stream()
                .filter(condition -> condition.operator() != Expression.Operator.BEFORE)
                .forEach(unordered::where);
        OrderCheck check = new OrderCheck(plan(pattern).queries().get(0));
        return new Ablation(unordered.build(), List.of(Optimization.CANDIDATE_SPACE.name()), check);
    }

    private static Plan plan(TemporalPattern pattern) {
        return new Plan(pattern, TimeScale.SECONDS, Ties.STRICT, false);
    }

    /** Takes an edge that is no older than the last. */
    public void add(Edge edge) {
        engine.add(edge);
    }

    /** Any thread may call this. */
    public void stop() {
        engine.stop();
    }

    public boolean isStopped() {
        return engine.isStopped();
    }

    /** A counter, by the name that {@code StreamMatcher.statistics()} gives it. */
    public long statistic(String name) {
        return engine.statistic(Statistic.valueOf(name.toUpperCase(Locale.ROOT)));
    }

    private static final class OrderCheck implements EventSink {
        private final Query query;

        /** Atomic only so that the compiler cannot drop the check. */
        private final AtomicLong ordered = new AtomicLong();

        OrderCheck(Query query) {
            this.query = query;
        }

        @Override
        public void match(boolean occurs, PartialMatch match, List<@Nullable Value> returned) {
            for (int edge = 0; edge < query.edgeCount(); edge++) {
                for (long rest = query.order().justLater(edge); rest != 0; rest &= rest - 1) {
                    if (!match.isBefore(edge, Bits.first(rest))) {
                        return;
                    }
                }
            }
            ordered.setPlain(ordered.getPlain() + 1);
        }

        @Override
        public void group(GroupChange change, Moment moment, GroupState group, @Nullable PartialMatch match) {}
    }
}
