package org.chronomatch.server.http;

import io.javalin.http.Context;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.chronomatch.server.request.Refusal;
import org.chronomatch.server.service.Service;
import org.jspecify.annotations.Nullable;

/** The routes that feed the stream and move its clock. */
final class StreamRoutes {
    private static final int MAX_KEY_LENGTH = 256;

    private final Service service;
    private final Bodies bodies;

    StreamRoutes(Service service, Bodies bodies) {
        this.service = service;
        this.bodies = bodies;
    }

    List<Route> routes() {
        return List.of(
                new Route("POST /edges", Role.FEEDERS, this::postEdges),
                new Route("POST /time", Role.FEEDERS, this::postTime),
                new Route("POST /rewind", Role.ADMINS, this::postRewind));
    }

    private static @Nullable String keyOf(Context request) {
        String key = request.header("Idempotency-Key");
        if (key != null && (key.isEmpty() || key.length() > MAX_KEY_LENGTH)) {
            throw new Refusal(400, "an Idempotency-Key has 1 to " + MAX_KEY_LENGTH + " characters; use a UUID");
        }
        return key;
    }

    private void postEdges(Context request) {
        String key = keyOf(request);
        Replies.send(
                request,
                200,
                bodies.use(request, Bodies.MAX_BATCH_MIB, body -> service.post(body, Requests.isText(request), key)));
    }

    private void postTime(Context request) {
        Replies.json(request, 200, bodies.use(request, 1, body -> {
            service.advance(body, Requests.sender(request));
            Map<String, @Nullable Object> reply = new LinkedHashMap<>();
            reply.put("clock", service.status().shown(service.status().state().clock()));
            reply.put("last_seq", service.events().last());
            return reply;
        }));
    }

    private void postRewind(Context request) {
        String key = keyOf(request);
        Replies.send(request, 200, bodies.use(request, 1, body -> service.rewind(body, key, Requests.sender(request))));
    }
}
