package org.chronomatch.server.request;

import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The headers {@code If-Match} and {@code If-None-Match}, for a thing whose entity tag is a number. */
public record Precondition(
        @Nullable String ifMatch, @Nullable String ifNoneMatch) {
    public static final Precondition NONE = new Precondition(null, null);

    public static String tagOf(long version) {
        return "\"" + version + "\"";
    }

    /**
     * Refuses a change unless it holds.
     *
     * @param thing what is to be changed, as a message names it
     * @param version empty if there is no such thing
     */
    public void check(String thing, OptionalLong version) {
        if (ifMatch != null && !names(ifMatch, version)) {
            throw refusal(
                    thing + (version.isEmpty() ? " is not there" : " has been changed since you read it")
                            + "; read it again, and redo your change",
                    version);
        }
        if (ifNoneMatch != null && names(ifNoneMatch, version)) {
            throw refusal(thing + " is there already; choose another name, or change that one", version);
        }
    }

    private static Refusal refusal(String message, OptionalLong version) {
        Refusal refusal = new Refusal(412, message);
        return version.isEmpty() ? refusal : refusal.with("version", version.getAsLong());
    }

    /** A proxy that compresses makes a tag weak, and people leave out its quotes. */
    private static boolean names(String header, OptionalLong version) {
        return version.isPresent()
                && Stream.of(header.split(",", -1))
                        .map(tag -> tag.strip().replaceAll("^W/|\"", ""))
                        .anyMatch(tag -> tag.equals("*") || tag.equals(Long.toString(version.getAsLong())));
    }
}
