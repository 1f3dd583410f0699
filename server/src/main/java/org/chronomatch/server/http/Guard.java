package org.chronomatch.server.http;

import io.javalin.http.Context;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.chronomatch.server.request.Refusal;

/** Finds out who has sent a request, and keeps out those without a token or its role, and web pages of other origins. */
final class Guard {
    private static final String LOOPBACK = "(?i)(localhost|127(\\.[0-9]{1,3}){3}|\\[::1])(:[0-9]+)?";
    private static final String BEARER = "Bearer ";
    private static final String USER = "user";

    private final Tokens tokens;
    private final Predicate<String> isOpenPath;

    /** @param isOpenPath says which paths have nothing to hide, and so need no token */
    Guard(Tokens tokens, Predicate<String> isOpenPath) {
        this.tokens = tokens;
        this.isOpenPath = isOpenPath;
    }

    /** No browser sends a token by itself. So where there are tokens, neither host nor origin matters, and a proxy may change both. */
    void authenticate(Context request) {
        request.header("X-Content-Type-Options", "nosniff");
        request.header("Cache-Control", "no-store");
        if (tokens.isEmpty()) {
            refuseOtherSites(request);
            request.attribute(USER, User.ANONYMOUS);
        } else if (!isOpenPath.test(request.path())) {
            request.attribute(USER, holderOfToken(request));
        }
    }

    private static void refuseOtherSites(Context request) {
        String host = Objects.requireNonNullElse(request.header("Host"), "");
        // A page whose name has been pointed at this machine sends that name.
        if (!host.matches(LOOPBACK)) {
            throw new Refusal(
                    403, "without a token the service answers only to localhost; use that name, or set a token");
        }
        String origin = request.header("Origin");
        if (origin != null
                && !origin.equalsIgnoreCase("http://" + host)
                && !origin.equalsIgnoreCase("https://" + host)) {
            throw new Refusal(
                    403,
                    "a page of another origin may not use the service; call it from a program, or behind a proxy set a token");
        }
    }

    private User holderOfToken(Context request) {
        String header = Objects.requireNonNullElse(request.header("Authorization"), "");
        Optional<User> user = header.regionMatches(true, 0, BEARER, 0, BEARER.length())
                ? tokens.userOf(header.substring(BEARER.length()).strip())
                : Optional.empty();
        if (user.isEmpty()) {
            request.header("WWW-Authenticate", "Bearer");
        }
        return user.orElseThrow(
                () -> new Refusal(401, "the token is missing or wrong; send the header Authorization: Bearer TOKEN"));
    }

    static void authorize(Context request, Route route) {
        if (!route.roles().isEmpty() && !route.roles().contains(userOf(request).role())) {
            throw new Refusal(
                    403,
                    "this token has the role " + userOf(request).role() + ", and " + route.name() + " needs "
                            + route.roles().stream()
                                    .sorted()
                                    .map(Role::toString)
                                    .collect(Collectors.joining(" or ")) + "; ask an admin");
        }
    }

    /** For a route that is not open. */
    static User userOf(Context request) {
        return Objects.requireNonNull(request.attribute(USER));
    }
}
