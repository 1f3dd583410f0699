package org.chronomatch.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chronomatch.testkit.Commands;
import org.chronomatch.testkit.JsonLines;
import picocli.CommandLine;

/** A service on loopback, in this process or in one of its own, and a client for it. */
public final class Served implements Closeable {

    public static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    public final int port;
    public final Process process;
    private final Server server;
    private final List<String> log;

    private Served(int port, Server server, Process process, List<String> log) {
        this.log = log;
        this.port = port;
        this.server = server;
        this.process = process;
    }

    public static List<Object> arguments(Path folder, Object... options) {
        List<Object> all = new ArrayList<>(
                List.of("--rules", folder.resolve("rules"), "--state", folder.resolve("state"), "--port", 0));
        all.addAll(List.of(options));
        return all;
    }

    public static Served inProcess(Path folder, Object... options) {
        List<String> log = new CopyOnWriteArrayList<>();
        Server server = optionsOf(Commands.words(arguments(folder, options)).toArray(String[]::new))
                .start(log::add);
        return new Served(server.port(), server, null, log);
    }

    private static ServeOptions optionsOf(String[] arguments) {
        ServeOptions options = new ServeOptions();
        new CommandLine(options).setCaseInsensitiveEnumValuesAllowed(true).parseArgs(arguments);
        return options;
    }

    /** What {@link #inHeap} runs. */
    public static void main(String[] arguments) {
        optionsOf(arguments).serve(System.err::println);
    }

    public static Served asProcess(Path folder, Object... options) throws IOException {
        return inHeap("512m", folder, options);
    }

    public static Served inHeap(String heap, Path folder, Object... options) throws IOException {
        return start(Commands.java(heap, Served.class, arguments(folder, options)), folder);
    }

    public static Served start(ProcessBuilder builder, Path folder) throws IOException {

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

    public HttpRequest request(String method, String path, String body, String... headers) {
        HttpRequest.Builder builder = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                .method(method, HttpRequest.BodyPublishers.ofString(body));
        return (headers.length == 0 ? builder : builder.headers(headers)).build();
    }

    public HttpResponse<String> call(String method, String path, String body, String... headers) {
        return HTTP.sendAsync(request(method, path, body, headers), HttpResponse.BodyHandlers.ofString())
                .join();
    }

    /** The body of an answer that has to be a success. */
    public String ok(String method, String path, String body, String... headers) {
        HttpResponse<String> response = call(method, path, body, headers);
        assertThat(response.statusCode()).as(response.body()).isBetween(200, 204);
        return response.body();
    }

    /** Of a service in this process. */
    public String log() {
        return String.join("\n", log);
    }

    public JsonNode status() {
        return JsonLines.json(ok("GET", "/status", ""));
    }

    public JsonNode get(String path) {
        return JsonLines.json(ok("GET", path, ""));
    }

    /** Some fields of each line of an answer, with blanks between them. A name may be a path such as {@code group/b}. */
    public List<String> fields(String path, String... names) {
        return JsonLines.lines(ok("GET", path, "")).stream()
                .map(line -> Stream.of(names)
                        .map(name -> line.at("/" + name))
                        .filter(value -> !value.isMissingNode())
                        .map(value -> value.isValueNode() ? value.asText() : value.toString())
                        .collect(Collectors.joining(" ")))
                .toList();
    }

    /** The test's own time limit ends a wait in vain. */
    public void await(BooleanSupplier condition) throws InterruptedException {
        while (!condition.getAsBoolean()) {
            Thread.sleep(20);
        }
    }

    public Set<String> routes() {
        return server.routes();
    }

    public String post(String... edges) {
        return ok("POST", "/edges", JsonLines.edges(edges));
    }

    public List<String> events() {
        return withoutSeq(
                ok("GET", "/events?after=0&limit=10000000", "").lines().toList());
    }

    /** The events as {@code match} has them. It checks that seq counts from 1 without a gap. */
    public static List<String> withoutSeq(List<String> events) {
        return IntStream.range(0, events.size())
                .mapToObj(i -> {
                    String start = "{\"seq\":" + (i + 1) + ",";
                    assertThat(events.get(i)).startsWith(start);
                    return "{"
                            + events.get(i)
                                    .substring(start.length())
                                    .replaceFirst(",\"alert\":[0-9]+,\"version\":[0-9]+}$", "}");
                })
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
