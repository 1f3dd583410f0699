package org.chronomatch.io.write;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.chronomatch.pattern.TemporalPattern;

/** All that decides the columns of a table of events, and how their times look. */
public record EventLayout(List<TemporalPattern> rules, TimeText times, boolean withEvidence) {
    /** By the name of each rule. */
    Map<String, ReadProperties> readProperties() {
        Map<String, ReadProperties> read = new LinkedHashMap<>();
        rules.forEach(rule -> read.put(rule.name(), new ReadProperties(rule)));
        return read;
    }

    boolean any(Predicate<TemporalPattern> test) {
        return rules.stream().anyMatch(test);
    }
}
