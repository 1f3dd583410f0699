/** The Chronomatch engine. Start at {@link org.chronomatch.StreamMatcher}. */
module org.chronomatch {
    requires static transitive org.jspecify;

    exports org.chronomatch;
    exports org.chronomatch.graph;
    exports org.chronomatch.pattern;
    exports org.chronomatch.internal.spelling to
            org.chronomatch.language;
}
