package org.chronomatch.server.http;

/** Who has sent a request. */
record User(String name, Role role) {
    /** Anyone on this machine, where there are no tokens. */
    static final User ANONYMOUS = new User("anonymous", Role.ADMIN);
}
