package org.chronomatch.runtime.census;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.graph.Vertex;
import org.chronomatch.language.Rule;
import org.chronomatch.runtime.SkippedEdge;
import org.chronomatch.runtime.match.MatchSettings;
import org.chronomatch.runtime.state.RuleProgress;
import org.jspecify.annotations.Nullable;

/** Which counter takes which motif or rule, and how their table becomes rows. */
final class CensusPlan {
    private final Subjects subjects;
    private final List<Rule> rules;
    private final PassCounter.@Nullable Settings passes;
    private final boolean ofMotifs;
    private final @Nullable String by;
    private final boolean byLength;
    private final long every;
    private final int threads;
    private final TimeScale scale;
    private final UnaryOperator<Vertex> vertices;
    private final Consumer<SkippedEdge> skips;

    CensusPlan(CensusSettings settings) {
        ofMotifs = settings.rules.isEmpty();
        by = settings.by;
        byLength = settings.byLength;
        rules = settings.rules;
        every = settings.everyInTicks();
        threads = settings.threads;
        scale = settings.scale;
        vertices = settings.vertices;
        skips = settings.skips;
        subjects = ofMotifs
                ? Subjects.ofMotifs(Motif.all(settings.size, settings.maxVertices), settings.undirected)
                : Subjects.ofRules(settings.rules);
        passes = ofMotifs
                ? new PassCounter.Settings(
                        settings.size,
                        settings.maxVertices,
                        settings.windowInTicks(),
                        settings.ties,
                        threads,
                        settings.leastBlock)
                : null;
    }

    /** @param isReal false for a copy of the stream, whose bad values have been told of */
    Tally newTally(boolean isReal) {
        CountTable table = new CountTable(by != null, every);
        List<Counter> counters = new ArrayList<>();
        if (passes != null) {
            counters.add(new PassCounter(passes, subjects, table));
        }
        MatchSettings matching = new MatchSettings(
                false,
                false,
                rules.size() == 1 ? threads : 1,
                RuleProgress.Budgets.NONE,
                builder -> builder,
                vertices,
                MatchSettings.Groups.PLAIN);
        for (Rule rule : rules) {
            counters.add(new RuleCounter(
                    rule,
                    new RuleCounter.Place(table, Subjects.cell(counters.size(), 0), by, byLength),
                    scale,
                    matching,
                    isReal ? skips : skipped -> {}));
        }
        return new Tally(table, counters, threads);
    }

    Stream<CensusRow> rows(CountTable table, @Nullable NullModel nullModel) {
        Stream<CountTable.Key> keys = table.keys();
        if (by == null) {
            keys = every == 0
                    ? Stream.of(new CountTable.Key(0, CountTable.ALL))
                    : Stream.concat(keys, nullModel == null ? Stream.empty() : nullModel.keys())
                            .distinct();
        }
        return keys.sorted(CountTable.Key.ORDER)
                .flatMap(key -> cellsOf(table.get(key))
                        .mapToObj(cell -> row(key, cell, table.get(key).get(cell), nullModel)));
    }

    private IntStream cellsOf(Counts counts) {
        return by != null
                ? IntStream.of(counts.cells())
                : IntStream.range(0, subjects.size()).map(subject -> Subjects.cell(subject, 0));
    }

    private CensusRow row(CountTable.Key key, int cell, BigInteger count, @Nullable NullModel nullModel) {
        long start = BigInteger.valueOf(key.span())
                .multiply(BigInteger.valueOf(every))
                .max(BigInteger.valueOf(Long.MIN_VALUE))
                .longValue();
        return new CensusRow(
                subjects.nameOf(cell),
                every == 0 ? OptionalLong.empty() : OptionalLong.of(start),
                by == null || byLength ? null : key.vertex(),
                byLength ? null : by != null && ofMotifs ? Subjects.roleOf(cell) : by,
                byLength ? OptionalInt.of(Integer.parseInt(key.vertex())) : OptionalInt.empty(),
                count,
                nullModel == null ? null : nullModel.baseline(key, cell, count));
    }
}
