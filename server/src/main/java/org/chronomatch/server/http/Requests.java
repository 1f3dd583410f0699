package org.chronomatch.server.http;

import io.javalin.http.Context;
import java.util.Locale;
import java.util.Objects;
import org.chronomatch.server.request.Precondition;
import org.chronomatch.server.request.QueryParameters;

/** Reads the parts of a request that several routes have. */
final class Requests {
    private Requests() {}

    static QueryParameters query(Context request) {
        return new QueryParameters(request.queryParamMap());
    }

    /** The name under which its changes are recorded. */
    static String sender(Context request) {
        return Guard.userOf(request).name();
    }

    static Precondition precondition(Context request) {
        return new Precondition(request.header("If-Match"), request.header("If-None-Match"));
    }

    /** Whether the format of its body has to be told as that of a file is. Else it is JSON. */
    static boolean isText(Context request) {
        String type = Objects.requireNonNullElse(request.contentType(), "").toLowerCase(Locale.ROOT);
        return type.startsWith("text/csv")
                || type.startsWith("text/tab-separated-values")
                || type.startsWith("text/xml")
                || type.startsWith("application/xml");
    }
}
