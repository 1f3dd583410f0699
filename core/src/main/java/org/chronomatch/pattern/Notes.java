package org.chronomatch.pattern;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a rule says about itself and its alerts. None of it changes what a match is. Immutable. */
public final class Notes {
    /** When an open group is reported again. */
    private record Updates(@Nullable Span period, List<String> doubling) {
        static final Updates NONE = new Updates(null, List.of());
    }

    /** Says nothing. */
    public static final Notes NONE = new Notes("", null, List.of(), null, Updates.NONE);

    private final String description;
    private final @Nullable Severity severity;
    private final List<String> tags;
    private final @Nullable Span quiet;
    private final Updates updates;

    private Notes(
            String description, @Nullable Severity severity, List<String> tags, @Nullable Span quiet, Updates updates) {
        this.updates = updates;
        this.description = description;
        this.severity = severity;
        this.tags = tags;
        this.quiet = quiet;
    }

    /** These notes with a description. */
    public Notes withDescription(String text) {
        return new Notes(requireNonNull(text), severity, tags, quiet, updates);
    }

    /** These notes with a severity. */
    public Notes withSeverity(Severity level) {
        return new Notes(description, requireNonNull(level), tags, quiet, updates);
    }

    /** These notes with some tags in place of their own. */
    public Notes withTags(List<String> words) {
        return new Notes(description, severity, List.copyOf(words), quiet, updates);
    }

    /**
     * These notes with a quiet period.
     *
     * @throws PatternException unless it is more than 0
     */
    public Notes withQuiet(Span period) {
        if (period.signum() <= 0) {
            throw new PatternException("a quiet period has to be more than 0; write one such as 1 hour");
        }
        return new Notes(description, severity, tags, period, updates);
    }

    /**
     * {@code @update every}: an open group gives an update when matches enter it this long or longer after it was last reported.
     *
     * @throws PatternException unless it is more than 0
     */
    public Notes withUpdateEvery(Span period) {
        if (period.signum() <= 0) {
            throw new PatternException("the time between updates has to be more than 0; write one such as 1 day");
        }
        return new Notes(description, severity, tags, quiet, new Updates(period, updates.doubling()));
    }

    /** {@code @update when}: an open group gives an update when matches enter it and a returned value is twice what was last reported. */
    public Notes withUpdateWhenDoubled(String returnedName) {
        List<String> names = Stream.concat(updates.doubling().stream(), Stream.of(returnedName))
                .distinct()
                .toList();
        return new Notes(description, severity, tags, quiet, new Updates(updates.period(), names));
    }

    /** What the rule finds, for people; empty if it does not say. */
    public String description() {
        return description;
    }

    /** How urgent its alerts are. */
    public Optional<Severity> severity() {
        return Optional.ofNullable(severity);
    }

    /** Words to route and sort its alerts by. */
    public List<String> tags() {
        return tags;
    }

    /** For how long after an alert further ones of the same group, or on the same vertices, are held back. A lone matcher holds back none. */
    public Optional<Span> quiet() {
        return Optional.ofNullable(quiet);
    }

    /** The least time between the updates that time alone causes. */
    public Optional<Span> updateEvery() {
        return Optional.ofNullable(updates.period());
    }

    /** The names of the returned values whose doubling causes an update. */
    public List<String> updateWhenDoubled() {
        return updates.doubling();
    }

    /** Whether open groups give updates. */
    public boolean hasUpdates() {
        return updates.period() != null || !updates.doubling().isEmpty();
    }
}
