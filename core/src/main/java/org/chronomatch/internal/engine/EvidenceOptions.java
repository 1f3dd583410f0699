package org.chronomatch.internal.engine;

/**
 * What is shown of groups beyond their counts.
 *
 * @param inEvents how many edges an event has as evidence. With any, peaks are followed too
 * @param onDemand whether the evidence of open groups will be asked for
 */
public record EvidenceOptions(int inEvents, boolean onDemand) {
    public static final EvidenceOptions NONE = new EvidenceOptions(0, false);

    boolean isNeeded() {
        return inEvents > 0 || onDemand;
    }

    /** Whether anything could show a peak that is higher than the count at which a group opened. */
    boolean followsPeaks(boolean expirations) {
        return inEvents > 0 && (expirations || onDemand);
    }
}
