package org.chronomatch.server.http;

import io.javalin.http.Context;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.chronomatch.io.write.Json;
import org.chronomatch.language.Rule;
import org.chronomatch.runtime.pipeline.RuleStatus;
import org.chronomatch.server.request.Refusal;
import org.chronomatch.server.service.LiveParameters;
import org.chronomatch.server.service.RuleOutcome;
import org.chronomatch.server.service.Service;
import org.chronomatch.text.Texts;
import org.jspecify.annotations.Nullable;

/** The routes that show and change parameters, watch lists and tables. */
final class ParameterRoutes {
    private final Service service;
    private final Bodies bodies;

    ParameterRoutes(Service service, Bodies bodies) {
        this.service = service;
        this.bodies = bodies;
    }

    List<Route> routes() {
        return List.of(
                new Route("GET /params", Role.READERS, this::list),
                new Route("GET /params/{name}", Role.READERS, this::get),
                new Route("PUT /params/{name}", Role.ADMINS, this::put),
                new Route("PATCH /params/{name}", Role.ADMINS, this::add),
                new Route("DELETE /params/{name}", Role.ADMINS, this::reset));
    }

    private void list(Context request) {
        Replies.json(
                request,
                200,
                service.rules().parameters().settings().entrySet().stream()
                        .map(setting -> describe(setting.getKey(), setting.getValue()))
                        .toList());
    }

    private Map<String, @Nullable Object> describe(String name, LiveParameters.Setting setting) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("name", name);
        fields.put("kind", setting.value().kind().name().toLowerCase(Locale.ROOT));
        fields.put("value", setting.value().brief());
        fields.put(
                "rules",
                service.status().rules().stream()
                        .map(RuleStatus::rule)
                        .filter(rule -> rule.parameters().names().contains(name))
                        .map(Rule::name)
                        .toList());
        fields.putAll(setting.stamp());
        return fields;
    }

    private LiveParameters.Setting named(Context request) {
        LiveParameters.Setting setting = service.rules().parameters().settings().get(request.pathParam("name"));
        if (setting == null) {
            throw new Refusal(
                    404,
                    "no value has been given to " + Texts.quote(request.pathParam("name"))
                            + "; GET /params lists those that have one");
        }
        return setting;
    }

    private void get(Context request) {
        Replies.send(request, 200, Json.of(named(request).value().shown()));
    }

    private void put(Context request) {
        reply(
                request,
                bodies.use(
                        request,
                        Bodies.MAX_BATCH_MIB,
                        body -> service.rules()
                                .putParameter(
                                        request.pathParam("name"),
                                        body,
                                        Requests.isText(request),
                                        Requests.sender(request))));
    }

    private void add(Context request) {
        reply(
                request,
                service.rules()
                        .addToParameter(request.pathParam("name"), bodies.text(request), Requests.sender(request)));
    }

    private void reset(Context request) {
        named(request);
        reply(request, service.rules().resetParameter(request.pathParam("name"), Requests.sender(request)));
    }

    private void reply(Context request, List<RuleOutcome> outcomes) {
        String name = request.pathParam("name");
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("name", name);
        fields.put(
                "rules",
                outcomes.stream()
                        .map(outcome -> RuleRoutes.describe(outcome, service.status()))
                        .toList());
        fields.put(
                "warnings",
                outcomes.isEmpty()
                        ? List.of("no rule has the parameter $" + name + " yet; check its spelling and its letter case")
                        : outcomes.stream()
                                .map(RuleOutcome::warning)
                                .filter(warning -> !warning.isEmpty())
                                .toList());
        Replies.json(request, 200, fields);
    }
}
