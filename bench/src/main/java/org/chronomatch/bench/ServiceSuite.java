package org.chronomatch.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;

/** The service as its own process on loopback, with one client that posts JSON Lines in batches. */
final class ServiceSuite {
    private static final String RULE = "MATCH (a)-[x]->(b)-[y]->(a) WHERE x BEFORE y AND y.amount >= x.amount WITHIN ";
    private static final int BATCH = 5000;
    private static final int PACED_BATCH = 500;
    private static final long PACED_NANOS = 10_000_000;

    private final SplittableRandom random = new SplittableRandom(1);
    private final ServiceProcess service;

    /** How long it took to fill a window, and to start again after SIGKILL; and the sizes then. */
    record Cycle(double takingSeconds, double restartSeconds, long residentMegabytes, long diskMegabytes) {}

    private ServiceSuite(ServiceProcess service) {
        this.service = service;
    }

    static void run(Bench bench) throws IOException {
        long million = bench.quick ? 20_000 : 1_000_000;
        Path launcher = Bench.root().resolve("chronomatch");
        Markdown table = new Markdown(
                "With 100,000 edges in the window.",
                "edges so far",
                "durable edges a second",
                "resident MB",
                "disk MB");
        try (ServiceProcess service = new ServiceProcess(launcher, Files.createTempDirectory(bench.out, "service"))) {
            ServiceSuite client = new ServiceSuite(service);
            service.call("PUT", "/rules/return", RULE + 100_000);
            for (long done = 0; done < 20 * million; done += 5 * million) {
                long started = System.nanoTime();
                client.post(done, done + 5 * million);
                table.row(
                        done + 5 * million,
                        5.0 * million / Measured.since(started),
                        service.peakMegabytes(),
                        service.diskMegabytes());
            }
            client.latency(20 * million, bench.quick ? 50 : 1000);
        }
        Cycle cycle = fillAndRestart(bench, launcher, million);
        new Markdown("A restart after SIGKILL.", "edges in the window", "seconds", "resident MB", "disk MB")
                .row(million, cycle.restartSeconds(), cycle.residentMegabytes(), cycle.diskMegabytes());
    }

    static Cycle fillAndRestart(Bench bench, Path launcher, long edges) throws IOException {
        Path folder = Files.createTempDirectory(bench.out, "service");
        double taking;
        try (ServiceProcess service = new ServiceProcess(launcher, folder)) {
            service.call("PUT", "/rules/return", RULE + edges);
            long started = System.nanoTime();
            new ServiceSuite(service).post(0, edges);
            taking = Measured.since(started);
        }
        long started = System.nanoTime();
        try (ServiceProcess service = new ServiceProcess(launcher, folder)) {
            service.call("GET", "/health", "");
            return new Cycle(taking, Measured.since(started), service.peakMegabytes(), service.diskMegabytes());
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
    private void latency(long firstTime, int batches) {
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
        new Markdown("Milliseconds from edge to event, at 50,000 edges a second.", "p50", "p99", "max")
                .row(millis[batches / 2], millis[batches * 99 / 100], millis[batches - 1]);
    }
}
