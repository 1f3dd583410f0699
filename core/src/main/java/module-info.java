/** The Chronomatch engine. Start at {@link org.chronomatch.StreamMatcher}. */
module org.chronomatch {
    requires static transitive org.jspecify;
    requires inet.ipaddr;

    exports org.chronomatch;
    exports org.chronomatch.graph;
    exports org.chronomatch.pattern;
    exports org.chronomatch.analysis to
            org.chronomatch.language,
            org.chronomatch.runtime;
    exports org.chronomatch.catalog to
            org.chronomatch.runtime;
    exports org.chronomatch.column to
            org.chronomatch.runtime;
    exports org.chronomatch.concurrent to
            org.chronomatch.runtime;
    exports org.chronomatch.text to
            org.chronomatch.language,
            org.chronomatch.runtime;
    exports org.chronomatch.value to
            org.chronomatch.language,
            org.chronomatch.runtime;
}
