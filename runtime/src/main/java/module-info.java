/** Several rules on one stream. Start at {@link org.chronomatch.runtime.StreamMonitor}. */
module org.chronomatch.runtime {
    requires transitive org.chronomatch.language;

    exports org.chronomatch.runtime;
    exports org.chronomatch.runtime.census;
}
