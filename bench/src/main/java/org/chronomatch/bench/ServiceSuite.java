package org.chronomatch.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** The service as its own process on loopback, with one client that posts JSON Lines in batches. */
final class ServiceSuite {
    private static final String RULE = "MATCH (a)-[x]->(b)-[y]->(a) WHERE x BEFORE y AND y.amount >= x.amount WITHIN ";
    private static final List<String> FIGURES = List.of(
            "durable edges a second, of the first 5 million",
            "resident MB by then",
            "durable edges a second, of the next 5 million",
            "resident MB by then",
            "disk MB",
            "p50 of ms from edge to event, at 50,000 edges a second",
            "p99",
            "resident MB to fill the large window",
            "seconds to restart after SIGKILL",
            "resident MB to restart",
            "disk MB");

    private static final int BATCH = 5000;
    private static final int PACED_BATCH = 500;
    private static final long PACED_NANOS = 10_000_000;

    private final SplittableRandom random = new SplittableRandom(1);
    private final ServiceProcess service;

    /** How long it took to fill a window, and to start again after SIGKILL; and the sizes then. */
    record Cycle(
            double takingSeconds,
            long runningMegabytes,
            double restartSeconds,
            long residentMegabytes,
            long diskMegabytes) {}

    private ServiceSuite(ServiceProcess service) {
        this.service = service;
    }

    static void run(Bench bench) throws IOException {
        Map<String, List<Object>> columns = new LinkedHashMap<>();
        columns.put("now", measure(bench, Bench.root().resolve("chronomatch")));
        if (bench.release != null) {
            columns.put("release", measure(bench, bench.release));
        }
        Markdown table = new Markdown(
                "With 100,000 edges in the window; for the restart, a million.",
                Stream.concat(Stream.of("what"), columns.keySet().stream()).toArray(String[]::new));
        for (int row = 0; row < FIGURES.size(); row++) {
            List<Object> cells = new ArrayList<>(List.of(FIGURES.get(row)));
            for (List<Object> column : columns.values()) {
                cells.add(column.get(row));
            }
            table.row(cells.toArray());
        }
    }

    /** In the order of {@link #FIGURES}. */
    private static List<Object> measure(Bench bench, Path launcher) throws IOException {
        long million = bench.quick ? 20_000 : 1_000_000;
        List<Object> figures = new ArrayList<>();
        try (ServiceProcess service = new ServiceProcess(launcher, Files.createTempDirectory(bench.out, "service"))) {
            ServiceSuite client = new ServiceSuite(service);
            service.call("PUT", "/rules/return", RULE + 100_000);
            for (long done = 0; done < 10 * million; done += 5 * million) {
                long started = System.nanoTime();
                client.post(done, done + 5 * million);
                Collections.addAll(figures, 5.0 * million / Measured.since(started), service.peakMegabytes());
            }
            double[] millis = client.latencies(10 * million, bench.quick ? 50 : 1000);
            Collections.addAll(
                    figures, service.diskMegabytes(), millis[millis.length / 2], millis[millis.length * 99 / 100]);
        }
        Cycle cycle = fillAndRestart(bench, launcher, million);
        Collections.addAll(
                figures,
                cycle.runningMegabytes(),
                cycle.restartSeconds(),
                cycle.residentMegabytes(),
                cycle.diskMegabytes());
        return figures;
    }

    static Cycle fillAndRestart(Bench bench, Path launcher, long edges) throws IOException {
        Path folder = Files.createTempDirectory(bench.out, "service");
        double taking;
        long running;
        try (ServiceProcess service = new ServiceProcess(launcher, folder)) {
            service.call("PUT", "/rules/return", RULE + edges);
            long started = System.nanoTime();
            new ServiceSuite(service).post(0, edges);
            taking = Measured.since(started);
            running = service.peakMegabytes();
        }
        long started = System.nanoTime();
        try (ServiceProcess service = new ServiceProcess(launcher, folder)) {
            service.call("GET", "/health", "");
            return new Cycle(
                    taking, running, Measured.since(started), service.peakMegabytes(), service.diskMegabytes());
        }
    }

    /** The client makes the next batch while the service takes the last. */
    private void post(long from, long to) {
        CompletableFuture<String> taken = CompletableFuture.completedFuture("");
        for (long time = from; time < to; time += BATCH) {
            String batch = batch(time, BATCH);
            taken.join();
            taken = service.send("POST", "/edges", batch);
        }
        taken.join();
    }

    /** Random edges, of which the last turns the one before it round, so that each batch has an event. */
    private String batch(long firstTime, int size) {
        StringBuilder lines = new StringBuilder();
        int source = 0;
        int target = 0;
        for (int i = 0; i < size; i++) {
            int turned = source;
            source = i == size - 1 ? target : random.nextInt(1_000_000);
            target = i == size - 1 ? turned : random.nextInt(1_000_000);
            lines.append("{\"source\":\"a")
                    .append(source)
                    .append("\",\"target\":\"a")
                    .append(target)
                    .append("\",\"time\":")
                    .append(firstTime + i)
                    .append(",\"amount\":")
                    .append(i)
                    .append("}\n");
        }
        return lines.toString();
    }

    /** From when a batch was due to be sent until its last event has been read back, so a backlog counts. */
    private double[] latencies(long firstTime, int batches) {
        double[] millis = new double[batches];
        long started = System.nanoTime();
        for (int i = 0; i < batches; i++) {
            String batch = batch(firstTime + (long) i * PACED_BATCH, PACED_BATCH);
            long due = started + (i + 1) * PACED_NANOS;
            LockSupport.parkNanos(due - System.nanoTime());
            long last = Long.parseLong(
                    service.call("POST", "/edges", batch).replaceAll("(?s).*\"last_seq\":(\\d+).*", "$1"));
            service.call("GET", "/events?after=" + (last - 1), "");
            millis[i] = 1000 * Measured.since(due);
        }
        Arrays.sort(millis);
        return millis;
    }
}
