package org.chronomatch.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.chronomatch.server.http.Replies.JSON;
import static org.chronomatch.server.http.Replies.json;
import static org.chronomatch.server.http.Replies.send;

import io.javalin.Javalin;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpResponseException;
import io.javalin.util.JavalinException;
import java.io.Closeable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.chronomatch.io.InputException;
import org.chronomatch.report.Pages;
import org.chronomatch.report.RuleCard;
import org.chronomatch.runtime.pipeline.RuleStatus;
import org.chronomatch.server.service.Count;
import org.chronomatch.server.service.Metrics;
import org.chronomatch.server.service.Refusal;
import org.chronomatch.server.service.Service;
import org.chronomatch.server.store.StoreException;
import org.chronomatch.text.Texts;
import org.jspecify.annotations.Nullable;

/** The service over HTTP. */
public final class HttpApi implements Closeable {

    private static final int MAX_KEY_LENGTH = 256;

    private static final Set<String> OPEN_PATHS =
            Set.of("/", "/console.js", "/console.css", "/health", "/openapi.json");

    private final Service service;
    private final Consumer<String> log;
    private final Bodies bodies = new Bodies();
    private final StatusRoutes statusRoutes;
    private final Javalin javalin;

    private volatile boolean closing;

    public HttpApi(HttpSettings settings, Service service, Consumer<String> log) {
        this.service = service;
        this.log = log;
        statusRoutes = new StatusRoutes(service, settings.token != null);
        javalin = Javalin.create(config -> {
            config.startup.showJavalinBanner = false;
            config.startup.startupWatcherEnabled = false;
            config.routes.before(new Guard(settings.token, OPEN_PATHS::contains)::check);
            routes().forEach((route, handler) -> config.routes.addHttpHandler(
                    HandlerType.findOrCreate(route.substring(0, route.indexOf(' '))),
                    route.substring(route.indexOf(' ') + 1),
                    handler));
            handleErrors(config.routes);
        });
        try {
            javalin.start(settings.host, settings.port);
        } catch (JavalinException e) {
            throw new InputException(
                    settings.host + ":" + settings.port,
                    "cannot listen there; stop what has the port, or choose another with --port");
        }
    }

    private Map<String, Handler> routes() {
        Map<String, Handler> routes = new LinkedHashMap<>();
        routes.put("POST /edges", this::postEdges);
        routes.put("POST /time", this::postTime);
        routes.put("POST /rewind", this::postRewind);
        routes.put("GET /events", new JournalRoute(service.events(), service, () -> closing)::serve);
        routes.put("GET /alerts", new AlertsRoute(service)::serve);
        routes.put("GET /late", new JournalRoute(service.late(), service, () -> closing)::serve);
        routes.put(
                "GET /rules",
                request -> json(
                        request,
                        200,
                        service.status().rules().stream().map(HttpApi::describe).toList()));
        routes.put(
                "GET /rules/{name}",
                request -> request.contentType("text/plain; charset=utf-8")
                        .result(rule(request).rule().text().getBytes(UTF_8)));
        routes.put("PUT /rules/{name}", this::putRule);
        routes.put("DELETE /rules/{name}", this::deleteRule);
        routes.put("POST /rules/{name}/resume", this::resumeRule);
        routes.put("GET /status", statusRoutes::status);
        routes.put("GET /", page("text/html", Pages::consolePage));
        routes.put("GET /console.js", page("text/javascript", Pages::consoleScript));
        routes.put("GET /console.css", page("text/css", Pages::style));
        routes.put("GET /health", statusRoutes::health);
        routes.put(
                "GET /metrics",
                request -> request.contentType("text/plain; version=0.0.4; charset=utf-8")
                        .result(service.scrape().getBytes(UTF_8)));
        routes.put(
                "GET /openapi.json",
                request -> request.contentType(JSON)
                        .result(requireNonNull(HttpApi.class.getResourceAsStream("openapi.json"))));
        return routes;
    }

    /** Each route, as its method and its path. */
    public Set<String> routeNames() {
        return routes().keySet();
    }

    private void handleErrors(RoutesConfig routes) {
        routes.exception(Refusal.class, (refusal, request) -> refuse(request, refusal));
        routes.exception(
                StoreException.class, (failure, request) -> refuse(request, 500, String.valueOf(failure.getMessage())));
        routes.exception(
                HttpResponseException.class,
                (failure, request) ->
                        refuse(request, failure.getStatus(), "there is no such route; /openapi.json lists them"));
        routes.exception(Exception.class, (bug, request) -> {
            log.accept("error: " + request.method() + " " + request.path() + " failed: " + bug + " at "
                    + Arrays.toString(bug.getStackTrace()));
            refuse(
                    request,
                    500,
                    "the service has a bug, and the request was not carried out; please report it with the log");
        });
    }

