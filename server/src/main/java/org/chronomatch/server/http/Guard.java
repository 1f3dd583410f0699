package org.chronomatch.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import java.security.MessageDigest;
import java.util.Objects;
import java.util.function.Predicate;
import org.chronomatch.server.service.Refusal;
import org.jspecify.annotations.Nullable;

/** Keeps out those without the token, and web pages of other origins. */
final class Guard {
    private static final String LOOPBACK = "(?i)(localhost|127(\\.[0-9]{1,3}){3}|\\[::1])(:[0-9]+)?";
    private static final String BEARER = "Bearer ";

    private final @Nullable String token;
    private final Predicate<String> isOpenPath;

    /** @param isOpenPath says which paths have nothing to hide, and so need no token */
    Guard(@Nullable String token, Predicate<String> isOpenPath) {
        this.token = token;
        this.isOpenPath = isOpenPath;
    }

    void check(Context request) {
        request.header("X-Content-Type-Options", "nosniff");
        request.header("Cache-Control", "no-store");
        String host = Objects.requireNonNullElse(request.header("Host"), "");
        // A page whose name has been pointed at this machine sends that name. With a token it gets nowhere anyway.
        if (token == null && !host.matches(LOOPBACK)) {
            throw new Refusal(
                    403, "without a token the service answers only to localhost; use that name, or set a token");
        }
        String origin = request.header("Origin");
        if (origin != null
                && !origin.equalsIgnoreCase("http://" + host)
                && !origin.equalsIgnoreCase("https://" + host)) {
            throw new Refusal(403, "a page of another origin may not use the service; call it from a program");
        }
        if (token != null && !isOpenPath.test(request.path()) && !hasToken(request, token)) {
            request.header("WWW-Authenticate", "Bearer");
            throw new Refusal(401, "the token is missing or wrong; send the header Authorization: Bearer TOKEN");
        }
    }

    private static boolean hasToken(Context request, String token) {
        String header = Objects.requireNonNullElse(request.header("Authorization"), "");
        return header.regionMatches(true, 0, BEARER, 0, BEARER.length())
                && MessageDigest.isEqual(
                        header.substring(BEARER.length()).strip().getBytes(UTF_8), token.getBytes(UTF_8));
    }
}
