package org.chronomatch.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple3;
import org.apache.flink.cep.CEP;
import org.apache.flink.cep.pattern.Pattern;
import org.apache.flink.cep.pattern.conditions.IterativeCondition;
import org.apache.flink.connector.file.src.FileSource;
import org.apache.flink.connector.file.src.reader.TextLineInputFormat;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.CloseableIterator;
import org.chronomatch.StreamMatcher;
import org.chronomatch.batch.InputFiles;
import org.chronomatch.flink.job.EmbeddedCluster;
import org.chronomatch.generate.StreamGenerator;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.grid.Grid;
import org.chronomatch.language.Patterns;

/** What Flink costs beside the plain engine and beside Flink CEP, and how evenly a grid would divide the work. */
final class FlinkSuite {
    private static final double CAP = 600;
    private static final int CEP_WINDOW = 1000;
    private static final String RING =
            "MATCH (a)-[w]->(b)-[x]->(c)-[y]->(d)-[z]->(a) WHERE w BEFORE x BEFORE y BEFORE z WITHIN ";

    private FlinkSuite() {}

    static void run(Bench bench) throws IOException {
        Markdown table = new Markdown(
                "Whole processes at parallelism 1; both sides print the same number of matches.",
                "rule",
                "matches",
                "flink",
                "beside",
                "seconds",
                "ratio");
        Path edges = bench.synthetic(bench.quick ? 40_000 : 2_000_000, StreamGenerator.Format.EDGES);
        compare(
                table,
                "four-edge ring",
                RING + 1_000_000,
                edges,
                "match",
                Measured.ours(CAP, "match", "-e", RING + 1_000_000, edges, "--threads", 1));
        String twoPayees = "MATCH (a)-[x]->(b), (a)-[y]->(c) WHERE x BEFORE y WITHIN " + CEP_WINDOW;
        compare(
                table,
                "one source, two targets",
                twoPayees,
                edges,
                "Flink CEP",
                Measured.java(CAP, FlinkSuite.class, edges));
        if (bench.has("bench/mathoverflow.graph.gz")) {
            Markdown grid = new Markdown(
                    "A simulation: the cells run one after another. Shares are those of the largest cell in the sum over all.",
                    "stream",
                    "shares",
                    "copies of an edge",
                    "share of state",
                    "share of work",
                    "1 in");
            simulate(bench, grid, "mathoverflow", RING + 10_000);
            simulate(bench, grid, "email", RING + 1000);
        }
    }

    private static void compare(Markdown table, String name, String rule, Path edges, String peer, Measured theirs)
            throws IOException {
        Measured ours = Measured.ours(CAP, "flink", "-e", rule, edges, "--parallelism", 1)
                .expect(theirs.count(), name);
        table.row(name, ours.count(), ours.time(), peer, theirs.time(), ours.seconds() / theirs.seconds());
    }

    private static void simulate(Bench bench, Markdown table, String stream, String rule) throws IOException {
        List<Edge> edges = Trial.load(InputFiles.of(bench.shared.resolve("bench/" + stream + ".graph.gz")));
        for (int cells : bench.quick ? List.of(4) : List.of(4, 16, 64, 256)) {
            Grid grid = Grid.best(Patterns.parse(rule), TimeScale.SECONDS, cells);
            List<List<Edge>> inputs =
                    Stream.<List<Edge>>generate(ArrayList::new).limit(cells).toList();
            BitSet targets = new BitSet();
            for (Edge edge : edges) {
                grid.route(edge, targets);
                targets.stream().forEach(cell -> inputs.get(cell).add(edge));
            }
            long[] work = IntStream.range(0, cells)
                    .mapToLong(cell -> {
                        StreamMatcher matcher =
                                StreamMatcher.builder(grid.restrictedTo(cell)).build();
                        matcher.addAll(inputs.get(cell));
                        return Stream.of("search_nodes", "dead_ends", "entries_scanned")
                                .mapToLong(name -> matcher.statistics().getOrDefault(name, 0L))
                                .sum();
                    })
                    .toArray();
            long[] state = inputs.stream().mapToLong(List::size).toArray();
            table.row(
                    stream,
                    grid,
                    (double) LongStream.of(state).sum() / edges.size(),
                    largestShare(state),
                    largestShare(work),
                    1 / largestShare(work));
        }
    }

    private static double largestShare(long[] amounts) {
        return (double) LongStream.of(amounts).max().orElseThrow()
                / LongStream.of(amounts).sum();
    }

    /** The peer's process: one source that pays two different targets in turn, as a sequence under one key. */
    public static void main(String[] file) throws Exception {
        StreamExecutionEnvironment env =
                StreamExecutionEnvironment.createLocalEnvironment(1, EmbeddedCluster.configuration());
        DataStream<Tuple3<String, String, Long>> edges = env.fromSource(
                        FileSource.forRecordStreamFormat(
                                        new TextLineInputFormat(), new org.apache.flink.core.fs.Path(file[0]))
                                .build(),
                        WatermarkStrategy.noWatermarks(),
                        "edges")
                .filter(line -> !line.startsWith("#"))
                .map(
                        line -> {
                            String[] words = line.split(" ", -1);
                            return Tuple3.of(words[0], words[1], Long.valueOf(words[2]));
                        },
                        Types.TUPLE(Types.STRING, Types.STRING, Types.LONG))
                .assignTimestampsAndWatermarks(WatermarkStrategy.<Tuple3<String, String, Long>>forMonotonousTimestamps()
                        .withTimestampAssigner((edge, stamp) -> edge.f2));
        Pattern<Tuple3<String, String, Long>, ?> pattern = Pattern.<Tuple3<String, String, Long>>begin("x")
                .followedByAny("y")
                .where(new OtherTarget())
                .within(Duration.ofMillis(CEP_WINDOW));
        try (CloseableIterator<String> matches = CEP.pattern(edges.keyBy(edge -> edge.f0, Types.STRING), pattern)
                .select(match -> "{" + match.values(), Types.STRING)
                .executeAndCollect()) {
            matches.forEachRemaining(System.out::println);
        }
    }

    private static final class OtherTarget extends IterativeCondition<Tuple3<String, String, Long>> {
        private static final long serialVersionUID = 1L;

        @Override
        public boolean filter(Tuple3<String, String, Long> edge, Context<Tuple3<String, String, Long>> context)
                throws Exception {
            return !context.getEventsForPattern("x").iterator().next().f1.equals(edge.f1);
        }
    }
}
