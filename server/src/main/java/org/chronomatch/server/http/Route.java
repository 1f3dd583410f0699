package org.chronomatch.server.http;

import io.javalin.http.Handler;
import java.util.List;
import java.util.Set;

/**
 * One method on one path.
 *
 * @param name the two, with a blank between them
 * @param roles those that may use it; none if it has nothing to hide, and so needs no token
 * @param parameters those of its query
 */
record Route(String name, Set<Role> roles, List<String> parameters, Handler handler) {
    static final Set<Role> OPEN = Set.of();

    Route(String name, Set<Role> roles, Handler handler) {
        this(name, roles, List.of(), handler);
    }

    String method() {
        return name.substring(0, name.indexOf(' '));
    }

    String path() {
        return name.substring(name.indexOf(' ') + 1);
    }
}
