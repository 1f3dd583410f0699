package org.chronomatch.io;

/** What is wrong with the record being read. Whoever knows the file and the line turns it into an error. */
public final class BadRecord extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String problem;
    private final boolean skippable;

    private BadRecord(String problem, boolean skippable) {
        super(problem, null, false, false);
        this.problem = problem;
        this.skippable = skippable;
    }

    /** A fault of this record alone. */
    public static BadRecord of(String problem) {
        return new BadRecord(problem, true);
    }

    /** A fault that puts the rest of the input in doubt too, so that skipping would lose data. */
    public static BadRecord fatal(String problem) {
        return new BadRecord(problem, false);
    }

    public String problem() {
        return problem;
    }

    public boolean isSkippable() {
        return skippable;
    }
}
