package org.chronomatch.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.chronomatch.server.http.Replies.JSON;
import static org.chronomatch.server.http.Replies.json;

import io.javalin.Javalin;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpResponseException;
import io.javalin.util.JavalinException;
import java.io.Closeable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.chronomatch.io.InputException;
import org.chronomatch.report.Pages;
import org.chronomatch.server.request.Refusal;
import org.chronomatch.server.service.Count;
import org.chronomatch.server.service.Metrics;
import org.chronomatch.server.service.Service;
import org.chronomatch.server.store.StoreException;

/** The service over HTTP. */
public final class HttpApi implements Closeable {

    private static final int MAX_WARNINGS = 5;
    private static final int MAX_LOGGED = 1000;

    private final Service service;
    private final Consumer<String> log;
    private final Bodies bodies = new Bodies();

    private final Set<String> logged = ConcurrentHashMap.newKeySet();
    private final List<Route> routes;
    private final Javalin javalin;

    private volatile boolean closing;

    public HttpApi(HttpSettings settings, Service service, Consumer<String> log) {
        this.service = service;
        this.log = log;
        routes = allRoutes(!settings.tokens.isEmpty());
        Set<String> openPaths = routes.stream()
                .filter(route -> route.roles().isEmpty())
                .map(Route::path)
                .collect(Collectors.toSet());
        javalin = Javalin.create(config -> {
            config.startup.showJavalinBanner = false;
            config.startup.startupWatcherEnabled = false;
            // Else a connection would remember a token in the letter case in which it first came.
            config.jetty.modifyHttpConfiguration(http -> http.setHeaderCacheCaseSensitive(true));
            config.routes.before(new Guard(settings.tokens, openPaths::contains)::authenticate);
            routes.forEach(route -> config.routes.addHttpHandler(
                    HandlerType.findOrCreate(route.method()), route.path(), request -> handle(route, request)));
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

    private List<Route> allRoutes(boolean hasTokens) {
        BooleanSupplier isClosing = () -> closing;
        List<Route> all = new ArrayList<>(new StreamRoutes(service, bodies).routes());
        all.add(new JournalRoute(service.events(), service, isClosing).at("/events"));
        all.add(new JournalRoute(service.late(), service, isClosing).at("/late"));
        all.add(new JournalRoute(service.audit(), service, isClosing).at("/audit"));
        all.add(new JournalRoute(service.refused(), service, isClosing).at("/webhook/refused"));
        all.add(new AlertsRoute(service).route());
        all.addAll(new CaseRoutes(service, bodies).routes());
        all.addAll(new RuleRoutes(service, bodies).routes());
        all.addAll(new ParameterRoutes(service, bodies).routes());
        all.addAll(new StatusRoutes(service, hasTokens).routes());
        all.add(page("/", "text/html", Pages::consolePage));
        all.add(page("/console.js", "text/javascript", Pages::consoleScript));
        all.add(page("/console.css", "text/css", Pages::consoleStyle));
        all.add(new Route(
                "GET /openapi.json",
                Route.OPEN,
                request -> request.contentType(JSON)
                        .result(requireNonNull(HttpApi.class.getResourceAsStream("openapi.json")))));
        return all;
    }

    private void handle(Route route, Context request) throws Exception {
        Guard.authorize(request, route);
        List<String> warnings = Requests.query(request).warningsUnlessAmong(route.parameters());
        for (String warning : warnings.subList(0, Math.min(MAX_WARNINGS, warnings.size()))) {
            // A header holds only ASCII, and this one a quoted string.
            request.res()
                    .addHeader("Warning", "299 chronomatch \"" + warning.replaceAll("[^ -~]|[\"\\\\]", "?") + "\"");
            if (!route.roles().isEmpty() && logged.size() < MAX_LOGGED && logged.add(route.name() + warning)) {
                log.accept("warning: " + route.name() + ": " + warning + ". It has no effect");
            }
        }
        route.handler().handle(request);
    }

    /** Each route, as its method and its path. */
    public Set<String> routeNames() {
        return routes.stream().map(Route::name).collect(Collectors.toSet());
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

    private static Route page(String path, String type, Supplier<String> content) {
        return new Route(
                "GET " + path,
                Route.OPEN,
                request -> request.header("Content-Security-Policy", Pages.CONSOLE_POLICY)
                        .contentType(type + "; charset=utf-8")
                        .result(content.get().getBytes(UTF_8)));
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
