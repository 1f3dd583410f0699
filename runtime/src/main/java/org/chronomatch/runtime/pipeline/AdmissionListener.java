package org.chronomatch.runtime.pipeline;

import org.chronomatch.runtime.match.RuleListener;
import org.chronomatch.runtime.order.Admission;
import org.chronomatch.runtime.state.SequencedEdge;

/** Hears, besides the events, what a {@link Rewinder} does with each edge. It may change its mind about one. */
public interface AdmissionListener extends RuleListener {
    void admitted(SequencedEdge edge, Admission admission);

    /** The clock has been set back. The events that follow are those of the edges which that recovers. */
    void rewound(long from, long to);
}
