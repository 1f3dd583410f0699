package org.chronomatch.value;

/** The types that a column can be found, or be said, to have. */
public enum ValueType {
    TEXT,
    NUMBER,
    TIME
}