    private void refuse(Context request, int status, String message) {
        refuse(request, new Refusal(status, message));
    }

    private void refuse(Context request, Refusal refusal) {
        int status = refusal.status();
        Metrics metrics = service.monitoring().metrics();
        metrics.count(Count.REFUSED_REQUESTS, 1);
        Map<String, Object> error = new LinkedHashMap<>(Map.of("error", String.valueOf(refusal.getMessage())));
        if (refusal.line() > 0) {
            error.put("line", refusal.line());
            metrics.count(Count.BAD_RECORDS, request.path().equals("/edges") ? 1 : 0);
        }
        error.putAll(refusal.details());
        if (refusal.column() > 0) {
            error.put("column", refusal.column());
        }
        if (status == 429 || status == 503 || status == 507) {
            request.header("Retry-After", "1");
        }
        if (status == 400 && request.path().equals("/edges") && metrics.total(Count.BAD_RECORDS) == 1) {
            log.accept("warning: a batch is refused: " + refusal.getMessage() + ". Further ones are only counted");
        }
        json(request, status, error);
    }

    private static @Nullable String keyOf(Context request) {
        String key = request.header("Idempotency-Key");
        if (key != null && (key.isEmpty() || key.length() > MAX_KEY_LENGTH)) {
            throw new Refusal(400, "an Idempotency-Key has 1 to " + MAX_KEY_LENGTH + " characters; use a UUID");
        }
        return key;
    }

    private void postRewind(Context request) {
        String key = keyOf(request);
        send(request, 200, bodies.use(request, 1, body -> service.rewind(body, key)));
    }

    private void postEdges(Context request) {
        String key = keyOf(request);
        String type = Objects.requireNonNullElse(request.contentType(), "").toLowerCase(Locale.ROOT);
        boolean csv = type.startsWith("text/csv") || type.startsWith("text/tab-separated-values");
        send(request, 200, bodies.use(request, Bodies.MAX_BATCH_MIB, body -> service.post(body, csv, key)));
    }

    private void postTime(Context request) {
        json(request, 200, bodies.use(request, 1, body -> {
            service.advance(body);
            Map<String, @Nullable Object> reply = new LinkedHashMap<>();
            reply.put("clock", service.status().shown(service.status().state().clock()));
            reply.put("last_seq", service.events().last());
            return reply;
        }));
    }

    private static Map<String, @Nullable Object> describe(RuleStatus rule) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("name", rule.rule().name());
        fields.put("state", rule.suspension() == null ? "active" : "suspended");
        fields.put("reason", rule.suspension());
        fields.put("window_edges", rule.windowEdges());
        fields.put("skipped_edges", rule.skippedEdges());
        Map<String, Integer> missing = new TreeMap<>();
        rule.rule().parameters().keysWithoutRow().forEach((table, keys) -> missing.put(table, keys.size()));
        fields.put("keys_without_row", missing);
        fields.put("text", rule.rule().text());
        fields.putAll(RuleCard.notesOf(rule.rule().pattern()));
        return fields;
    }

    private RuleStatus rule(Context request) {
        String name = request.pathParam("name");
        return service.status().rules().stream()
                .filter(rule -> rule.rule().name().equals(name))
                .findFirst()
                .orElseThrow(
                        () -> new Refusal(404, "there is no rule " + Texts.quote(name) + "; GET /rules lists them"));
    }

    private void putRule(Context request) {
        boolean known =
                bodies.use(request, 1, body -> service.putRule(request.pathParam("name"), new String(body, UTF_8)));
        json(request, known ? 200 : 201, describe(rule(request)));
    }

    private void resumeRule(Context request) {
        service.resumeRule(rule(request).rule().name());
        json(request, 200, describe(rule(request)));
    }

    private void deleteRule(Context request) {
        service.removeRule(rule(request).rule().name());
        request.status(204);
    }

    private static Handler page(String type, Supplier<String> content) {
        return request -> request.header("Content-Security-Policy", Pages.CONSOLE_POLICY)
                .contentType(type + "; charset=utf-8")
                .result(content.get().getBytes(UTF_8));
    }

    public int port() {
        return javalin.port();
    }

    @Override
    public void close() {
        closing = true;
        javalin.stop();
    }
}
