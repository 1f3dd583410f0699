package org.chronomatch;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.graph.Vertex;
import org.chronomatch.internal.engine.Engine;
import org.chronomatch.internal.plan.Optimization;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.plan.Tuning;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Grouping;
import org.chronomatch.pattern.PatternEdge;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.pattern.Ties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Long paths and rings at sizes that the oracle cannot reach: counts that a formula gives, and the work that they take. */
class PathsAndRingsTest {
    private static final Set<Optimization> ALL = EnumSet.allOf(Optimization.class);

    private static Engine run(TemporalPattern.Builder pattern, Set<Optimization> optimizations, List<Edge> edges) {
        Engine engine = new Engine(
                new Plan(pattern.build(), TimeScale.SECONDS, Ties.STRICT, false),
                Tuning.of(optimizations, 1),
                Engine.Options.of(null, false, 0));
        engine.addAll(edges);
        engine.endInput();
        return engine;
    }

    private static long work(Engine engine) {
        return Stream.of(
                        Statistic.SEARCH_NODES,
                        Statistic.DEAD_ENDS,
                        Statistic.ENTRIES_SCANNED,
                        Statistic.PATH_STATES,
                        Statistic.WEDGES)
                .mapToLong(engine::statistic)
                .sum();
    }

    private static TemporalPattern.Builder cycle() {
        return TemporalPattern.builder()
                .edge(PatternEdge.of("p", "a", "a").repeatedAtLeast(2))
                .within(1_000_000);
    }

    /** One ring of vertices, with so many parallel edges on each side but the last. */
    private static List<Edge> bundle(int hops, int parallel) {
        List<Edge> edges = new ArrayList<>();
        for (int i = 0; i < (hops - 1) * parallel; i++) {
            edges.add(Edge.of("v" + i / parallel, "v" + (i / parallel + 1), i));
        }
        edges.add(Edge.of("v" + (hops - 1), "v0", edges.size()));
        return edges;
    }

    @ParameterizedTest
    @ValueSource(ints = {12, 19, 20, 21, 40})
    void theCyclesOfABundleAreCountedExactlyPastThirtyTwoAndSixtyFourBits(int hops) {
        Engine engine = run(cycle(), ALL, bundle(hops, 10));
        assertThat(engine.occurrencesByLength("p")).containsOnly(Map.entry(hops, BigInteger.TEN.pow(hops - 1)));
    }

    /** Layers that are fully joined, in order of time. So many vertices of the last lead back to the start. */
    private static List<Edge> layers(int layers, int width, int waysBack) {
        List<Edge> edges = new ArrayList<>();
        for (int i = 0; i < width; i++) {
            edges.add(Edge.of("start", "0/" + i, edges.size()));
        }
        for (int i = 0; i < (layers - 1) * width * width; i++) {
            int layer = i / (width * width);
            edges.add(Edge.of(layer + "/" + i / width % width, layer + 1 + "/" + i % width, edges.size()));
        }
        for (int i = 0; i < waysBack; i++) {
            edges.add(Edge.of(layers - 1 + "/" + i, "start", edges.size()));
        }
        return edges;
    }

    @Test
    void routesThatDifferShareWhatIsBehindThem() {
        Engine engine = run(cycle(), ALL, layers(15, 8, 8));
        assertThat(engine.occurrences()).isEqualTo(BigInteger.valueOf(8).pow(15));
        assertThat(work(engine)).isLessThan(200_000);
    }

    /** The corridor is past its first budget, so the search begins without it. */
    @Test
    void aSearchWithNothingButDeadEndsGetsItsCorridorOnTheWay() {
        List<Edge> edges = layers(12, 24, 0);
        for (Edge edge : layers(12, 24, 1)) {
            edges.add(Edge.of(
                    renamed(edge.source()),
                    edge.target().id().equals("start") ? "start" : renamed(edge.target()),
                    edges.size()));
        }
        Engine engine = run(cycle().groupBy(Grouping.by("a")), ALL, edges);
        assertThat(engine.occurrences()).isZero();
        assertThat(work(engine)).isLessThan(1_000_000);
    }

    private static String renamed(Vertex vertex) {
        return "other " + vertex.id();
    }

