package org.chronomatch.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** The service as its own process on loopback, with one client that posts JSON Lines in batches. */
final class ServiceSuite implements AutoCloseable {
    private static final String RULE = "MATCH (a)-[x]->(b)-[y]->(a) WHERE x BEFORE y AND y.amount >= x.amount WITHIN ";
    private static final int BATCH = 5000;
    private static final int PACED_BATCH = 500;
    private static final long PACED_NANOS = 10_000_000;

    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final SplittableRandom random = new SplittableRandom(1);
    private final Path state;
    private final Process process;
    private final String address;

    /** How long it took to fill a window, and to start again after SIGKILL; and the sizes then. */
    record Cycle(double takingSeconds, double restartSeconds, long residentMegabytes, long diskMegabytes) {}

    private ServiceSuite(Path launcher, Path folder) throws IOException {
        state = folder.resolve("state");
        process = new ProcessBuilder(
                        launcher.toString(),
                        "serve",
                        "--rules",
                        folder.resolve("rules").toString(),
                        "--state",
                        state.toString(),
                        "--port",
                        "0")
                .start();
        address = process.errorReader(UTF_8)
                .lines()
                .filter(line -> line.startsWith("listening"))
                .findFirst()
                .orElseThrow()
                .replace("listening on ", "");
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
        try (ServiceSuite service = new ServiceSuite(launcher, Files.createTempDirectory(bench.out, "service"))) {
            service.call("PUT", "/rules/return", RULE + 100_000);
            for (long done = 0; done < 20 * million; done += 5 * million) {
                long started = System.nanoTime();
                service.post(done, done + 5 * million);
                table.row(
                        done + 5 * million,
                        5.0 * million / Measured.since(started),
                        Measured.peakKilobytes(service.process) / 1024,
                        service.diskMegabytes());
            }
            service.latency(20 * million, bench.quick ? 50 : 1000);
        }
        Cycle cycle = fillAndRestart(bench, launcher, million);
        new Markdown("A restart after SIGKILL.", "edges in the window", "seconds", "resident MB", "disk MB")
                .row(million, cycle.restartSeconds(), cycle.residentMegabytes(), cycle.diskMegabytes());
    }

    static Cycle fillAndRestart(Bench bench, Path launcher, long edges) throws IOException {
        Path folder = Files.createTempDirectory(bench.out, "service");
        double taking;
        try (ServiceSuite service = new ServiceSuite(launcher, folder)) {
            service.call("PUT", "/rules/return", RULE + edges);
            long started = System.nanoTime();
            service.post(0, edges);
            taking = Measured.since(started);
        }
        long started = System.nanoTime();
        try (ServiceSuite service = new ServiceSuite(launcher, folder)) {
            service.call("GET", "/health", "");
            return new Cycle(
                    taking,
                    Measured.since(started),
                    Measured.peakKilobytes(service.process) / 1024,
                    service.diskMegabytes());
        }
    }

    /** The client makes the next batch while the service takes the last. */
    private void post(long from, long to) {
        CompletableFuture<String> taken = CompletableFuture.completedFuture("");
        for (long time = from; time < to; time += BATCH) {
            String batch = batch(time, BATCH);
            taken.join();
            taken = send("POST", "/edges", batch);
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
            long last = Long.parseLong(call("POST", "/edges", batch).replaceAll("(?s).*\"last_seq\":(\\d+).*", "$1"));
            call("GET", "/events?after=" + (last - 1), "");
            millis[i] = 1000 * Measured.since(due);
        }
        Arrays.sort(millis);
        new Markdown("Milliseconds from edge to event, at 50,000 edges a second.", "p50", "p99", "max")
                .row(millis[batches / 2], millis[batches * 99 / 100], millis[batches - 1]);
    }

    private String call(String method, String path, String body) {
        return send(method, path, body).join();
    }

    private CompletableFuture<String> send(String method, String path, String body) {
        return http.sendAsync(
                        HttpRequest.newBuilder(URI.create(address + path))
                                .method(method, HttpRequest.BodyPublishers.ofString(body))
                                .build(),
                        HttpResponse.BodyHandlers.ofString())
                .thenApply(response -> {
                    if (response.statusCode() >= 300) {
                        throw new IllegalStateException(response.body());
                    }
                    return response.body();
                });
    }

    private long diskMegabytes() throws IOException {
        try (Stream<Path> files = Files.list(state)) {
            return files.mapToLong(file -> file.toFile().length()).sum() >> 20;
        }
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
