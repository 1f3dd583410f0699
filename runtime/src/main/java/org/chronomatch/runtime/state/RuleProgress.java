package org.chronomatch.runtime.state;

/**
 * What a rule has been through. It sees the edges that were matched after it was put: those with a later time than the
 * clock had then, or a later position.
 *
 * @param skipped the edges that it could not use
 * @param eventsOwed how much of its budget of events it has yet to earn back
 * @param suspension why it is suspended, or empty
 */
public record RuleProgress(long sinceTime, long sincePosition, long skipped, long eventsOwed, String suspension) {
    /** Of a rule that is put when the stream has come so far. */
    public static RuleProgress from(ClockState now) {
        return new RuleProgress(now.clock(), now.position(), 0, 0, "");
    }

    public static RuleProgress of(Fact fact) {
        return new RuleProgress(fact.number(0), fact.number(1), fact.number(2), fact.number(3), fact.text(4));
    }

    public Fact toFact(String rule) {
        return Fact.of(
                Fact.Key.of(Fact.Kind.RULE_PROGRESS, rule), sinceTime, sincePosition, skipped, eventsOwed, suspension);
    }

    public boolean sees(SequencedEdge edge) {
        return edge.position() > sincePosition || edge.time() > sinceTime;
    }

    public boolean isSuspended() {
        return !suspension.isEmpty();
    }
}
