package org.chronomatch.internal.plan;

import java.util.HashMap;
import java.util.Map;

/** The rows and the time of each operator of a plan, on one thread. Time goes to the operator that next reports. */
public final class Profile {
    /** The operators that stand for no edge. */
    public enum Stage {
        SCAN,
        SEED,
        ANTI_JOIN,
        GATE,
        AGGREGATE,
        OUTPUT
    }

    /** What one operator has done. */
    public static final class Account {
        public long rows;
        public long nanos;
    }

    private final Map<Object, Account> accounts = new HashMap<>();
    private long lastReport;

    /** Leaves the time since the last report to nobody. */
    public void resume() {
        lastReport = System.nanoTime();
    }

    /** Takes the report of a stage, or of the operator for the edge with some name. */
    public void add(Object operator, long rows) {
        Account account = of(operator);
        account.rows += rows;
        account.nanos -= lastReport;
        resume();
        account.nanos += lastReport;
    }

    public Account of(Object operator) {
        return accounts.computeIfAbsent(operator, unused -> new Account());
    }
}
