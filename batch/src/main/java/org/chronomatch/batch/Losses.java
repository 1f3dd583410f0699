package org.chronomatch.batch;

import java.util.Map;
import java.util.Set;

/**
 * What a reading did not give to the rules.
 *
 * @param badRecords that were skipped, by all rules or by some
 * @param notFlows the records of a flow log that were no flow
 * @param duplicates the edges whose id had been seen
 * @param skippedByRule the edges that each rule could not use, for those that had any
 * @param failedRules those that stopped at a bad value
 */
public record Losses(
        long badRecords, long notFlows, long duplicates, Map<String, Long> skippedByRule, Set<String> failedRules) {
    /** The same, where only some rules have come as far as their bad values. */
    Losses withFailedRules(Set<String> rules) {
        return new Losses(badRecords, notFlows, duplicates, skippedByRule, Set.copyOf(rules));
    }
}
