package org.chronomatch.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.Supplier;
import org.chronomatch.io.write.Json;
import org.jspecify.annotations.Nullable;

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

    /** Writes JSON Lines until there is no next one, or the client has left. */
    static void lines(Context request, Supplier<@Nullable String> next) {
        String line = next.get();
        request.contentType("application/x-ndjson");
        try {
            OutputStream out = new BufferedOutputStream(request.res().getOutputStream());
            for (; line != null; line = next.get()) {
                out.write((line + "\n").getBytes(UTF_8));
            }
            out.flush();
        } catch (IOException clientLeft) {
            // Nothing was changed.
        }
    }
}
