package org.chronomatch.bench;

import java.io.IOException;
import java.io.Writer;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chronomatch.batch.Feed;
import org.chronomatch.batch.InputFiles;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;
import org.jspecify.annotations.Nullable;

/** The census of three-edge motifs beside SNAP's and FAST's programs, as whole processes on two threads; and that of four edges. */
final class MotifsSuite {
    private static final int HOUR = 3600;
    private static final int DAY = 86_400;
    private static final double CAP_SECONDS = 300;

    private final Bench bench;
    private final Markdown table = new Markdown(
            "Seconds, and the peer's over ours. After a peer, by how much its 36 counts differ from ours with ties in"
                    + " order of arrival.",
            "stream",
            "delta",
            "ours",
            "MB",
            "SNAP",
            "ratio",
            "differ",
            "FAST",
            "ratio",
            "differ");

    private MotifsSuite(Bench bench) {
        this.bench = bench;
    }

    static void run(Bench bench) throws IOException {
        if (!Payments.areThere(bench)) {
            return;
        }
        MotifsSuite suite = new MotifsSuite(bench);
        int edges = 3 * Payments.usualEdges(bench);
        Path bank = suite.numbered("bank", Payments.stream(bench, "bank", edges));
        suite.compare(bank, HOUR, true);
        suite.compare(bank, DAY, false);
        suite.compare(suite.numbered("exchange", Payments.stream(bench, "exchange", edges)), HOUR, false);
        for (String name : List.of("CollegeMsg", "email-Eu-core-temporal", "sx-mathoverflow-a2q")) {
            suite.compare(suite.numbered(name, bench.shared.resolve("data/" + name + ".txt.gz")), HOUR, true);
        }
        fourEdges(bench);
    }

    private static void fourEdges(Bench bench) throws IOException {
        Markdown table = new Markdown(
                "The census of four edges beside that of three, in seconds.",
                "stream",
                "options",
                "three edges",
                "four",
                "MB",
                "ratio");
        Path email = bench.shared.resolve("data/email-Eu-core-temporal.txt.gz");
        Path exchange = Payments.stream(bench, "exchange", Payments.usualEdges(bench));
        for (String options :
                List.of("--delta 1h", "--delta 1d", "--delta 1h --by vertex", "--delta 1h --max-vertices 5")) {
            for (Path stream : options.contains("max-vertices") ? List.of(email) : List.of(email, exchange)) {
                Turns turns = Turns.take(
                        bench,
                        () -> census(stream, "--size 3 " + options),
                        () -> census(stream, "--size 4 " + options));
                table.row(
                        stream.getFileName(),
                        options,
                        turns.first().time(),
                        turns.second().time(),
                        turns.second().megabytes(),
                        turns.ratio());
            }
        }
    }

    private static Measured census(Path stream, String options) throws IOException {
        return Measured.ours(
                CAP_SECONDS,
                Stream.concat(Stream.of("motifs", stream), Stream.of(options.split(" ", -1)))
                        .toArray());
    }

    /** The peers read only an edge list with small numbers as ids, and FAST only one in order of time. */
    private Path numbered(String name, Path stream) throws IOException {
        return Feed.read(InputFiles.of(stream), edges -> {
            Path list = bench.out.resolve(name + ".edges");
            Map<Vertex, Integer> numbers = new HashMap<>();
            try (Writer out = Files.newBufferedWriter(list)) {
                for (Edge edge; (edge = edges.next()) != null; ) {
                    out.write(numbers.computeIfAbsent(edge.source(), vertex -> numbers.size()) + " "
                            + numbers.computeIfAbsent(edge.target(), vertex -> numbers.size()) + " "
                            + TimeUnit.NANOSECONDS.toSeconds(edge.time()) + "\n");
                }
            }
            return list;
        });
    }

    private void compare(Path list, int delta, boolean withPeers) throws IOException {
        Path result = bench.out.resolve("motifs.csv");
        Measured ours = Measured.ours(CAP_SECONDS, "motifs", list, "--delta", delta, "--threads", 2);
        List<Object> cells = new ArrayList<>(List.of(
                String.valueOf(list.getFileName()).replace(".edges", ""), delta, ours.time(), ours.megabytes()));
        if (withPeers) {
            Measured.ours(CAP_SECONDS, "motifs", list, "--delta", delta, "--ties", "arrival", "-o", result);
        }
        Path theirs = bench.out.resolve("peer.txt");
        cells.addAll(peer(
                withPeers ? bench.snap : null,
                ours,
                result,
                theirs,
                "-i:" + list,
                "-o:" + theirs,
                "-delta:" + delta,
                "-nt:2"));
        cells.addAll(peer(
                withPeers ? bench.fast : null, ours, result, theirs, "-input", list, "-output", theirs, "-w", delta));
        table.row(cells.toArray());
    }

    private static List<Object> peer(
            @Nullable Path program, Measured ours, Path ourCounts, Path theirCounts, Object... arguments)
            throws IOException {
        if (program == null) {
            return List.of("", "", "");
        }
        Files.deleteIfExists(theirCounts);
        Measured peer = Measured.of(
                CAP_SECONDS,
                Stream.concat(Stream.of(program), Stream.of(arguments)).toArray());
        return List.of(
                peer.time(),
                peer.seconds() / ours.seconds(),
                peer.finished() ? difference(numbersIn(ourCounts), numbersIn(theirCounts)) : "");
    }

    /** In order of size, since FAST has a grid of its own. */
    private static List<BigInteger> numbersIn(Path file) throws IOException {
        return Pattern.compile("-?[0-9]+")
                .matcher(Files.readString(file))
                .results()
                .map(number -> new BigInteger(number.group()))
                .sorted()
                .toList();
    }

    private static String difference(List<BigInteger> ours, List<BigInteger> theirs) {
        BigInteger off = IntStream.range(0, ours.size())
                .mapToObj(i -> ours.get(i).subtract(theirs.get(i)).abs())
                .reduce(BigInteger.ZERO, BigInteger::add);
        return off.signum() == 0
                ? "no"
                : Markdown.number(100
                                * off.doubleValue()
                                / ours.stream()
                                        .mapToDouble(BigInteger::doubleValue)
                                        .sum()) + "%";
    }
}
