package org.chronomatch.server.http;

import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** What a token may do. */
enum Role {
    FEED,
    READ,
    TRIAGE,
    ADMIN;

    static final Set<Role> ALL = Set.of(values());
    static final Set<Role> FEEDERS = Set.of(FEED, ADMIN);
    static final Set<Role> READERS = Set.of(READ, TRIAGE, ADMIN);
    static final Set<Role> ANALYSTS = Set.of(TRIAGE, ADMIN);
    static final Set<Role> ADMINS = Set.of(ADMIN);

    static Optional<Role> named(String name) {
        return Stream.of(values())
                .filter(role -> role.name().equalsIgnoreCase(name))
                .findAny();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
