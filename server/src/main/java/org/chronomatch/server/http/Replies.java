package org.chronomatch.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import org.chronomatch.io.write.Json;

/** Writes replies in JSON. */
final class Replies {
    static final String JSON = "application/json";

    private Replies() {}

    static void json(Context request, int status, Object value) {
        send(request, status, Json.of(value));
    }

    static void send(Context request, int status, String json) {
        request.status(status).contentType(JSON).result((json + "\n").getBytes(UTF_8));
    }
}
