package org.chronomatch.frontend;

/** Why a run ended. */
public enum Ending {
    COMPLETE,
    LIMIT,
    TIMEOUT,
    INTERRUPT
}
