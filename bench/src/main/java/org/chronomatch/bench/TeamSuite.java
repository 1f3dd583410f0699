package org.chronomatch.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;

/** What a team does with the service: replays beside {@code match}, what cases cost as edges come, and queries among a million cases. */
final class TeamSuite {
    private static final double CAP = 120;
    private static final int BATCH = 5000;
    private static final List<String> REPLAYED = List.of("same-ref", "fan-in", "pass-through", "scatter-gather");
    private static final String PROBE = "MATCH (a)-[x]->(b) WHERE x.ref = 'probe'";

    private final Bench bench;
    private final Path launcher = Bench.root().resolve("chronomatch");
    private final Path stream;
    private final List<String> lines;

    private TeamSuite(Bench bench) throws IOException {
        this.bench = bench;
        stream = Payments.stream(bench, "bank", Payments.usualEdges(bench));
        lines = Files.readAllLines(stream);
    }

    static void run(Bench bench) throws IOException {
        if (Payments.areThere(bench)) {
            TeamSuite suite = new TeamSuite(bench);
            suite.replays();
            suite.feeding();
            suite.cases();
        }
    }

    private ServiceProcess start(Path own, String... options) throws IOException {
        return new ServiceProcess(own, Files.createTempDirectory(bench.out, "service"), options);
    }

    private String text(String rule) throws IOException {
        return Files.readString(Payments.file(bench, rule, "pattern"));
    }

    /** Returns the edges a second. */
    private double feed(ServiceProcess service) {
        long started = System.nanoTime();
        for (int from = 1; from < lines.size(); from += BATCH) {
            service.postCsv(lines.get(0) + "\n"
                    + String.join("\n", lines.subList(from, Math.min(lines.size(), from + BATCH))));
        }
        return (lines.size() - 1) / Measured.since(started);
    }

    /** Each rule meets a service that has replayed nothing yet. */
    private void replays() throws IOException {
        Markdown table = new Markdown(
                "A replay of bank, in seconds, while another rule gets an edge every 20 ms.",
                "rule",
                "match",
                "replay",
                "ratio",
                "other alerts meanwhile",
                "their longest delay in ms");
        String probe = lines.get(0) + "\np,q," + lines.get(lines.size() - 1).split(",", -1)[2] + ",1.00,probe";
        for (String rule : REPLAYED) {
            Measured match = Turns.bestOf(
                    bench, () -> Measured.ours(CAP, "match", Payments.file(bench, rule, "pattern"), stream));
            try (ServiceProcess service = start(launcher, "--retain", "400d")) {
                service.call("PUT", "/rules/probe", PROBE);
                feed(service);
                service.postCsv(probe);
                long started = System.nanoTime();
                CompletableFuture<Double> replay = service.send("PUT", "/rules/replayed?replay=true", text(rule))
                        .thenApply(reply -> Measured.since(started));
                DoubleSummaryStatistics delays = new DoubleSummaryStatistics();
                while (!replay.isDone()) {
                    delays.accept(millisOf(() -> service.postCsv(probe)));
                    LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
                }
                table.row(
                        rule,
                        match.time(),
                        replay.join(),
                        replay.join() / match.seconds(),
                        delays.getCount(),
                        delays.getMax());
            }
        }
    }

    private static double millisOf(Runnable call) {
        long started = System.nanoTime();
        call.run();
        return 1000 * Measured.since(started);
    }

    private void feeding() throws IOException {
        Markdown table =
                new Markdown("Edges of bank a second, in batches of 5,000.", "rule", "events", "now", "release");
        for (String rule : REPLAYED) {
            List<Object> cells = new ArrayList<>(List.of(rule, "", "", ""));
            for (Path own : bench.release == null ? List.of(launcher) : List.of(launcher, bench.release)) {
                try (ServiceProcess service = start(own)) {
                    service.call("PUT", "/rules/fed", text(rule));
                    cells.set(own.equals(launcher) ? 2 : 3, feed(service));
                    cells.set(1, service.call("GET", "/status", "").replaceAll("(?s).*\"last_seq\":(\\d+).*", "$1"));
                }
            }
            table.row(cells.toArray());
        }
    }

    /** Each payment is an alert. Each query is timed when it is first asked. */
    private void cases() throws IOException {
        try (ServiceProcess service = start(launcher)) {
            service.call("PUT", "/rules/large", "// @severity high\nMATCH (a)-[x]->(b) WHERE x.amount >= 9000");
            service.call("PUT", "/rules/small", "MATCH (a)-[x]->(b) WHERE x.amount < 9000");
            double rate = feed(service);
            service.call("PATCH", "/cases/7", "{\"status\": \"closed\", \"owner\": \"ann\"}");
            service.call("GET", "/cases?limit=100&search=hub", "");
            Markdown table = new Markdown(
                    "With a case for each payment of bank, made at " + Markdown.number(rate) + " a second, in "
                            + service.diskMegabytes() + " MB.",
                    "request",
                    "lines",
                    "ms");
            String[] old = lines.get(lines.size() / 100).split(",", -1);
            for (String path : List.of(
                    "/cases?status=new&order=severity&limit=100",
                    "/cases?status=new",
                    "/cases?status=closed",
                    "/cases?owner=ann",
                    "/cases?severity=critical",
                    "/cases?order=newest&to=" + old[2] + "&limit=100",
                    "/cases?vertex=" + old[0],
                    "/cases?vertex=hub1&order=newest&limit=100",
                    "/cases?search=" + old[4],
                    "/cases?status=new&order=severity&limit=100&search=" + old[4],
                    "/cases?search=" + old[3] + "&limit=100",
                    "/cases?search=nowhere",
                    "/cases?search=zz",
                    "/cases/12345")) {
                long started = System.nanoTime();
                long found = service.call("GET", path, "").lines().count();
                table.row(path, found, 1000 * Measured.since(started));
            }
        }
    }
}
