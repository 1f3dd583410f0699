package org.chronomatch.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** The service as a process of its own on loopback, with a client for it. */
final class ServiceProcess implements AutoCloseable {
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final Path state;
    private final Process process;
    private final String address;

    /** Starts it on the rules and the state in a folder. */
    ServiceProcess(Path launcher, Path folder, String... options) throws IOException {
        state = folder.resolve("state");
        List<String> command = new ArrayList<>(List.of(
                launcher.toString(),
                "serve",
                "--rules",
                folder.resolve("rules").toString(),
                "--state",
                state.toString(),
                "--port",
                "0"));
        Collections.addAll(command, options);
        process = new ProcessBuilder(command).start();
        address = process.errorReader(UTF_8)
                .lines()
                .filter(line -> line.startsWith("listening"))
                .findFirst()
                .orElseThrow()
                .replace("listening on ", "");
    }

    String call(String method, String path, String body) {
        return send(method, path, body).join();
    }

    void postCsv(String edges) {
        send(request("POST", "/edges", edges).header("Content-Type", "text/csv"))
                .join();
    }

    CompletableFuture<String> send(String method, String path, String body) {
        return send(request(method, path, body));
    }

    private HttpRequest.Builder request(String method, String path, String body) {
        return HttpRequest.newBuilder(URI.create(address + path))
                .method(method, HttpRequest.BodyPublishers.ofString(body));
    }

    private CompletableFuture<String> send(HttpRequest.Builder request) {
        return http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .thenApply(response -> {
                    if (response.statusCode() >= 300) {
                        throw new IllegalStateException(response.body());
                    }
                    return response.body();
                });
    }

    long peakMegabytes() {
        return Measured.peakKilobytes(process) / 1024;
    }

    long diskMegabytes() throws IOException {
        try (Stream<Path> files = Files.list(state)) {
            return files.mapToLong(file -> file.toFile().length()).sum() >> 20;
        }
    }

    /** Ends it with SIGKILL. */
    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
