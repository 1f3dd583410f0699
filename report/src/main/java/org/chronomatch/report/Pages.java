package org.chronomatch.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.chronomatch.text.Digests;

/** Puts the pages together from their parts. */
public final class Pages {
    /** The console loads only its own three files, and talks only to its own service. */
    public static final String CONSOLE_POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:;"
                    + " base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private static final String CYTOSCAPE = "/META-INF/resources/webjars/cytoscape/3.33.1/dist/cytoscape.min.js";
    private static final Pattern SLOT = Pattern.compile("\\{\\{(\\w+)}}");

    private Pages() {}

    public static String consolePage() {
        return fill("console.html", Map.of("triage", resource("triage.html")));
    }

    public static String consoleScript() {
        return script("alert.js", "triage.js", "console-rules.js", "console.js");
    }

    public static String style() {
        return resource("style.css");
    }

    static String report(String json) {
        return withData("report.html", script("alert.js", "triage.js", "report.js"), json);
    }

    static String census(String json) {
        return withData("census.html", joined(Stream.of("view.js", "census.js")), json);
    }

    static String backtest(String json) {
        return withData("backtest.html", joined(Stream.of("view.js", "backtest.js")), json);
    }

    /** A page that works alone. No "&lt;" of the data is left for the HTML parser to find. */
    private static String withData(String page, String script, String json) {
        return fill(
                page,
                Map.of(
                        "triage",
                        resource("triage.html"),
                        "style",
                        style(),
                        "script",
                        script,
                        "head",
                        fill("head.html", Map.of("hash", hash(script))).stripTrailing(),
                        "data",
                        json.replace("<", "\\u003c")));
    }

    private static String script(String... own) {
        return joined(Stream.concat(Stream.of(CYTOSCAPE, "view.js", "graph.js"), Stream.of(own)));
    }

    private static String joined(Stream<String> scripts) {
        return scripts.map(Pages::resource).collect(Collectors.joining("\n")).replace("\r\n", "\n");
    }

    /** A page is passed on, and so names no folder. */
    static List<String> withoutFolders(List<String> inputs) {
        return inputs.stream().map(name -> name.replaceFirst(".*[/\\\\]", "")).toList();
    }

    /** In one pass, so that what is filled in is never taken for a slot. */
    private static String fill(String page, Map<String, String> parts) {
        return SLOT.matcher(resource(page))
                .replaceAll(slot -> Matcher.quoteReplacement(requireNonNull(parts.get(slot.group(1)))));
    }

    private static String hash(String script) {
        return "'sha256-" + Base64.getEncoder().encodeToString(Digests.sha256(script.getBytes(UTF_8))) + "'";
    }

    private static String resource(String name) {
        try (InputStream in = requireNonNull(Pages.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
