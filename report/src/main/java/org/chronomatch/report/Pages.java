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
import org.chronomatch.text.Digests;

/** Puts the pages together from their parts. */
public final class Pages {
    /** The console loads only its own three files, and talks only to its own service. */
    public static final String CONSOLE_POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:;"
                    + " base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private static final String WEBJARS = "/META-INF/resources/webjars/";
    private static final String CODEMIRROR = WEBJARS + "codemirror/5.65.21/lib/codemirror";

    // Each script may use those before it.
    private static final List<String> FOR_ALL = List.of(
            WEBJARS + "preact/10.28.0/dist/preact.umd.js",
            WEBJARS + "preact/10.28.0/hooks/dist/hooks.umd.js",
            "text.js",
            "view.js");
    private static final List<String> FOR_ALERTS =
            List.of(WEBJARS + "dagre/0.8.4/dist/dagre.min.js", "graph.js", "filters.js", "alert.js");
    private static final List<String> FOR_CONSOLE = List.of(
            CODEMIRROR + ".js",
            "console/service.js",
            "console/case.js",
            "console/queue.js",
            "console/editor.js",
            "console/rules.js",
            "console/parameters.js",
            "console/journals.js",
            "console/shell.js");

    private static final Pattern SLOT = Pattern.compile("\\{\\{(\\w+)}}");

    private Pages() {}

    public static String consolePage() {
        return resource("console/page.html");
    }

    public static String consoleScript() {
        return joined(List.of(FOR_ALL, FOR_ALERTS, FOR_CONSOLE));
    }

    public static String consoleStyle() {
        return joined(List.of(List.of(CODEMIRROR + ".css", "style.css", "console/style.css")));
    }

    static String report(String json) {
        return withData("report", joined(List.of(FOR_ALL, FOR_ALERTS, List.of("report.js"))), json);
    }

    static String census(String json) {
        return withData("counts", joined(List.of(FOR_ALL, List.of("census.js"))), json);
    }

    static String backtest(String json) {
        return withData("backtest", joined(List.of(FOR_ALL, List.of("backtest.js"))), json);
    }

    /** A page that works alone. No "&lt;" of the data is left for the HTML parser to find. */
    private static String withData(String title, String script, String json) {
        return fill(
                "page.html",
                Map.of(
                        "title",
                        title,
                        "style",
                        resource("style.css"),
                        "script",
                        script,
                        "hash",
                        hash(script),
                        "data",
                        json.replace("<", "\\u003c")));
    }

    /** Without the lines that would make a browser's tools ask for further files. */
    private static String joined(List<List<String>> files) {
        return files.stream()
                .flatMap(List::stream)
                .map(Pages::resource)
                .collect(Collectors.joining("\n"))
                .replace("\r\n", "\n")
                .replaceAll("(?m)^//# sourceMappingURL=.*", "");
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
