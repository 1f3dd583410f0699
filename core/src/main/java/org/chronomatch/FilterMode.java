package org.chronomatch;

/** When the paper's filter runs. Results are the same in every mode. */
public enum FilterMode {
    /** While it saves more than it costs. */
    AUTO,
    /** Always, as in the paper. */
    FULL,
    /** Never. */
    OFF
}
