package org.chronomatch.internal.search;

import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.plan.Statistics;
import org.chronomatch.internal.plan.Tuning;
import org.chronomatch.internal.window.Window;

/** A part of a search. All its parts work on one {@link Workspace}, whose state each has at hand. */
public abstract class SearchOperator {
    public final Workspace workspace;
    protected final Plan plan;
    protected final Window window;
    protected final Tuning tuning;
    protected final Effort effort;
    protected final Statistics statistics;
    protected final PartialMatch match;
    protected final Ranges ranges;
    protected final Candidates candidates;

    protected SearchOperator(Workspace workspace) {
        this.workspace = workspace;
        plan = workspace.plan;
        window = workspace.window;
        tuning = workspace.tuning;
        effort = workspace.effort;
        statistics = effort.statistics;
        match = workspace.match;
        ranges = workspace.ranges;
        candidates = workspace.candidates;
    }
}
