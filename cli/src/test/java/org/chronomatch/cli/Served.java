package org.chronomatch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chronomatch.server.Server;
import picocli.CommandLine;

/** A service on loopback, in this process or in one of its own, and a client for it. */
final class Served implements Closeable {
    static final ObjectMapper JSON = new ObjectMapper();
    static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    final int port;
    final Process process;
    private final Server server;
    private final ByteArrayOutputStream log;

    private Served(int port, Server server, Process process, ByteArrayOutputStream log) {
        this.log = log;
        this.port = port;
        this.server = server;
        this.process = process;
    }

    static List<Object> arguments(Path folder, Object... options) {
        List<Object> all = new ArrayList<>(
                List.of("--rules", folder.resolve("rules"), "--state", folder.resolve("state"), "--port", 0));
        all.addAll(List.of(options));
        return all;
    }

    static Served inProcess(Path folder, Object... options) {
        CommandLine line = Main.commandLine(List.of("serve"));
        line.parseArgs(Stream.concat(Stream.of("serve"), arguments(folder, options).stream())
                .map(Object::toString)
                .toArray(String[]::new));
        ServeCommand command = line.getSubcommands().get("serve").getCommand();
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        Server server = command.options.start(new PrintStream(log, true, UTF_8)::println);
        return new Served(server.port(), server, null, log);
    }

    static Served asProcess(Path folder, Object... options) throws IOException {
        return inHeap("512m", folder, options);
    }

    static Served inHeap(String heap, Path folder, Object... options) throws IOException {
        ProcessBuilder builder = Cli.process(heap, "serve", arguments(folder, options));
        builder.command().add(1, "-XX:TieredStopAtLevel=1");

        builder.command().add(1, "-Djava.io.tmpdir=" + folder);
        Process process = builder.start();
        BufferedReader log = process.errorReader(UTF_8);
        String line = log.lines()
                .filter(text -> text.startsWith("listening") || text.startsWith("error"))
                .findFirst()
                .orElseThrow();
        assertThat(line).startsWith("listening on http://127.0.0.1:");
        return new Served(Integer.parseInt(line.substring(line.lastIndexOf(':') + 1)), null, process, null);
    }

    HttpRequest request(String method, String path, String body, String... headers) {
        HttpRequest.Builder builder = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                .method(method, HttpRequest.BodyPublishers.ofString(body));
        return (headers.length == 0 ? builder : builder.headers(headers)).build();
    }

    HttpResponse<String> call(String method, String path, String body, String... headers) {
        return HTTP.sendAsync(request(method, path, body, headers), HttpResponse.BodyHandlers.ofString())
                .join();
    }

    /** The body of an answer that has to be a success. */
    String ok(String method, String path, String body, String... headers) {
        HttpResponse<String> response = call(method, path, body, headers);
        assertThat(response.statusCode()).as(response.body()).isBetween(200, 204);
        return response.body();
    }

    /** Edges written "source target time", as JSON Lines. */
    static String edges(String... edges) {
        return Stream.of(edges)
                .map(edge -> edge.replaceAll("(\\S+) (\\S+) (\\S+)", "{\"src\":\"$1\",\"dst\":\"$2\",\"time\":$3}\n"))
                .collect(Collectors.joining());
    }

    /** Of a service in this process. */
    String log() {
        return log.toString(UTF_8);
    }

    JsonNode status() {
        return json(ok("GET", "/status", ""));
    }

    /** The test's own time limit ends a wait in vain. */
    void await(BooleanSupplier condition) throws InterruptedException {
        while (!condition.getAsBoolean()) {
            Thread.sleep(20);
        }
    }

    Set<String> routes() {
        return server.routes();
    }

    String post(String... edges) {
        return ok("POST", "/edges", edges(edges));
    }

    List<String> events() {
        return withoutSeq(
                ok("GET", "/events?after=0&limit=10000000", "").lines().toList());
    }

    /** Checks that seq counts from 1 without a gap. */
    static List<String> withoutSeq(List<String> events) {
        return IntStream.range(0, events.size())
                .mapToObj(i -> {
                    String start = "{\"seq\":" + (i + 1) + ",";
                    assertThat(events.get(i)).startsWith(start);
                    return "{" + events.get(i).substring(start.length());
                })
                .toList();
    }

    static JsonNode json(String text) {
        try {
            return JSON.readTree(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Events without what is free to differ: their order within a moment, and a group's evidence. */
    static List<String> comparable(List<String> events) {
        return events.stream()
                .map(event -> event.contains("\"group\"")
                        ? event.replaceAll(",\"expires\":[^,]*|,\"vertices\".*", "")
                                + json(event).path("values")
                        : event)
                .sorted()
                .toList();
    }

    @Override
    public void close() throws IOException {
        if (server != null) {
            server.close();
        } else {
            process.destroyForcibly().onExit().join();
        }
    }
}