    /** Edges between a few hubs and many others, who also pay each other. */
    private static List<Edge> amongHubs(int edges) {
        Random random = new Random(5);
        return IntStream.range(0, edges)
                .mapToObj(time -> {
                    String source = time % 3 == 0 ? "hub" + random.nextInt(3) : "v" + random.nextInt(edges / 4);
                    return Edge.of(
                            source, time % 3 == 1 ? "hub" + random.nextInt(3) : "v" + random.nextInt(edges / 4), time);
                })
                .toList();
    }

    @Test
    void anOpenBoundCostsNoMoreThanOneThatIsEnough() {
        Engine open = run(cycle().within(600), ALL, amongHubs(3000));
        int longest = open.occurrencesByLength("p").lastKey();
        Engine bounded = run(
                TemporalPattern.builder()
                        .edge(PatternEdge.of("p", "a", "a").repeated(2, longest))
                        .within(600),
                ALL,
                amongHubs(3000));
        assertThat(open.occurrences()).isEqualTo(bounded.occurrences());
        assertThat(work(open)).isLessThan(work(bounded) * 5 / 4);
    }

    @Test
    void aGroupThatNeedsOneMatchCostsWhatItsShortestPathDoes() {
        Function<PatternEdge, Engine> byOrigin = path ->
                run(TemporalPattern.builder().edge(path).within(2000).groupBy(Grouping.by("a")), ALL, amongHubs(6000));
        Engine open = byOrigin.apply(PatternEdge.of("p", "a", "b").repeatedAtLeast(3));
        Engine shortest = byOrigin.apply(PatternEdge.of("p", "a", "b").repeated(3, 3));
        assertThat(open.occurrences()).isPositive().isEqualTo(shortest.occurrences());
        assertThat(work(open)).isLessThan(work(shortest) * 5 / 4);
    }

    @Test
    void noWedgeIsListedThroughAHub() {
        TemporalPattern.Builder ring = TemporalPattern.builder()
                .edge("w", "a", "b")
                .edge("x", "b", "c")
                .edge("y", "c", "d")
                .edge("z", "d", "a")
                .before("w", "y")
                .within(10_000);
        Engine with = run(ring, ALL, amongHubs(20_000));
        Engine without = run(ring, EnumSet.complementOf(EnumSet.of(Optimization.WEDGES)), amongHubs(20_000));
        assertThat(with.occurrences()).isPositive().isEqualTo(without.occurrences());
        assertThat(work(with)).isLessThan(work(without) / 10);
    }

    /** The oracle's streams have too few vertices for a bound to cut many paths short. */
    @ParameterizedTest
    @CsvSource({"a, 2, 7", "a, 5, 9", "b, 6, 7"})
    void allLengthsTogetherAreEachLengthByItself(String end, int least, int most) {
        Random random = new Random(most);
        List<Edge> edges = IntStream.range(0, 260)
                .mapToObj(i -> Edge.of("v" + random.nextInt(13), "v" + random.nextInt(13), i / 2))
                .toList();
        TemporalPattern.Builder path = TemporalPattern.builder()
                .edge(PatternEdge.of("p", "a", end).repeated(least, most))
                .within(60);
        Engine together = run(path, ALL, edges);
        assertThat(together.statistic(Statistic.PATH_STATES)).isPositive();
        assertThat(together.occurrencesByLength("p"))
                .containsKey(most)
                .isEqualTo(run(path, EnumSet.complementOf(EnumSet.of(Optimization.CORRIDORS)), edges)
                        .occurrencesByLength("p"));
    }

    static Stream<List<Edge>> cyclesWithManyChoices() {
        return Stream.of(bundle(11, 10), layers(16, 4, 1));
    }

    @ParameterizedTest
    @MethodSource("cyclesWithManyChoices")
    void anAggregateOverAPathTakesEachEdgeWithoutListingTheMatches(List<Edge> edges) {
        Expression hops = Expression.aggregate("count", Expression.edge("p"));
        Expression times = Expression.aggregate("sum", Expression.property("p", "time"));
        for (Expression having :
                List.of(hops.atLeast(Expression.literal(100)), times.atLeast(Expression.literal(5000)))) {
            Engine engine = run(cycle().groupBy(Grouping.by("a").having(having)), ALL, edges);
            assertThat(engine.occurrences()).isOne();
            assertThat(work(engine)).isLessThan(200_000);
        }
    }
}
