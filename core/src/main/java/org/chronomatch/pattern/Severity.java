package org.chronomatch.pattern;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** How urgent the alerts of a pattern are, from the least. */
public enum Severity {
    LOW,
    MEDIUM,
    HIGH,
    CRITICAL;

    /** The severity of that name, in any letter case. */
    public static Optional<Severity> named(String name) {
        return Stream.of(values())
                .filter(severity -> severity.name().equalsIgnoreCase(name))
                .findAny();
    }

    /** In lower case, as rules and events have it. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
