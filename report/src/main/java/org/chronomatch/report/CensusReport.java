package org.chronomatch.report;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.chronomatch.io.write.Json;
import org.chronomatch.io.write.TimeText;
import org.chronomatch.pattern.Span;
import org.jspecify.annotations.Nullable;

/** The page of a census: a heat map of its motifs or rules, and their counts over time. */
public final class CensusReport {
    private static final int MAX_BARS = 200;

    /**
     * What was counted.
     *
     * @param scope in words
     * @param comparison with what, in words; empty if with nothing
     * @param cautions why there may be more than was counted
     * @param span the length of those that the counts are in, if they are in any
     */
    public record Run(
            List<String> inputs,
            long edges,
            boolean ofMotifs,
            String scope,
            String comparison,
            @Nullable Span span,
            List<String> cautions) {}

    private final TimeText times;
    private final Map<String, NavigableMap<Long, BigInteger>> counts = new LinkedHashMap<>();
    private final Map<String, Map<String, Object>> comparisons = new HashMap<>();

    public CensusReport(TimeText times) {
        this.times = times;
    }

    /** Takes the count of a motif or a rule in the span that starts at some time, or in all. */
    public void add(String name, OptionalLong from, BigInteger count) {
        counts.computeIfAbsent(name, unused -> new TreeMap<>()).put(from.orElse(0), count);
    }

    public void compare(String name, BigDecimal mean, OptionalDouble z) {
        comparisons.put(name, z.isPresent() ? Map.of("mean", mean, "z", z.getAsDouble()) : Map.of("mean", mean));
    }

    public String html(Run run) {
        Bars bars = barsFor(run);
        Map<String, Object> data = new TreeMap<>(Map.of(
                "inputs",
                Pages.withoutFolders(run.inputs()),
                "edges",
                run.edges(),
                "motifs",
                run.ofMotifs(),
                "scope",
                run.scope(),
                "comparison",
                run.comparison(),
                "cautions",
                run.cautions()));
        data.put(
                "starts",
                IntStream.range(0, run.span() == null ? 0 : bars.count())
                        .mapToObj(bar ->
                                times.format(bars.first().add(bars.width().multiply(BigInteger.valueOf(bar)))))
                        .toList());
        data.put(
                "subjects",
                counts.keySet().stream().map(name -> describe(name, bars)).toList());
        return Pages.census(Json.of(data));
    }

    /** Each is a whole number of spans wide, in ticks. */
    private record Bars(BigInteger first, BigInteger width, int count) {}

    private Bars barsFor(Run run) {
        NavigableMap<Long, BigInteger> any =
                counts.values().stream().findAny().orElse(new TreeMap<>(Map.of(0L, BigInteger.ZERO)));
        BigInteger span = run.span() == null ? BigInteger.ONE : run.span().toTicks(times.scale());
        BigInteger first = BigInteger.valueOf(any.firstKey());
        BigInteger length = BigInteger.valueOf(any.lastKey()).subtract(first);
        BigInteger width = span.multiply(
                length.divide(span.multiply(BigInteger.valueOf(MAX_BARS))).add(BigInteger.ONE));
        return new Bars(first, width, length.divide(width).intValue() + 1);
    }

    private Map<String, Object> describe(String name, Bars bars) {
        List<BigInteger> heights = new ArrayList<>(Collections.nCopies(bars.count(), BigInteger.ZERO));
        requireNonNull(counts.get(name)).forEach((from, count) -> {
            int bar = BigInteger.valueOf(from)
                    .subtract(bars.first())
                    .divide(bars.width())
                    .intValue();
            heights.set(bar, heights.get(bar).add(count));
        });
        Map<String, Object> fields = new TreeMap<>(comparisons.getOrDefault(name, Map.of()));
        fields.putAll(Map.of(
                "name", name, "count", heights.stream().reduce(BigInteger.ZERO, BigInteger::add), "bars", heights));
        return fields;
    }
}
