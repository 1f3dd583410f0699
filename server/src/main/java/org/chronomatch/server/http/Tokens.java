package org.chronomatch.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.chronomatch.io.InputException;
import org.chronomatch.text.Digests;

/** The bearer tokens that the service takes. Only their digests are kept, so a look-up's time says nothing of them, and none is ever shown. */
public final class Tokens {
    public static final Tokens NONE = new Tokens();

    private static final String OPTION = "--token-file";

    private final Map<String, User> byDigest = new HashMap<>();

    private Tokens() {}

    /** Reads lines of {@code NAME ROLE TOKEN}, or one bare token, which is an admin's. */
    public static Tokens parse(String text, Consumer<String> log) {
        String whole = text.replaceFirst("^\uFEFF", "").strip();
        if (whole.isEmpty()) {
            throw new InputException(OPTION, "the token is empty; make one, as with: openssl rand -hex 32");
        }
        Tokens tokens = new Tokens();
        List<String> lines = whole.lines().map(String::strip).toList();
        String[] words = whole.split("\\s+", -1);
        if (lines.size() == 1 && (words.length != 3 || Role.named(words[1]).isEmpty())) {
            if (words.length > 1) {
                log.accept(
                        "warning: the token has blanks, and is taken as one; a named token is written NAME ROLE TOKEN, with the role feed, read, triage or admin");
            }
            tokens.byDigest.put(digestOf(whole), new User("admin", Role.ADMIN));
            return tokens;
        }
        for (int line = 0; line < lines.size(); line++) {
            if (!lines.get(line).isEmpty() && !lines.get(line).startsWith("#")) {
                tokens.add(lines.get(line).split("\\s+", -1), line + 1);
            }
        }
        if (tokens.isEmpty()) {
            throw new InputException(OPTION, "the file has only comments; add a line NAME ROLE TOKEN");
        }
        return tokens;
    }

    private void add(String[] words, int line) {
        Role role = words.length == 3 ? Role.named(words[1]).orElse(null) : null;
        if (role == null) {
            throw InputException.atLine(
                    OPTION,
                    line,
                    "this is not NAME ROLE TOKEN; write three words, of which the second is feed, read, triage or admin");
        }
        if (!words[2].matches("[!-~]+")) {
            throw InputException.atLine(
                    OPTION, line, "a header cannot carry this token; use only ASCII, as openssl rand -hex 32 does");
        }
        if (byDigest.put(digestOf(words[2]), new User(words[0], role)) != null) {
            throw InputException.atLine(OPTION, line, "an earlier line has this token too; give each line its own");
        }
    }

    private static String digestOf(String token) {
        return Digests.sha256Hex(token.getBytes(UTF_8));
    }

    boolean isEmpty() {
        return byDigest.isEmpty();
    }

    Optional<User> userOf(String token) {
        return Optional.ofNullable(byDigest.get(digestOf(token)));
    }
}
