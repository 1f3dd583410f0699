package org.chronomatch.internal.engine;

import org.chronomatch.internal.aggregate.Evidence;

/** The highest count that an open group has had, and its evidence of that time. */
final class Peak {
    private long count;
    private Evidence evidence = Evidence.NONE;
    private long countOfEvidence;
    private boolean isEvidenceNew;

    /** Returns whether a count is higher than all before it. */
    boolean raise(long present) {
        boolean higher = present > count;
        count = Math.max(count, present);
        return higher;
    }

    long count() {
        return count;
    }

    /** Whether to take evidence before the count falls. Once that is capped, it is taken anew only when the peak has doubled. */
    boolean wantsEvidence() {
        return count > countOfEvidence && (!evidence.capped() || count >= 2 * countOfEvidence);
    }

    /** Whether its evidence is of a lower count. */
    boolean hasOldEvidence() {
        return count > countOfEvidence;
    }

    /** Takes evidence, which is new unless an event shows it. */
    void setEvidence(Evidence taken, boolean isNew) {
        evidence = taken;
        countOfEvidence = count;
        isEvidenceNew = isNew;
    }

    /** The evidence, if it has not been shown before; else none. */
    Evidence takeNewEvidence() {
        Evidence shown = isEvidenceNew ? evidence : Evidence.NONE;
        isEvidenceNew = false;
        return shown;
    }

    Evidence evidence() {
        return evidence;
    }
}
